#include "linalg/symmetric_solver.hpp"

#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>
#include <random>

#include "linalg/kernels.hpp"
#include "linalg/matrices.hpp"

namespace slcl {
namespace {

// Dense; light fill, which is replayed; heavy fill, with blocked fronts.
TEST(SymmetricSolver, FindsInertiaAndSolutionOnEveryPathAsTheValuesChange) {
  for (const auto& [n, m, reach] : {std::array{9, 5, 3}, {400, 300, 3}, {900, 600, 600}}) {
    SymmetricSolver solver(saddle_matrix(n, m, reach, 0).pattern(), {});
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
    SymmetricSolver solver(matrix.pattern(), {});
    matrix.write(solver.entries());
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> reference(lower, Eigen::EigenvaluesOnly);
    EXPECT_EQ(solver.factorize().negative, (reference.eigenvalues().array() < 0.0).count()) << size;
  }
}

TEST(SymmetricSolver, GivesUpAReplayWhosePivotHasVanished) {
  Matrix chain(100);
  for (int k = 1; k < 100; ++k) chain.add(k, k - 1, 1.0);
  SymmetricSolver solver(chain.pattern(), {});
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
    SymmetricSolver solver(star.pattern(), {});
    star.write(solver.entries());
    EXPECT_GT(solver.factorize().zero, 0);
  }
}

// The reference is the same product by Eigen. The sizes put every kind of edge under the tiles.
TEST(Product, IsRightOnEveryInstructionSetOfThisProcessor) {
  Crew crew(1, nullptr);
  Buffer workspace;
  for (const auto& [rows, columns, depth] :
       {std::array{7, 7, 3}, {29, 6, 0}, {48, 24, 12}, {131, 131, 13}, {200, 37, 20}}) {
    for (int set = 0; set <= static_cast<int>(widest_instruction_set()); ++set) {
      for (const bool starts_from_zero : {false, true}) {
        Eigen::MatrixXd a = Eigen::MatrixXd::Random(rows, depth);
        Eigen::MatrixXd b = Eigen::MatrixXd::Random(columns, depth);
        Eigen::MatrixXd c = Eigen::MatrixXd::Random(rows, columns);
        const Eigen::MatrixXd expected = (starts_from_zero ? 0.0 : 1.0) * c - a.lazyProduct(b.transpose());
        subtract_product(
            {{c.data(), rows}, {a.data(), rows}, {b.data(), columns}, rows, columns, depth, starts_from_zero}, crew,
            workspace, static_cast<InstructionSet>(set));
        EXPECT_LT(Eigen::MatrixXd((c - expected).triangularView<Eigen::Lower>()).norm(), 1e-12)
            << rows << ", set " << set;
      }
    }
  }
}

TEST(Vectors, NormsPassOverNanWhereverItStands) {
  for (int place = 0; place < 9; ++place) {
    std::vector<double> x(9, -2.0);
    x[place] = std::nan("");
    EXPECT_EQ(max_norm(x), 2.0);
    EXPECT_EQ(max_distance(x, std::vector(9, 1.0)), 3.0);
    EXPECT_FALSE(all_finite(x));
  }
  EXPECT_EQ(max_norm({}), 0.0);
}

}  // namespace
}  // namespace slcl
