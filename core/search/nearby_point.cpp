#include "search/nearby_point.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

// After an undefined draw the radius grows, from a nudge to about a hundred times the variables' sizes.
constexpr double first_nudge = 1e-2;
constexpr double nudge_growth = 1.5;
constexpr int most_draws = 24;

constexpr double margin = 0.05;  // Of the interval drawn from. Functions tend to be singular on their bounds.

}  // namespace

std::optional<UserPoint> NearbyPoints::find(ConstVector centre, double radius, ConstVector sizes, bool with_objective) {
  UserPoint point(nlp_.data());
  for (int count = 0; count < most_draws; ++count) {
    // Logarithms and roots are the usual cause, and they want every argument positive at once.
    draw(centre, radius, sizes, count % 2 == 1, point.x);
    if (point.evaluate(nlp_, with_objective)) return point;
    if (nlp_.data().x_lower == nlp_.data().x_upper) break;
    radius = std::max(first_nudge, nudge_growth * radius);
  }
  return std::nullopt;
}

void NearbyPoints::draw(ConstVector centre, double radius, ConstVector sizes, bool prefer_positive, Vector x) {
  const NlpData& data = nlp_.data();
  if (radius == 0.0) {
    std::ranges::copy(centre, x.begin());
    return;
  }
  for (int j = 0; j < data.variables; ++j) {
    const double reach = radius * std::min(std::max(sizes.empty() ? 1.0 : sizes[j], data.extent(j, centre[j])),
                                           data.x_upper[j] - data.x_lower[j]);
    const double upper = std::min(centre[j] + reach, data.x_upper[j]);
    const double lower =
        prefer_positive && centre[j] < upper ? centre[j] : std::max(centre[j] - reach, data.x_lower[j]);
    x[j] = std::lerp(lower, upper, margin + (1.0 - 2.0 * margin) * uniform());
  }
}

// Knuth's 64-bit linear congruential generator.
double NearbyPoints::uniform() {
  state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
  return std::ldexp(static_cast<double>(state_ >> 11U), -53);
}

}  // namespace slcl
