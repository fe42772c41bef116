#include "outer/early_exits.hpp"

#include <utility>

#include "options/heuristics.hpp"
#include "linalg/vectors.hpp"
#include "outer/stall_detector.hpp"

namespace slcl {
namespace {

constexpr double sigma_over_y = 1e4;  // So large that an elastic is used only where the rows cannot be met.
constexpr double largest_y = 1e6;     // Beyond it, sigma would swamp the objective in the subproblem's rounding.

// Relative changes over a major that count as none.
constexpr double level_violation = 0.01;
constexpr double level_error = 0.1;
constexpr double tiny_step = 1e-6;

// In a row. A run that recovers by itself does so sooner.
constexpr int most_creeping_majors = 6;
constexpr int most_jammed_majors = 4;

class FilterWatcher final : public Watcher {
 public:
  FilterWatcher(Progress& progress, Filter& filter) : Watcher(progress), filter_(filter) {}
  Verdict judge(const Trial& trial) override { return must_yield() ? Verdict::abandon : filter_.judge(trial); }

 private:
  Filter& filter_;
};

bool is_level(double before, double after, double share) { return std::abs(after - before) < share * before; }

/// Notices within a few majors that a run is going badly, which the stall detector takes dozens to see.
class Symptoms {
 public:
  Symptoms(const Progress& progress, const Filter& filter) : latest_(progress.latest()), filter_(filter) {}

  /// Takes a step that is about to be made.
  void before(const Point& from, const Point& to, ConstVector multipliers) {
    // Where the linearized rows cannot be met, major after major keeps the violation and swells the multipliers.
    const bool creeps = max_norm(multipliers) > sigma_over_y && !latest_.is_feasible &&
                        is_level(filter_.violation(from), filter_.violation(to), level_violation);
    creeping_majors_ = creeps ? creeping_majors_ + 1 : 0;
    error_ = latest_.point.worst_error();
    is_tiny_step_ = std::ranges::equal(
        from.x, to.x, [](double a, double b) { return std::abs(a - b) < tiny_step * std::max(1.0, std::abs(b)); });
  }

  /// Once it has been made, tells whether the run is blocked.
  bool after() {
    const bool is_jammed = is_tiny_step_ && error_ > near_solution && error_is_level();
    jammed_majors_ = is_jammed ? jammed_majors_ + 1 : 0;
    return (creeping_majors_ >= most_creeping_majors && uses("creeping")) || (jammed_majors_ >= most_jammed_majors && uses("jammed"));
  }

  /// Whether only complementarity is amiss, and no longer falls, as when a barrier has reached its floor. A point that
  /// meets `tol` and is only nearly optimal has gaps that add up to too much.
  [[nodiscard]] bool gaps_stay_open(double tol) const {
    const double error = latest_.point.worst_error();
    const bool is_held_by_gaps =
        latest_.point.error.complementarity == error || (error <= tol && latest_.grade == Grade::nearly_optimal);
    return error_ < near_solution && is_held_by_gaps && error_is_level();
  }

 private:
  [[nodiscard]] bool error_is_level() const { return is_level(error_, latest_.point.worst_error(), level_error); }

  const Record& latest_;
  const Filter& filter_;
  double error_ = infinity;  ///< Before the step.
  bool is_tiny_step_ = false;
  int creeping_majors_ = 0;
  int jammed_majors_ = 0;
};

}  // namespace

std::variant<StepFailure, Ending> take_early_exits(const Run& run, MajorIterate& major, Filter& filter) {
  FilterWatcher watcher(run.progress, filter);
  StallDetector stall_detector(run.settings.acceptable_tol);
  Symptoms symptoms(run.progress, filter);
  for (StepFailure failure = StepFailure::at_once;; failure = StepFailure::after_steps) {
    if (const std::optional<Ending> ending = run.progress.ending()) return *ending;
    const Parameters parameters{.rho = run.settings.initial_rho,
                                .sigma = sigma_over_y * (1.0 + std::min(max_norm(major.y()), largest_y))};
    filter.begin(*major.x());
    const Outcome outcome = major.step(watcher, parameters);
    if (outcome == Outcome::infeasible) return Ending::linear_conflict;
    PointRef accepted = outcome == Outcome::stopped ? run.model.linearize(major.minor().x) : nullptr;
    if (!accepted) return failure;

    symptoms.before(*major.x(), *accepted, major.minor().multipliers);
    run.progress.count_major();
    run.progress.count_minor();
    major.advance(std::move(accepted), Iteration::Kind::early_exit, parameters);
    if (symptoms.gaps_stay_open(run.settings.tol) && uses("tighten_gaps")) major.tighten();
    const Assessment& latest = run.progress.latest().point;
    if (symptoms.after() ||
        (stall_detector.has_stalled(major.x()->f, latest.error.infeasibility, latest.worst_error()) && uses("major_stall"))) {
      return StepFailure::stagnation;
    }
  }
}

}  // namespace slcl
