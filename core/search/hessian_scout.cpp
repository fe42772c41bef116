#include "search/hessian_scout.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

// A Newton step takes a gradient for each colour. With more, quasi-Newton steps would be as well spent.
constexpr int most_colours = 100;

// Relative to the variables. It takes products off zero, and makes weak dependencies show above rounding.
constexpr double radius = 1e-2;

}  // namespace

std::optional<Dependencies> scout_hessian(CheckedNlp& nlp, const Ledger& ledger, ConstVector x, ConstVector sizes) {
  NearbyPoints nearby(nlp);
  const std::optional<UserPoint> base = nearby.find(x, radius, sizes);
  const std::optional<UserPoint> other = base ? nearby.find(x, radius, sizes) : std::nullopt;
  if (!other) return std::nullopt;

  const std::vector<int>& columns = nlp.data().jacobian.columns;
  UserPoint shaken = *base;
  const auto shake = [&](std::span<const int> variables, std::vector<bool>& has_changed) {
    shaken.x = base->x;
    for (const int j : variables) shaken.x[j] = other->x[j];
    if (ledger.reached() || !shaken.evaluate_slopes(nlp, true)) return false;
    for (int j = 0; j < length(x); ++j) has_changed[j] = shaken.gradient[j] != base->gradient[j];
    for (int k = 0; k < length(columns); ++k) {
      if (shaken.jacobian[k] != base->jacobian[k]) has_changed[columns[k]] = true;
    }
    for (int j = 0; j < length(x); ++j) has_changed[j] = has_changed[j] && !nlp.data().is_fixed(j);
    return true;
  };
  return find_dependencies(length(x), most_colours, shake);
}

}  // namespace slcl
