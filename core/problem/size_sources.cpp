#include "problem/size_sources.hpp"

#include <numeric>
#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double largest_slope = 100.0;  // Of a scaled function, as in Waechter and Biegler (2006).
constexpr double typical_slope = 4.0;    // Of a fitted one. The subsolvers' first radii and barriers suit 1 to 100.

// In the user's units: what is less than `tiny_size` is scaled up, and no size leaves the range.
constexpr double tiny_size = 1e-4;
constexpr double least_size = 1e-20;
constexpr double largest_size = 1e10;

constexpr double fitted_floor = 1e-3;  // Of the objective's size, which a far start makes too large.
constexpr double flat_slope = 1e-8;    // Relative to the objective: a slope that may be mere rounding.

// A function that is nearly stationary at the start is sized by a share of its value, or of the way to its bound.
constexpr double objective_value_share = 1e-4;
constexpr double row_value_share = 0.1;
constexpr double furthest_bound = 16.0;  // In fitted sizes. A bound beyond that is a stand-in for none.

/// The most that each function changes when one variable changes by its size.
struct Slopes {
  Slopes(const NlpData& data, const UserPoint& point, ConstVector x_size) : rows(data.constraints, 0.0) {
    const auto add = [&](double& largest, int j, double slope) {
      if (!data.is_fixed(j)) largest = std::max(largest, std::abs(slope) * x_size[j]);
    };
    for (int k = 0; k < length(point.jacobian); ++k) {
      add(rows[data.jacobian.rows[k]], data.jacobian.columns[k], point.jacobian[k]);
    }
    for (int j = 0; j < data.variables; ++j) add(objective, j, point.gradient[j]);
  }

  std::vector<double> rows;
  double objective = 0.0;
};

double distance_to_bound(const NlpData& data, const UserPoint& point, int row) {
  const auto [lower, upper] = telling_bounds(data.g_lower[row], data.g_upper[row], point.g[row]);
  return std::min(std::abs(point.g[row] - lower), std::abs(point.g[row] - upper));
}

/// `floor`, unless the objective at a guess is less than that in both value and slope.
double floor_at(double floor, const UserPoint& point, const Slopes& slopes, Sizes::Occasion occasion) {
  if (occasion != Sizes::Occasion::guess || slopes.objective == 0.0) return floor;
  return std::min(floor, std::max(slopes.objective, std::abs(point.f)));
}

double objective_slope_nearby(CheckedNlp& nlp, UserPoint point, ConstVector x_size) {
  const NlpData& data = nlp.data();
  for (int j = 0; j < data.variables; ++j) {
    const double shift = x_size[j] * (0.25 + 0.125 * std::sin(1.0 + j));  // Of no symmetry.
    point.x[j] += point.x[j] + shift <= data.x_upper[j] ? shift : -shift;
  }
  confine(data.x_lower, data.x_upper, point.x);
  const bool is_defined = nlp.objective(point.x, point.f) && nlp.gradient(point.x, point.f, point.gradient);
  return is_defined ? Slopes(data, point, x_size).objective : 0.0;
}

bool leaves_freedom(const NlpData& data) {
  return std::inner_product(data.g_lower.begin(), data.g_lower.end(), data.g_upper.begin(), 0, std::plus(),
                            std::equal_to()) < data.variables;
}

}  // namespace

Sizes sizes_from_user_factors(const NlpData& data) {
  Sizes sizes{Sizes::Source::user_factors, data.x_scale, data.g_scale,
              1.0 / nearest_power_of_two(data.objective_scale)};
  for (double& size : sizes.x) size = 1.0 / nearest_power_of_two(size);
  for (double& size : sizes.g) size = 1.0 / nearest_power_of_two(size);
  return sizes;
}

Sizes sizes_from_user_factors(const NlpData& data, const UserPoint& point, Sizes::Occasion occasion) {
  Sizes sizes = sizes_from_user_factors(data);
  sizes.objective_floor = floor_at(sizes.objective, point, Slopes(data, point, sizes.x), occasion);
  return sizes;
}

Sizes sizes_in_user_units(const NlpData& data, const UserPoint& point, Sizes::Occasion occasion) {
  const auto function_size = [occasion](double value, double slope) {
    if (slope > largest_slope) return nearest_power_of_two(std::min(slope / largest_slope, largest_size));
    const double size = std::max(slope, std::abs(value));
    const bool is_tiny = occasion == Sizes::Occasion::guess && slope > 0.0 && size < tiny_size;
    return is_tiny ? nearest_power_of_two(std::max(size, least_size)) : 1.0;
  };
  Sizes sizes{.x = std::vector(data.variables, 1.0), .g = std::vector(data.constraints, 1.0)};
  for (int j = 0; j < data.variables; ++j) {
    const double width = data.x_upper[j] - data.x_lower[j];
    if (width > 0.0 && width < tiny_size) sizes.x[j] = nearest_power_of_two(std::max(width, least_size));
  }
  const Slopes slopes(data, point, sizes.x);
  for (int i = 0; i < data.constraints; ++i)
    sizes.g[i] = function_size(distance_to_bound(data, point, i), slopes.rows[i]);
  sizes.objective = function_size(point.f, slopes.objective);
  sizes.objective_floor = floor_at(std::min(1.0, sizes.objective), point, slopes, occasion);
  return sizes;
}

Sizes sizes_from_fit(CheckedNlp& nlp, const UserPoint& point, FittedSizes fit) {
  const NlpData& data = nlp.data();
  Sizes sizes{Sizes::Source::fit, std::move(fit.x), std::move(fit.g)};
  for (int j = 0; j < data.variables; ++j) {
    const double width = data.x_upper[j] - data.x_lower[j];
    if (width > 0.0 && width < sizes.x[j]) sizes.x[j] = nearest_power_of_two(width);
  }
  Slopes slopes(data, point, sizes.x);
  if (slopes.objective <= flat_slope * std::abs(point.f) && leaves_freedom(data)) {
    slopes.objective = std::max(slopes.objective, objective_slope_nearby(nlp, point, sizes.x));
    if (slopes.objective > 0.0) fit.objective = slopes.objective;
  }

  // A fitted size reflects a function's value too, which an offset can inflate, so its slope caps it.
  const auto function_size = [](double fitted, double cap, double least, double slope) {
    const double size = slope == 0.0 ? fitted : std::max(least, std::min(fitted, cap));
    return nearest_power_of_two(std::max(size / typical_slope, slope / largest_slope));
  };
  for (int i = 0; i < data.constraints; ++i) {
    const double room = std::min(furthest_bound * sizes.g[i], distance_to_bound(data, point, i));
    sizes.g[i] = function_size(sizes.g[i], slopes.rows[i], row_value_share * room, slopes.rows[i]);
  }
  sizes.objective = function_size(fit.objective, largest_slope * slopes.objective,
                                  objective_value_share * std::abs(point.f), slopes.objective);
  sizes.objective_floor = fitted_floor * sizes.objective;
  return sizes;
}

}  // namespace slcl
