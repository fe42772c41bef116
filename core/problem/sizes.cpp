// The choice among the sources of sizes.
#include "problem/sizes.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "problem/size_sources.hpp"
#include "problem/unit_evidence.hpp"

namespace slcl {
namespace {

// How many octaves the fitted sizes of the variables may be from 1, as a root mean square, for the user's units to be
// kept. A single variable may be twice as far. Coherent units beat a fit unless they are very far off.
constexpr int agreement = 3;
constexpr int coherent_agreement = 12;

constexpr double least_function_size = 1.0 / 512;  // A smaller row's multiplier would outgrow the first sigma.
constexpr double largest_shrinkage = 1024.0;       // A variable that has become tiny may just be on its way to 0.

bool variables_agree(const NlpData& data, ConstVector sizes, int octaves) {
  long allowance = 0;
  for (int j = 0; j < data.variables; ++j) {
    if (data.is_fixed(j)) continue;
    const int exponent = std::ilogb(sizes[j]);
    if (std::abs(exponent) > 2 * octaves) return false;
    allowance += octaves * octaves - exponent * exponent;
  }
  return allowance >= 0;
}

bool has_tiny_function(const Sizes& sizes) {
  return sizes.objective < least_function_size ||
         std::ranges::any_of(sizes.g, [](double size) { return size < least_function_size; });
}

Sizes choose(CheckedNlp& nlp, const UserPoint& point, Sizes::Occasion occasion, const Sizes* earlier) {
  const NlpData& data = nlp.data();
  const bool may_keep_units = earlier == nullptr || earlier->source != Sizes::Source::fit;
  const UnitEvidence evidence(data, point);
  const double spread = std::max(evidence.largest_size, 1.0 / evidence.least_size);
  if (may_keep_units && evidence.is_coherent && std::ilogb(spread) < coherent_agreement) {
    return sizes_in_user_units(data, point, occasion);
  }

  FittedSizes fit = fit_sizes(nlp, point);
  for (int j = 0; j < data.variables; ++j) {
    if (evidence.is_coherent) fit.x[j] = std::clamp(fit.x[j], evidence.least_size, evidence.largest_size);
    if (earlier != nullptr) fit.x[j] = std::max(fit.x[j], earlier->x[j] / largest_shrinkage);
  }
  const bool agrees =
      may_keep_units && variables_agree(data, fit.x, evidence.is_coherent ? coherent_agreement : agreement);
  if (agrees && (evidence.is_coherent || occasion == Sizes::Occasion::near_solution)) {
    return sizes_in_user_units(data, point, occasion);
  }
  Sizes fitted = sizes_from_fit(nlp, point, std::move(fit));
  return agrees && !has_tiny_function(fitted) ? sizes_in_user_units(data, point, occasion) : fitted;
}

}  // namespace

Sizes Sizes::at(CheckedNlp& nlp, const UserPoint& point, Occasion occasion) {
  Sizes sizes = nlp.data().has_scaling ? sizes_from_user_factors(nlp.data(), point, occasion)
                                       : choose(nlp, point, occasion, nullptr);
  if (occasion == Occasion::near_solution) {
    if (sizes.source == Source::fit) sizes.objective_floor = point.f == 0.0 ? std::max(1.0, sizes.objective) : infinity;
    sizes.lower_floor_at(point);
  }
  return sizes;
}

Sizes Sizes::of_units(const NlpData& data) {
  return {.x = std::vector<double>(data.variables, 1.0), .g = std::vector<double>(data.constraints, 1.0)};
}

double Sizes::distance_to(const Sizes& other) const {
  const auto ratio = [](double a, double b) { return std::max(a / b, b / a); };
  double largest = ratio(objective, other.objective);
  for (int j = 0; j < length(x); ++j) largest = std::max(largest, ratio(x[j], other.x[j]));
  for (int i = 0; i < length(g); ++i) largest = std::max(largest, ratio(g[i], other.g[i]));
  return largest;
}

Sizes Sizes::without_factors(CheckedNlp& nlp, const UserPoint& guess) {
  return choose(nlp, guess, Occasion::guess, nullptr);
}

Sizes Sizes::revised_at(CheckedNlp& nlp, const UserPoint& point, Occasion occasion) const {
  Sizes sizes = source == Source::user_factors ? sizes_from_user_factors(nlp.data(), point, occasion)
                                               : choose(nlp, point, occasion, this);
  sizes.objective_floor = objective_floor;
  if (occasion == Occasion::near_solution) sizes.lower_floor_at(point);
  return sizes;
}

// Where the objective vanishes at the solution, slope^2 / |f| is about its curvature, and does not vanish.
void Sizes::lower_floor_at(const UserPoint& point) {
  if (point.f == 0.0) return;
  double slope = 0.0;
  for (int j = 0; j < length(x); ++j) slope = std::max(slope, std::abs(point.gradient[j]) * x[j]);
  const double value = std::abs(point.f);
  objective_floor = std::min(objective_floor, std::max(floor_over_value * value, slope * (slope / value)));
}

}  // namespace slcl
