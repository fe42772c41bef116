#include "solve/answer.hpp"

#include <algorithm>
#include <array>

namespace slcl {
namespace {

/// The status of a point that has nothing to show but that it was the best when the last run ended.
Status status_of(Ending ending) {
  switch (ending) {
    case Ending::undefined: return Status::evaluation_error;
    case Ending::iteration_limit: return Status::iteration_limit;
    case Ending::time_limit: return Status::time_limit;
    case Ending::interrupted: return Status::interrupted;
    default: return Status::stalled;
  }
}

Status status_of(const std::optional<Record>& graded) {
  if (graded && graded->grade == Grade::optimal && !graded->point.excuses_noise) return Status::optimal;
  return graded && graded->grade == Grade::no_multipliers ? Status::no_multipliers : Status::nearly_optimal;
}

struct Contender {
  const std::optional<Record>& record;
  Status status;
  bool is_eligible = true;
};

}  // namespace

void Findings::note_least_violation(const Record& record) {
  constexpr double clearly_less = 0.99;  // Of equal findings the first stays, as it is nearest the user's start.
  if (!least_violation ||
      record.point.error.infeasibility < clearly_less * least_violation->point.error.infeasibility) {
    least_violation = record;
  }
}

Answer choose_answer(const Findings& findings, const Archive& archive, Ending ending) {
  const bool was_interrupted = ending == Ending::interrupted;
  const auto ranking = std::to_array<Contender>({
      {findings.solution, status_of(findings.solution)},
      {findings.linear_conflict, Status::infeasible},
      {findings.runaway, Status::unbounded},
      {findings.least_violation, Status::locally_infeasible, !was_interrupted && !archive.has_feasible_point()},
      {archive.closest(), status_of(archive.closest()), !was_interrupted && ending != Ending::iteration_limit},
      // Before the runs are through, large multipliers may just as well be on their way to large true values.
      {archive.doubtful(), Status::no_multipliers,
       !is_limit(ending) && archive.doubtful() && !archive.outdoes(*archive.doubtful())},
  });
  const auto* first = std::ranges::find_if(ranking, [](const Contender& c) { return c.record && c.is_eligible; });
  return first != ranking.end() ? Answer{first->status, first->record} : Answer{status_of(ending), archive.best()};
}

}  // namespace slcl
