#include "model/scaling.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double largest_gradient = 100.0;
constexpr double smallest_factor = 1e-10;
constexpr double largest_factor = 1e20;
constexpr double tiny_size = 1e-4;

double power_of_two(double factor) { return factor == 1.0 ? 1.0 : std::ldexp(1.0, std::ilogb(factor * M_SQRT2)); }

double function_factor(double value, double gradient, bool magnify) {
  if (gradient > largest_gradient) return power_of_two(std::max(largest_gradient / gradient, smallest_factor));
  const double size = std::max(gradient, std::abs(value));
  if (!magnify || gradient == 0.0 || size >= tiny_size) return 1.0;
  return power_of_two(std::min(1.0 / size, largest_factor));
}

}  // namespace

Scaling Scaling::none(const NlpData& data) {
  return {1.0, std::vector<double>(data.variables, 1.0), std::vector<double>(data.constraints, 1.0)};
}

Scaling Scaling::at(const NlpData& data, const UserPoint& point, bool magnify) {
  Scaling scaling = none(data);
  if (data.has_scaling) {
    scaling.objective = power_of_two(data.objective_scale);
    std::ranges::transform(data.x_scale, scaling.x.begin(), power_of_two);
    std::ranges::transform(data.g_scale, scaling.g.begin(), power_of_two);
    return scaling;
  }

  std::vector<double> unit(data.variables, 0.0);  // What a step of 1 in the model is to the user; 0 if fixed.
  double gradient = 0.0;
  for (int j = 0; j < data.variables; ++j) {
    const double width = data.x_upper[j] - data.x_lower[j];
    if (width == 0.0) continue;
    if (width < tiny_size) scaling.x[j] = power_of_two(std::min(1.0 / width, largest_factor));
    unit[j] = 1.0 / scaling.x[j];
    gradient = std::max(gradient, std::abs(point.gradient[j]) * unit[j]);
  }
  scaling.objective = function_factor(point.f, gradient, magnify);

  std::vector<double> row_gradient(data.constraints, 0.0);
  for (int k = 0; k < length(point.jacobian); ++k) {
    double& largest = row_gradient[data.jacobian.rows[k]];
    largest = std::max(largest, std::abs(point.jacobian[k]) * unit[data.jacobian.columns[k]]);
  }
  for (int i = 0; i < data.constraints; ++i) {
    const double to_bound = std::min(std::abs(point.g[i] - data.g_lower[i]), std::abs(point.g[i] - data.g_upper[i]));
    scaling.g[i] = function_factor(to_bound, row_gradient[i], magnify);
  }
  return scaling;
}

double Scaling::distance_to(const Scaling& other) const {
  const auto ratio = [](double a, double b) { return std::max(a / b, b / a); };
  double largest = ratio(objective, other.objective);
  for (int i = 0; i < length(g); ++i) largest = std::max(largest, ratio(g[i], other.g[i]));
  return largest;
}

}  // namespace slcl
