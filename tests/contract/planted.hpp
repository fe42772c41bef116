#pragma once

#include <algorithm>
#include <random>

#include "contract/bench.hpp"

namespace slcl::testing {

struct Planted {
  Model model;
  Numbers solution;
};

/// A strictly convex problem built around a chosen KKT point. Some constraints are active with a zero multiplier,
/// and there may be more active ones than variables. The first `elastic_rows` rows are elastic, with an exact penalty.
inline Planted planted_problem(unsigned seed, int variables, int rows, int elastic_rows) {
  std::mt19937 random(seed);
  const auto number = [&] { return static_cast<double>(random() % 2001) / 1000.0 - 1.0; };

  // Bounds a value at random, and returns a multiplier to match.
  const auto bound = [&](double value, double& lower, double& upper) {
    lower = random() % 2 == 0 ? -infinity : value - 1.5 + number();
    upper = random() % 2 == 0 ? infinity : value + 1.5 + number();
    const unsigned kind = random() % 6;
    if (kind > 2) return 0.0;
    (kind == 0 ? upper : lower) = value;
    return kind == 2 ? 0.0 : (kind == 0 ? -1.0 : 1.0) * (1.5 + number());
  };

  Planted planted;
  Model& model = planted.model;
  model.lower = model.upper = Numbers(variables);
  Numbers linear;
  for (int j = 0; j < variables; ++j) {
    planted.solution.push_back(2.0 * number());
    linear.push_back(bound(planted.solution[j], model.lower[j], model.upper[j]));
    model.start.push_back(std::clamp(4.0 * number(), model.lower[j], model.upper[j]));
  }
  for (int i = 0; i < rows; ++i) {
    Row& row = model.rows.emplace_back();
    double value = 0.0;
    for (int j = 0; j < variables; ++j) {
      row.entries.push_back(j == i % variables || random() % variables < 3 ? 1.5 * number() : 0.0);
      value += row.entries[j] * planted.solution[j];
    }
    const double pi = bound(value, row.lower, row.upper);
    if (i % 4 == 0) row.lower = row.upper = value;
    for (int j = 0; j < variables; ++j) linear[j] += pi * row.entries[j];
  }
  Matrix hessian(variables, Numbers(variables));
  for (int j = 0; j < variables; ++j) {
    hessian[j][j] = 4.0 + 1.9 * number();
    if (j > 0) hessian[j][j - 1] = hessian[j - 1][j] = number();
  }
  for (int j = 0; j < variables; ++j) {
    for (int k = 0; k < variables; ++k) linear[j] -= hessian[j][k] * planted.solution[k];
  }
  model.objective = quadratic(hessian, linear);
  model.y.resize(elastic_rows);
  model.sigma = 50.0;
  return planted;
}

}  // namespace slcl::testing
