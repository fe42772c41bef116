// First-order measures of whether a point can be bettered across a kink.
#pragma once

#include <optional>
#include <vector>

#include "../graph/node_gradients.hpp"

namespace slcl::ampl {

/// The largest entry of the objective's gradient, or 1 if it is undefined.
double steepest_slope(NodeGradients& nodes, ConstVector x);

/// The share of the objective's slope below which another is noise. A slope that vanishes at the solution is judged by
/// that at the start, or by 1 if that is less.
class SlopeFloor {
 public:
  SlopeFloor(double tol, double slope_at_start) : tol_(tol), least_(std::min(1.0, slope_at_start)) {}

  [[nodiscard]] double beside(double slope) const { return margin * tol_ * std::max(least_, slope); }

 private:
  static constexpr double margin = 10.0;  // Multipliers are less accurate than the stationarity that they give.

  double tol_;
  double least_;
};

/// What happens as `threshold` rises through 0, where a select turns from its second operand to its third.
struct Bend {
  bool jumps = false;
  std::optional<double> slope_gain{};  ///< Of the Lagrangian, along the threshold. Empty unless nothing else changes.
};

/// The nodes must have been weighed at or near the threshold.
Bend bend_of_condition(const NodeGradients& nodes, int select, int threshold);

}  // namespace slcl::ampl
