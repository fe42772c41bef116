#include "outer/minor_watcher.hpp"

#include "options/heuristics.hpp"
#include "linalg/vectors.hpp"
#include "rules/runaway.hpp"

namespace slcl {
namespace {

// Few subproblems take more minors than these, even by quasi-Newton steps.
constexpr long many_minors = 2000;
constexpr long minors_per_variable = 30;

constexpr double far_away = 10.0;  // From x_k, relative to it.

}  // namespace

MinorWatcher::MinorWatcher(const Run& run, const Parameters& parameters, const Point& origin, ConstVector y)
    : Watcher(run.progress),
      run_(run),
      parameters_(parameters),
      origin_(origin),
      y_(y),
      stall_detector_(run.settings.acceptable_tol) {}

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
  ran_away_ = elastic_rows > 0 && (merit < -runaway_size || (has_strayed(*point) && uses("strayed"))) && !run_.progress.latest().is_feasible;
  return ran_away_ || (stall_detector_.has_stalled(merit, hard_violation, latest.worst_error()) && uses("minor_stall"));
}

// A winding valley can take any number of minors to show that it has no end.
bool MinorWatcher::has_strayed(const Point& point) const {
  return parameters_.sigma < infinity && minors_ >= many_minors + minors_per_variable * run_.model.variables() &&
         max_distance(point.x, origin_.x) > far_away * (1.0 + max_norm(origin_.x));
}

}  // namespace slcl
