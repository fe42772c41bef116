#include "model/scaling.hpp"

#include "linalg/vectors.hpp"

namespace slcl {

Scaling Scaling::none(const NlpData& data) {
  return {1.0, std::vector<double>(data.variables, 1.0), std::vector<double>(data.constraints, 1.0)};
}

Scaling Scaling::of(const Sizes& sizes) {
  Scaling scaling{1.0 / sizes.objective, sizes.x, sizes.g};
  for (double& factor : scaling.x) factor = 1.0 / factor;
  for (double& factor : scaling.g) factor = 1.0 / factor;
  return scaling;
}

double Scaling::distance_to(const Scaling& other) const {
  const auto ratio = [](double a, double b) { return std::max(a / b, b / a); };
  double largest = ratio(objective, other.objective);
  for (int j = 0; j < length(x); ++j) largest = std::max(largest, ratio(x[j], other.x[j]));
  for (int i = 0; i < length(g); ++i) largest = std::max(largest, ratio(g[i], other.g[i]));
  return largest;
}

}  // namespace slcl
