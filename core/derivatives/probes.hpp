// Where to evaluate for a finite difference, within the variable bounds, and what to make of the values.
#pragma once

#include <functional>

#include "nlp/nlp_data.hpp"

namespace slcl {

/// Returns false where it is undefined.
using VectorFunction = std::function<bool(ConstVector x, Vector values)>;

struct Scheme {
  int points = 1;  ///< Evaluations a column. Two lie on either side, or near a bound both on one, to the same order.
  double relative_step = 0.0;
};

inline constexpr Scheme forward{.points = 1, .relative_step = 1.5e-8};  // The square root of machine precision.
inline constexpr Scheme central{.points = 2, .relative_step = 6e-6};    // Its cube root.
inline constexpr Scheme secant{.points = 1, .relative_step = 0.5};      // For linear functions: no truncation error.

enum class Side { any, above, below };

/// Values of one variable. With one point `near` is `far`; where there is no room both are `base`.
struct Probes {
  double base = 0.0;
  double near = 0.0;
  double far = 0.0;

  [[nodiscard]] bool moves() const { return far != base; }

  /// The slope at `base` of the line or the parabola through the points.
  [[nodiscard]] double slope(double at_base, double at_near, double at_far) const {
    const double far_slope = (at_far - at_base) / (far - base);
    if (near == far || near == base) return far_slope;
    const double near_slope = (at_near - at_base) / (near - base);
    return ((far - base) * near_slope - (near - base) * far_slope) / (far - near);
  }

  /// The parabola's second derivative, or 0 with one point.
  [[nodiscard]] double curvature(double at_base, double at_near, double at_far) const {
    if (near == far || near == base) return 0.0;
    return 2.0 * ((at_far - at_base) / (far - base) - (at_near - at_base) / (near - base)) / (far - near);
  }
};

/// With so many points, a step apart if the bounds allow.
Probes place_probes(const NlpData& data, int variable, double x, int points, double step, Side side);

/// The step is relative to the larger of x and its typical size.
Probes place_probes(const NlpData& data, int variable, double x, double typical_size, Scheme scheme, Side side);

/// The typical size is that of the model's own factor, or 1.
Probes place_probes(const NlpData& data, int variable, double x, Scheme scheme);

}  // namespace slcl
