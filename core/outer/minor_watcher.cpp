#include "outer/minor_watcher.hpp"

#include "linalg/vectors.hpp"
#include "options/heuristics.hpp"
#include "rules/runaway.hpp"

namespace slcl {

MinorWatcher::MinorWatcher(const Run& run, const Parameters& parameters, ConstVector y)
    : Watcher(run.progress), run_(run), parameters_(parameters), y_(y), stall_detector_(run.settings.acceptable_tol) {}

bool MinorWatcher::should_stop(const Iterate& iterate) {
  const PointRef point = run_.model.linearize(iterate.x);
  if (!point) return must_yield();
  run_.progress.count_minor();
  run_.progress.record(run_.model, *point, iterate.multipliers,
                       {.kind = Iteration::Kind::minor, .rho = parameters_.rho, .sigma = parameters_.sigma});
  if (must_yield() || ++minors_ == parameters_.minor_limit) return true;

  // On the elastic rows, the subproblem's objective is this augmented Lagrangian plus sigma |e|.
  const Assessment& latest = run_.progress.latest().point;
  const int elastic_rows = run_.model.layout().elastic_rows;
  double merit = point->f;
  double hard_violation = 0.0;
  for (int i = 0; i < run_.model.rows(); ++i) {
    const double c = point->g[i] - iterate.slack[i];
    if (i < elastic_rows) {
      merit += c * (0.5 * parameters_.rho * c - y_[i]);
      if (iterate.elastic[i] != 0.0) merit += parameters_.sigma * std::abs(iterate.elastic[i]);
    } else {
      hard_violation = std::max(hard_violation, std::abs(c));
    }
  }
  ran_away_ = elastic_rows > 0 && merit < -runaway_size && !run_.progress.latest().is_feasible;
  return ran_away_ || (stall_detector_.has_stalled(merit, hard_violation, latest.worst_error()) && uses("minor_stall"));
}

}  // namespace slcl
