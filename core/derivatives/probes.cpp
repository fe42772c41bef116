#include "derivatives/probes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace slcl {

Probes place_probes(const NlpData& data, int variable, double x, Scheme scheme) {
  return place_probes(data, variable, x, data.has_scaling ? 1.0 / data.x_scale[variable] : 1.0, scheme, Side::any);
}

Probes place_probes(const NlpData& data, int variable, double x, double typical_size, Scheme scheme, Side side) {
  return place_probes(data, variable, x, scheme.points, scheme.relative_step * std::max(typical_size, std::abs(x)),
                      side);
}

Probes place_probes(const NlpData& data, int variable, double x, int points, double step, Side side) {
  const double lower = data.x_lower[variable];
  const double upper = data.x_upper[variable];
  if (side == Side::any && points == 2 && x - step >= lower && x + step <= upper) return {x, x + step, x - step};

  const double reach = points * step;
  if (side == Side::any) side = x + reach <= upper || upper - x >= x - lower ? Side::above : Side::below;
  const double far = side == Side::above ? std::min(x + reach, upper) : std::max(x - reach, lower);
  return {x, points == 2 ? std::midpoint(x, far) : far, far};
}

}  // namespace slcl
