#include "outer/rejections.hpp"

#include "options/heuristics.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double clearly_more = 1.01;  // Of the violation. On an infeasible model x* and x_k come to share it.

// Relative to the variables.
constexpr double no_move = 1e-6;
constexpr double nudge = 1e-2;

// By then rho makes the violation's curvature outweigh the objective's slope.
constexpr int rejections_before_nudges = 3;

}  // namespace

// A solution is mostly nearer the next one than x_k is. But where too small a rho has let the objective lead it astray,
// it may lie in a basin of the violation that no larger rho gets it out of.
bool Rejections::go_on_from(const Point& solution, bool ran_away) {
  ++in_a_row_;
  const double violation = ran_away ? infinity : violation_at(solution);
  violation_.idle_after(violation);
  const bool is_stuck = !last_solution_.empty() && violation > 0.0 && in_vain() >= rejections_before_nudges &&
                        max_distance(solution.x, last_solution_) <= no_move * (1.0 + max_norm(solution.x));
  last_solution_ = solution.x;
  if (violation > clearly_more * violation_at(*major_.x())) {
    major_.recall_subsolver();
    return false;
  }
  if (is_stuck && uses("nudge")) nudge_subsolver();
  return true;
}

void Rejections::forget() {
  in_a_row_ = 0;
  violation_.reset();
}

// In the 2-norm, which the subproblem minimizes as rho grows.
double Rejections::violation_at(const Point& point) const {
  const Bounds& bounds = model_.row_bounds();
  double sum = 0.0;
  for (int i = 0; i < model_.layout().elastic_rows; ++i) {
    const double c = excess(point.g[i], bounds.lower[i], bounds.upper[i]);
    sum += c * c;
  }
  return std::sqrt(sum);
}

// A point that is stationary for every rho may be a saddle of the violation, which no subsolver leaves by itself.
void Rejections::nudge_subsolver() {
  std::vector<double>& x = major_.minor().x;
  for (double& entry : x) {
    const double share = static_cast<double>(random_()) / std::minstd_rand::max();
    entry += nudge * std::max(1.0, std::abs(entry)) * (2.0 * share - 1.0);
  }
  confine(model_.x_bounds().lower, model_.x_bounds().upper, x);
  if (!model_.linearize(x)) x = last_solution_;
}

}  // namespace slcl
