#include "interior/certificate.hpp"

#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

// Relative. The weights come from an ill-conditioned solve, so a slope below the first may be its error. Such a slope
// is followed only to the second, where it could add a tenth of the largest weight.
constexpr double weight_accuracy = 1e-7;
constexpr double very_far = 1e6;

// A proof must clear the rows' tolerance by this factor, and their relative rounding.
constexpr double tolerance_margin = 10.0;
constexpr double row_rounding = 1e-12;

/// The most that a value can gain at a slope. For a slope that may be mere rounding, an absent bound counts as only
/// very far.
double greatest_gain(double slope, double rounding, double value, double lower, double upper) {
  if (slope == 0.0) return 0.0;
  const double room = slope > 0.0 ? upper - value : value - lower;
  return std::abs(slope) * (std::abs(slope) > rounding ? room : std::min(room, very_far * (1.0 + std::abs(value))));
}

}  // namespace

bool proves_infeasible(const Subproblem& problem, const State& state, ConstVector weights, std::vector<double>& work) {
  const Pattern& pattern = problem.row_pattern;
  work.assign(state.n, 0.0);
  const double rounding = weight_accuracy * max_norm(weights);
  double combination = 0.0;
  double tolerance = 0.0;
  for (int i = state.elastics == Elastics::absent ? 0 : state.elastic_rows; i < state.m; ++i) {
    const double slack = state.primal[state.slack_index(i)];
    combination += weights[i] * state.residual[i];
    combination += greatest_gain(-weights[i], rounding, slack, problem.row_lower[i], problem.row_upper[i]);
    tolerance +=
        std::abs(weights[i]) * (tolerance_margin * problem.feasibility_tolerance + row_rounding * std::abs(slack));
    for (int k = pattern.start[i]; k < pattern.start[i + 1]; ++k) {
      work[pattern.column[k]] += weights[i] * problem.row_entries[k];
    }
  }
  for (int j = 0; j < state.n; ++j) {
    combination += greatest_gain(work[j], rounding, state.primal[j], problem.x_lower[j], problem.x_upper[j]);
  }
  return combination < -tolerance;
}

}  // namespace slcl::interior
