#include "derivatives/hessian_differences.hpp"

#include <map>
#include <random>

#include "fixtures.hpp"

namespace slcl::test {
namespace {

/// The lower triangle of a symmetric matrix, and the gradient of its quadratic form.
struct Quadratic {
  int size;
  std::map<std::pair<int, int>, double> entries{};

  void add(int i, int j, double value) { entries[{std::max(i, j), std::min(i, j)}] = value; }

  bool gradient(ConstVector x, Vector product) const {
    std::ranges::fill(product, 0.0);
    for (const auto& [place, value] : entries) {
      product[place.first] += value * x[place.second];
      if (place.first != place.second) product[place.second] += value * x[place.first];
    }
    return true;
  }

  std::optional<Dependencies> find(int most_colours, int& shakes) const {
    return find_dependencies(size, most_colours, [&](std::span<const int> variables, std::vector<bool>& has_changed) {
      ++shakes;
      std::vector<double> x(size), product(size);
      for (const int j : variables) x[j] = 1.0;
      gradient(x, product);
      for (int j = 0; j < size; ++j) has_changed[j] = product[j] != 0.0;
      return true;
    });
  }
};

NlpData box(int size) {
  NlpData data;
  data.variables = size;
  data.x_lower.assign(size, 0.0);
  data.x_upper.assign(size, 1.0);
  return data;
}

TEST(HessianDifferences, RecoverRandomMatricesWithDenseRowsWithinTheBounds) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto below = [&](int end) { return static_cast<int>(random() % end); };
    Quadratic quadratic{1 + below(200)};
    const int n = quadratic.size;
    for (int k = 0; k < n; ++k) quadratic.add(k, below(n), 1 + below(9));
    for (unsigned count = 0; count < seed % 4; ++count) {
      const int dense = below(n);
      for (int j = 0; j < n; ++j) quadratic.add(dense, j, 1 + below(9));
    }
    int shakes = 0;
    const std::optional<Dependencies> found = quadratic.find(200, shakes);
    ASSERT_TRUE(found);
    const NlpData data = box(n);
    HessianDifferences differences(data, *found, std::vector(n, 1.0));
    std::vector<double> x(n), entries(differences.pattern().rows.size());
    for (double& entry : x) entry = 0.5 * below(3);
    const auto gradient = [&](ConstVector point, Vector product) {
      EXPECT_TRUE(std::ranges::min(point) >= 0.0 && std::ranges::max(point) <= 1.0);
      return quadratic.gradient(point, product);
    };
    ASSERT_TRUE(differences.estimate(gradient, x, entries));
    auto missing = quadratic.entries;
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const std::pair place(differences.pattern().rows[k], differences.pattern().columns[k]);
      EXPECT_NEAR(entries[k], missing[place], 1e-4);
      missing.erase(place);
    }
    EXPECT_TRUE(missing.empty());
  }
}

TEST(HessianDifferences, AnArrowheadOnABandCostsFewGradients) {
  Quadratic quadratic{1000};
  for (int j = 0; j + 1 < quadratic.size; ++j) {
    quadratic.add(j, j, 2.0);
    quadratic.add(j, j + 1, 1.0);
    quadratic.add(j, 500, 1.0);
  }
  int shakes = 0;
  const std::optional<Dependencies> found = quadratic.find(100, shakes);
  ASSERT_TRUE(found);
  EXPECT_LE(shakes, 250);
  const NlpData data = box(quadratic.size);
  EXPECT_EQ(HessianDifferences(data, *found, std::vector(1000, 1.0)).colours(), 4);
}

TEST(HessianDifferences, ADenseMatrixIsSoonGivenUp) {
  Quadratic quadratic{100};
  for (int i = 0; i < quadratic.size; ++i) {
    for (int j = 0; j <= i; ++j) quadratic.add(i, j, 1.0);
  }
  int shakes = 0;
  EXPECT_FALSE(quadratic.find(10, shakes));
  EXPECT_LE(shakes, 40);
}

}  // namespace
}  // namespace slcl::test
