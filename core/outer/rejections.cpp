#include "outer/rejections.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double clearly_more = 1.01;  // Of the violation. On an infeasible model x* and x_k come to share it.

}  // namespace

// A solution is mostly nearer the next one than x_k is. But where too small a rho has let the objective lead it astray,
// it may lie in a basin of the violation that no larger rho gets it out of.
bool Rejections::go_on_from(const Point& solution, bool ran_away) {
  ++in_a_row_;
  const double violation = ran_away ? infinity : violation_at(solution);
  violation_.idle_after(violation);
  if (violation > clearly_more * violation_at(*major_.x())) {
    major_.recall_subsolver();
    return false;
  }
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

}  // namespace slcl
