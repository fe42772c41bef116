// The points of a solve that may yet be its answer.
#pragma once

#include <optional>
#include <string_view>

#include "model/assessment.hpp"

namespace slcl {

/// How far a point meets the first-order conditions, from the least to the most.
enum class Grade { none, no_multipliers, nearly_optimal, optimal };

/// An assessed point, and who found it.
struct Record {
  Assessment point;
  std::string_view subsolver;
  bool is_feasible = false;  ///< To `acceptable_tol`.
  Grade grade = Grade::none;
};

class Archive {
 public:
  explicit Archive(double sense) : sense_(sense) {}

  void offer(const Record& record);

  /// The feasible point of lowest objective or, while there is none, the least infeasible.
  [[nodiscard]] const std::optional<Record>& best() const { return best_; }

  /// The point of least KKT error among those that are optimal or nearly so.
  [[nodiscard]] const std::optional<Record>& closest() const { return closest_; }

  /// The most feasible of the points that meet the first-order conditions only by huge multipliers.
  [[nodiscard]] const std::optional<Record>& doubtful() const { return doubtful_; }

  [[nodiscard]] bool has_feasible_point() const { return best_ && best_->is_feasible; }

  /// For when the solutions so far have turned out to be saddles.
  void forget_solutions() { closest_ = doubtful_ = std::nullopt; }

 private:
  double sense_;
  std::optional<Record> best_;
  std::optional<Record> closest_;
  std::optional<Record> doubtful_;
};

}  // namespace slcl
