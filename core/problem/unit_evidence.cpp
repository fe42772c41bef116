#include "problem/unit_evidence.hpp"

#include "linalg/vectors.hpp"
#include "problem/sizes.hpp"

namespace slcl {
namespace {

constexpr double alike_ratio = 2.0;  // Sizes are powers of two, so none tells closer slopes apart.

/// In unrelated units about one slope in eight is alike by chance, and among few variables many more can be.
double coherent_share(int variables) {
  constexpr double chance_share = 0.12;
  constexpr double scatter = 1.5;  // Between four and five standard deviations of that share.
  return chance_share + scatter / std::sqrt(std::max(1, variables));
}

struct FunctionSlopes {
  double latest = 0.0;
  double sum = 0.0;
};

}  // namespace

UnitEvidence::UnitEvidence(const NlpData& data, const UserPoint& point) {
  std::vector<FunctionSlopes> rows(data.constraints);
  FunctionSlopes objective;
  int compared = 0;
  int alike = 0;
  const auto add = [&](FunctionSlopes& slopes, int j, double entry) {
    const double slope = std::abs(entry);
    if (slope == 0.0 || data.is_fixed(j)) return;
    compared += slope == 1.0 || slopes.latest > 0.0 ? 1 : 0;
    alike += slope == 1.0 || (slope < alike_ratio * slopes.latest && slopes.latest < alike_ratio * slope) ? 1 : 0;
    slopes = {slope, slopes.sum + slope};
  };
  for (int k = 0; k < length(point.jacobian); ++k) {
    const int i = data.jacobian.rows[k];
    if (!data.is_free(i)) add(rows[i], data.jacobian.columns[k], point.jacobian[k]);
  }
  for (int j = 0; j < data.variables; ++j) add(objective, j, point.gradient[j]);
  is_coherent = alike > coherent_share(data.variables) * compared;
  if (!is_coherent) return;

  std::vector<double> sizes;
  sizes.reserve(data.variables + data.constraints);
  const auto suggest = [&sizes](double size) {
    if (size > 0.0 && size < infinity) sizes.push_back(size);
  };
  for (int j = 0; j < data.variables; ++j) {
    const auto [lower, upper] = telling_bounds(data.x_lower[j], data.x_upper[j], point.x[j]);
    if (!data.is_fixed(j)) suggest(point.x[j] != data.x_origin[j] ? data.extent(j, point.x[j]) : upper - lower);
  }
  for (int i = 0; i < data.constraints; ++i) {
    suggest(std::abs(std::clamp(point.g[i], data.g_lower[i], data.g_upper[i])) / rows[i].sum);
  }
  if (sizes.empty()) suggest(std::abs(point.f) / objective.sum);
  if (sizes.empty()) return;
  // Tiny values often stand for zero, so they count only if they are the rule.
  const auto median = sizes.begin() + length(sizes) / 2;
  std::ranges::nth_element(sizes, median);
  least_size = nearest_power_of_two(std::min(1.0, *median));
  largest_size = nearest_power_of_two(std::max(1.0, *std::max_element(median, sizes.end())));
}

}  // namespace slcl
