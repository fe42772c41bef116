#include "linalg/symmetric_solver.hpp"

#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>
#include <random>

#include "linalg/multifrontal.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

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
Matrix saddle_matrix(int n, int m, int reach, unsigned seed) {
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
std::vector<double> expect_solves(SymmetricSolver& solver, double tolerance) {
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

// Dense; light fill, which is replayed; heavy fill, with blocked fronts.
TEST(SymmetricSolver, FindsInertiaAndSolutionOnEveryPathAsTheValuesChange) {
  for (const auto& [n, m, reach] : {std::array{9, 5, 3}, {400, 300, 3}, {900, 600, 600}}) {
    SymmetricSolver solver(saddle_matrix(n, m, reach, 0).pattern(), 1);
    for (unsigned seed = 0; seed < 6; ++seed) {
      Matrix matrix = saddle_matrix(n, m, reach, seed);
      matrix.pattern();
      matrix.write(solver.entries());
      const Inertia inertia = solver.factorize();
      EXPECT_EQ(inertia.negative, m) << n;
      ASSERT_EQ(inertia.zero, 0) << n;
      expect_solves(solver, 1e-8);
    }
  }
}

TEST(SymmetricSolver, CountsTheNegativeEigenvaluesOfRandomMatricesAsEigenDoes) {
  std::mt19937 generator(3);
  std::uniform_real_distribution<double> uniform(-1.0, 1.0);
  for (const int size : {6, 30, 60, 120}) {
    Matrix matrix(size);
    Eigen::MatrixXd lower = Eigen::MatrixXd::Zero(size, size);
    for (int count = 0; count < 4 * size; ++count) {
      const int i = count % size;
      const int j = static_cast<int>(generator() % size);
      matrix.add(i, j, uniform(generator));
      lower(std::max(i, j), std::min(i, j)) += matrix.values.back();
    }
    SymmetricSolver solver(matrix.pattern(), 1);
    matrix.write(solver.entries());
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> reference(lower, Eigen::EigenvaluesOnly);
    EXPECT_EQ(solver.factorize().negative, (reference.eigenvalues().array() < 0.0).count()) << size;
  }
}

TEST(SymmetricSolver, GivesUpAReplayWhosePivotHasVanished) {
  Matrix chain(100);
  for (int k = 1; k < 100; ++k) chain.add(k, k - 1, 1.0);
  SymmetricSolver solver(chain.pattern(), 1);
  for (const double diagonal : {3.0, 3.0, 0.0, 0.0, -3.0}) {
    std::fill_n(chain.values.begin(), 100, diagonal);
    chain.write(solver.entries());
    EXPECT_EQ(solver.factorize().negative, diagonal > 0 ? 0 : diagonal < 0 ? 100 : 50);
    expect_solves(solver, 1e-10);
  }
}

TEST(SymmetricSolver, ReportsASingularMatrix) {
  for (const int size : {5, 200}) {
    Matrix star(size);
    for (int k = 1; k < size; ++k) star.add(k, 0, 1.0);
    SymmetricSolver solver(star.pattern(), 1);
    star.write(solver.entries());
    EXPECT_GT(solver.factorize().zero, 0);
  }
}

TEST(SymmetricSolver, GivesTheSameBitsOnTwoThreads) {
  Matrix full(700);
  for (int i = 0; i < full.size; ++i) {
    for (int j = 0; j <= i; ++j) full.add(i, j, i == j ? (i % 2 == 0 ? 60.0 : -60.0) : std::sin(i * j + i));
  }
  std::vector<std::vector<double>> solutions;
  for (const int threads : {1, 2}) {
    SymmetricSolver solver(full.pattern(), threads);
    full.write(solver.entries());
    EXPECT_EQ(solver.factorize().negative, 350);
    solutions.push_back(expect_solves(solver, 1e-10));
  }
  EXPECT_EQ(solutions[0], solutions[1]);
}

// Every leaf's pivot fails the threshold. Delaying them all would make one dense front of the whole matrix.
TEST(Multifrontal, KeepsFrontsSmallAroundADenseRow) {
  Matrix arrow(2000);
  for (int k = 1; k < arrow.size; ++k) {
    arrow.add(k, k, 1e-7);
    arrow.add(k, 0, 1.0);
  }
  const CompressedRows pattern = arrow.pattern();
  std::vector<double> entries(pattern.entries());
  arrow.write(entries);
  Multifrontal factors(pattern, 1);
  EXPECT_EQ(factors.factorize(entries, {1e-4, 4, arrow.size}).negative, 1);
  EXPECT_LT(factors.stored_entries(), 5U * arrow.size);
}

}  // namespace
}  // namespace slcl
