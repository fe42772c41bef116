#include "outer/restoration.hpp"

#include "linalg/vectors.hpp"
#include "options/heuristics.hpp"

namespace slcl {
namespace {

constexpr double multiplier_size = 100.0;  // rho is chosen to give the subproblem's multipliers this size.
constexpr double rescaling_share = 1e-3;   // Of that, at which rho is chosen anew. Each time costs a cold start.
constexpr double least_violation = 1e-10;  // That rho is chosen for. It would only magnify rounding below.
// Of the multipliers' size: enough to fix the step where the rows leave it free.
constexpr double proximal_share = 1e-4;

// The gradient of the violation, relative to it, at which it counts as least: the usual tolerance, or a loose one where
// no step lowers it further. The subproblems' omega is a share of the first, so that they never end before it is met.
constexpr double stationary_error = 1e-8;
constexpr double stalled_stationary_error = 1e-3;
constexpr double restoration_omega_share = 0.1;

// A stall is a lesser relative fall of |c|^2 over so many steps. At that pace no budget would do.
constexpr int steps_between_checks = 30;
constexpr double least_fall = 1e-4;

/// Ends a subproblem at its first iterate. As sigma is 0, posing it anew there changes only the linearization.
class SingleStep final : public Watcher {
 public:
  using Watcher::Watcher;
  bool should_stop(const Iterate& /*iterate*/) override { return true; }
};

}  // namespace

std::optional<Ending> Restoration::restore(PointRef& point, Iterate& iterate,
                                           const std::function<bool(const Point&)>& is_good_enough) {
  zeros_.assign(iterate.elastic.size(), 0.0);
  std::ranges::fill(iterate.multipliers, 0.0);
  rho_ = 0.0;
  measure(*point, iterate);
  double checkpoint = infinity;
  for (int count = 1; !run_.progress.ending(); ++count) {
    const bool rescale = rho_ * violation_ < rescaling_share * multiplier_size;
    if (rescale) rho_ = multiplier_size / std::max(violation_, least_violation);
    linearization_.move_to(point);
    const Outcome outcome = take_step(iterate, rescale ? Start::cold : Start::hot);
    if (outcome == Outcome::infeasible) return Ending::linear_conflict;
    PointRef next = run_.model.linearize(iterate.x);
    if (!next) break;

    point = std::move(next);
    measure(*point, iterate);
    run_.progress.count_major();
    run_.progress.count_minor();
    run_.progress.record(run_.model, *point, multipliers_, {.kind = Iteration::Kind::restoration, .rho = rho_});
    const Assessment& latest = run_.progress.latest().point;
    if (is_good_enough(*point) || latest.error.infeasibility <= run_.settings.constr_viol_tol) return std::nullopt;

    bool stalled = outcome != Outcome::stopped;
    if (count % steps_between_checks == 0) {
      stalled |= squared_violation_ > (1.0 - least_fall) * checkpoint && uses("restoration_stall");
      checkpoint = squared_violation_;
    }
    if (error_ <= (stalled ? stalled_stationary_error : stationary_error)) {
      if (run_.progress.latest().is_feasible) return Ending::no_progress;
      return error_ <= stationary_error ? Ending::least_violation : Ending::violation_stalls;
    }
    if (stalled) break;
  }
  return Ending::no_progress;
}

Outcome Restoration::take_step(Iterate& iterate, Start start) {
  // The proximal term damps steps as in the Levenberg-Marquardt method, and fades as either kind of solution is
  // approached.
  linearization_.replace_objective(proximal_share * rho_ * violation_ * std::min(1.0, error_));
  SingleStep supervisor(run_.progress);
  Subproblem problem = linearization_.subproblem();
  problem.y = zeros_;
  problem.rho = rho_;
  problem.start = start;
  problem.tolerance = restoration_omega_share * stationary_error * rho_ * violation_;
  problem.feasibility_tolerance = run_.row_tolerance();
  problem.supervisor = &supervisor;
  for (int i = 0; i < problem.rows(); ++i) {
    const double value = problem.row_at_origin[i];
    if (start == Start::cold) iterate.slack[i] = std::clamp(value, problem.row_lower[i], problem.row_upper[i]);
    if (i < problem.elastic_rows) iterate.elastic[i] = iterate.slack[i] - value;
  }
  const Report report = run_.subsolver.solve(problem, iterate);
  run_.progress.add_factorization_time(report.factorization_seconds);
  return report.outcome;
}

void Restoration::measure(const Point& point, const Iterate& iterate) {
  const Model& model = run_.model;
  const Bounds& rows = model.row_bounds();
  multipliers_.resize(model.rows());
  violation_ = squared_violation_ = 0.0;
  double error = 0.0;
  for (int i = 0; i < model.rows(); ++i) {
    const double c = excess(point.g[i], rows.lower[i], rows.upper[i]);
    squared_violation_ += c * c;
    if (i < model.layout().elastic_rows) {
      multipliers_[i] = -c;
      violation_ = std::max(violation_, std::abs(c));
    } else {
      multipliers_[i] = rho_ > 0.0 ? iterate.multipliers[i] / rho_ : 0.0;
      const double gap = complementarity(multipliers_[i], point.g[i], rows.lower[i], rows.upper[i]);
      error = std::max({error, gap, std::abs(c) - run_.settings.constr_viol_tol});
    }
  }
  gradient_.assign(model.variables(), 0.0);
  add_transposed(model.layout().jacobian.view(), point.jacobian, -1.0, multipliers_, gradient_);
  const Bounds& x = model.x_bounds();
  for (int j = 0; j < model.variables(); ++j) {
    error = std::max(error, complementarity(gradient_[j], point.x[j], x.lower[j], x.upper[j]));
  }
  if (violation_ == 0.0) violation_ = std::sqrt(squared_violation_);
  error_ = violation_ > 0.0 ? error / violation_ : 0.0;
}

}  // namespace slcl
