#pragma once

#include <gtest/gtest.h>

#include <random>

#include "linalg/symmetric_solver.hpp"
#include "linalg/vectors.hpp"

namespace slcl {

struct Matrix {
  explicit Matrix(int order) : size(order) {
    for (int k = 0; k < size; ++k) add(k, k, 0.0);
  }

  void add(int i, int j, double value) {
    rows.push_back(std::max(i, j));
    columns.push_back(std::min(i, j));
    values.push_back(value);
  }

  CompressedRows pattern() { return compress(size, size, rows, columns, slots); }

  void write(Vector entries) const {
    std::ranges::fill(entries, 0.0);
    for (int k = 0; k < length(values); ++k) entries[slots[k]] += values[k];
  }

  int size;
  std::vector<int> rows, columns, slots;
  std::vector<double> values;
};

/// [H A'; A 0] with m rows of full rank. H is zero on the first m variables and definite on the rest, so that there
/// are m negative eigenvalues and 2x2 pivots are needed. A seed changes the values, not the pattern.
inline Matrix saddle_matrix(int n, int m, int reach, unsigned seed) {
  std::mt19937 places(1);
  std::mt19937 numbers(seed);
  std::uniform_real_distribution<double> uniform(-1.0, 1.0);
  Matrix matrix(n + m);
  for (int j = m; j < n; ++j) matrix.add(j, j, std::pow(10.0, 3 * uniform(numbers)));
  for (int i = 0; i < m; ++i) {
    matrix.add(n + i, i, 5.0 + uniform(numbers));
    for (int count = 0; count < 2; ++count) {
      const int offset = 1 + static_cast<int>(places() % reach);
      matrix.add(n + i, (i + offset) % m, uniform(numbers));
      matrix.add(n + i, m + (i + offset) % (n - m), uniform(numbers));
    }
  }
  return matrix;
}

/// Solves for a known vector, with stricter pivots if refinement fails, and returns what it got.
inline std::vector<double> expect_solves(SymmetricSolver& solver, double tolerance) {
  const int size = solver.pattern().rows();
  std::vector<double> expected(size);
  std::vector<double> right_side(size);
  std::vector<double> x(size);
  for (int k = 0; k < size; ++k) expected[k] = std::cos(k);
  add_symmetric(solver.pattern().view(), solver.entries(), expected, right_side);
  while (solver.solve_refined(right_side, x, 1e-14) >= 1e-12 && solver.tighten()) solver.factorize();
  EXPECT_LT(solver.solve_refined(right_side, x, 1e-14), 1e-12);
  EXPECT_LT(max_distance(x, expected), tolerance);
  return x;
}

/// Yields from its given answer on.
struct Patience : Supervisor {
  explicit Patience(int answers) : answers_left(answers) {}

  bool should_stop(const Iterate& /*iterate*/) override { return false; }
  Verdict judge(const Trial& /*trial*/) override { return Verdict::abandon; }
  bool must_yield() override { return --answers_left < 0; }

  int answers_left;
};

}  // namespace slcl
