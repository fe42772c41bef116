#include "outer/early_exits.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "outer/stall_detector.hpp"

namespace slcl {
namespace {

constexpr double sigma_over_y = 1e4;  // So large that an elastic is used only where the rows cannot be met.
constexpr double largest_y = 1e6;
constexpr int most_creeping_majors = 6;

class FilterWatcher final : public Watcher {
 public:
  FilterWatcher(Progress& progress, Filter& filter) : Watcher(progress), filter_(filter) {}
  Verdict judge(const Trial& trial) override { return must_yield() ? Verdict::abandon : filter_.judge(trial); }

 private:
  Filter& filter_;
};

// Where the linearized rows cannot be met, major after major leaves the violation as it is and swells the multipliers.
bool creeps(const Run& run, MajorIterate& major, const Filter& filter, const Point& accepted) {
  return max_norm(major.minor().multipliers) > sigma_over_y && !run.progress.latest().is_feasible &&
         std::abs(filter.violation(accepted) / filter.violation(*major.x()) - 1.0) < 0.02;
}

}  // namespace

std::variant<Blockage, Ending> take_early_exits(const Run& run, MajorIterate& major, Filter& filter) {
  FilterWatcher watcher(run.progress, filter);
  StallDetector stall_detector(run.settings.acceptable_tol);
  int creeping_majors = 0;  // In a row.
  for (Blockage blockage = Blockage::at_once;; blockage = Blockage::after_steps) {
    if (const std::optional<Ending> ending = run.progress.ending()) return *ending;
    const Parameters parameters{.rho = run.settings.initial_rho,
                                .sigma = sigma_over_y * (1.0 + std::min(max_norm(major.y()), largest_y))};
    filter.begin(*major.x());
    const Outcome outcome = major.step(watcher, parameters);
    if (outcome == Outcome::infeasible) return Ending::linear_conflict;
    PointRef accepted = outcome == Outcome::stopped ? run.model.linearize(major.minor().x) : nullptr;
    if (!accepted) return blockage;

    creeping_majors = creeps(run, major, filter, *accepted) ? creeping_majors + 1 : 0;
    run.progress.count_major();
    run.progress.count_minor();
    major.advance(std::move(accepted), Iteration::Kind::early_exit, parameters);
    const Assessment& latest = run.progress.latest().point;
    const bool stalls = stall_detector.has_stalled(major.x()->f, latest.error.infeasibility, latest.worst_error());
    if (stalls || creeping_majors >= most_creeping_majors) return Blockage::after_steps;
  }
}

}  // namespace slcl
