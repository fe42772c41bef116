// The first two derivatives of log |Gamma(x)|, which <cmath> lacks.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace slcl::detail {

struct Polygamma {
  double digamma = 0.0;
  double trigamma = 0.0;
};

/// By the reflection formula, the recurrence in x + 1, and Stirling's series.
inline Polygamma polygamma(double x) {
  constexpr double pi = std::numbers::pi;
  constexpr double series_from = 16.0;  // From here on, the first term left out is below the rounding.
  constexpr std::array bernoulli{1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730};

  if (x < 0.0) {
    const Polygamma mirrored = polygamma(1.0 - x);
    const double cotangent = 1.0 / std::tan(pi * (x - std::round(x)));
    return {mirrored.digamma - pi * cotangent, pi * pi * (1.0 + cotangent * cotangent) - mirrored.trigamma};
  }
  Polygamma sum;
  for (; x < series_from; x += 1.0) {
    sum.digamma -= 1.0 / x;
    sum.trigamma += 1.0 / (x * x);
  }
  sum.digamma += std::log(x) - 0.5 / x;
  sum.trigamma += 1.0 / x + 0.5 / (x * x);
  double power = 1.0;
  for (int k = 1; k <= std::ssize(bernoulli); ++k) {
    power /= x * x;
    sum.digamma -= bernoulli[k - 1] * power / (2 * k);
    sum.trigamma += bernoulli[k - 1] * power / x;
  }
  return sum;
}

}  // namespace slcl::detail
