// The choice, among all that a solve has found, of what to return.
#pragma once

#include <optional>

#include "outer/archive.hpp"
#include "outer/ending.hpp"

namespace slcl {

struct Answer {
  Status status = Status::stalled;
  std::optional<Record> record{};  ///< Empty if no defined point was found.
};

/// What the runs have established, beyond the points in the archive.
struct Findings {
  std::optional<Record> solution;         ///< A run converged to it, and no way down from it was found.
  std::optional<Record> runaway;          ///< The last point of an unbounded run.
  std::optional<Record> linear_conflict;  ///< The least violation of linear rows that cannot be met.
  std::optional<Record> least_violation;  ///< The least that a run converged to.

  void note_least_violation(const Record& record);
};

/// `ending` is that of the last run.
Answer choose_answer(const Findings& findings, const Archive& archive, Ending ending);

}  // namespace slcl
