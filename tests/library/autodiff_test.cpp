// Models made of blocks: their sparsity, their solutions and their errors.
#include "slcl/autodiff.hpp"

#include <random>

#include "autodiff/hs071.hpp"
#include "autodiff/pendulum.hpp"
#include "control/pendulum.hpp"
#include "library/dense_derivatives.hpp"

namespace slcl::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using testing::ElementsAre;

constexpr auto itself = [](auto x) { return x; };
constexpr auto product = [](auto a, auto b) { return a * b; };

std::vector<Linearity> linearity_of(Nlp& nlp) {
  std::vector<Linearity> rows(nlp.get_nlp_info().constraints, Linearity::nonlinear);
  nlp.get_constraints_linearity(rows);
  return rows;
}

TEST(Autodiff, SolvesHs071WithEverySubsolver) {
  AutodiffNlp nlp = autodiff_hs071();
  for (const std::string& subsolver : subsolver_names()) {
    const Result result = solve(nlp, quiet(subsolver));
    EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), hs071_solution)) << subsolver;
    EXPECT_THAT(result.lambda, Pointwise(DoubleNear(1e-6), hs071_lambda)) << subsolver;
  }
}

TEST(Autodiff, FindsTheSparsityAndTheDerivativesThatOneWouldWriteByHand) {
  AutodiffNlp nlp = autodiff_pendulum(5, 2.0);
  Pendulum by_hand(5, 2.0);
  DenseDerivatives ours(nlp), theirs(by_hand);
  EXPECT_EQ(ours.info.jacobian_entries, theirs.info.jacobian_entries);
  EXPECT_EQ(ours.info.hessian_entries, theirs.info.hessian_entries + 5);  // Each sine repeats an entry of the diagonal.
  EXPECT_EQ(linearity_of(nlp), linearity_of(by_hand));

  const VectorXd x = VectorXd::LinSpaced(18, -1, 2), weights = VectorXd::LinSpaced(11, 3, -1);
  EXPECT_TRUE(ours.values(x).isApprox(theirs.values(x), 1e-14));
  EXPECT_TRUE(ours.slopes(x).isApprox(theirs.slopes(x), 1e-14));
  EXPECT_TRUE(ours.hessian(x, weights).isApprox(theirs.hessian(x, weights), 1e-14));
}

TEST(Autodiff, TakesNoRowForLinearThatOnlyLooksSoAtTheStart) {
  AutodiffNlp nlp;
  const int x = nlp.add_variable({});
  nlp.add_constraint(
      {}, [](auto u) { return (2 - u) / 3; }, x);
  nlp.add_constraint(
      {}, [](auto u) { return abs(u); }, x);
  nlp.add_constraint(
      {}, [](auto u) { return u < 1 ? u : 2 * u; }, x);
  nlp.add_to_constraint(nlp.add_constraint({}, itself, x), product, x, x);
  using enum Linearity;
  EXPECT_THAT(linearity_of(nlp), ElementsAre(linear, nonlinear, nonlinear, nonlinear));
}

// Each formula is a random straight-line program, over variables that repeat.
TEST(Autodiff, RandomBlocksMatchDifferences) {
  std::mt19937 random(1);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 40; ++trial) {
    AutodiffNlp nlp;
    nlp.add_variables(5, {});
    for (int block = 0; block < 4; ++block) {
      std::vector<std::array<int, 3>> steps;
      for (int k = 0; k < 7; ++k) steps.push_back({below(5), below(3 + k), below(3 + k)});
      const auto formula = [steps](auto first, const auto& rest) {
        std::vector nodes{first, rest[0], rest[1]};
        for (const auto& [operation, i, j] : steps) {
          const auto a = nodes[i], b = nodes[j];
          nodes.push_back(std::array{a - 0.5 * b, a * b, sin(a) + b, a / (3 + cos(b)), hypot(a + 9, b) / 9}[operation]);
        }
        return std::array{nodes[9], nodes[8]};
      };
      nlp.add_constraints(2, {}, formula, below(5), std::array{below(5), below(5)});
      nlp.add_constraints(2, {}, formula, below(5), std::vector{below(5), below(5)});
      nlp.add_to_objective(product, below(5), below(5));
    }
    DenseDerivatives(nlp).expect_to_match_differences(VectorXd::NullaryExpr(5, [&] { return below(200) / 100.0 - 1; }));
  }
}

TEST(Autodiff, KeepsALongFormulaSparse) {
  constexpr int n = 2000;
  AutodiffNlp nlp;
  const auto chain = [](const auto& x) { return (x.tail(n - 1) - x.head(n - 1)).squaredNorm() + pow(x[0] - 3, 2); };
  nlp.add_to_objective(chain, nlp.add_variables(n, {}));
  EXPECT_EQ(nlp.get_nlp_info().hessian_entries, 2 * n - 1);
  EXPECT_THAT(solve(nlp, quiet()).x, testing::Each(DoubleNear(3, 1e-6)));
}

TEST(Autodiff, FitsWithMatricesWhoseSizeIsKnownOnlyAtRunTime) {
  const MatrixXd a = MatrixXd::NullaryExpr(30, 12, [](long i, long j) { return std::cos(0.1 * i * j); });
  const VectorXd truth = VectorXd::LinSpaced(12, -1, 1), b = a * truth;
  const MatrixXd c = a.topRows(3);
  AutodiffNlp nlp;
  const std::vector<int> variables = nlp.add_variables(12, {});
  nlp.add_to_objective([&](const auto& x) { return (a * x - b).squaredNorm(); }, variables);
  // The expression that is returned refers to the copy of x.
  nlp.add_constraints(
      3, {.lower = 0, .upper = 0}, [&](auto x) { return c * x - b.head(3); }, variables);
  EXPECT_THAT(linearity_of(nlp), testing::Each(Linearity::linear));
  EXPECT_THAT(solve(nlp, quiet()).x, Pointwise(DoubleNear(1e-7), std::vector(truth.begin(), truth.end())));
}

TEST(Autodiff, MaximizesAndFollowsChangesBetweenSolves) {
  double price = 1.0;
  AutodiffNlp nlp(Sense::maximize);
  const auto [x, y] = nlp.add_variables<2>({.start = 1, .lower = 0});
  nlp.add_to_objective(product, x, y);
  const int budget = nlp.add_constraint(
      {.upper = 4}, [&](auto a, auto b) { return a + price * b; }, x, y);
  Solver solver(quiet());
  const auto expect_solution = [&](std::vector<double> expected) {
    EXPECT_THAT(solver.resolve(nlp).x, Pointwise(DoubleNear(1e-7), expected));
  };
  expect_solution({2, 2});
  price = 2.0;
  expect_solution({2, 1});
  nlp.constraint(budget).upper = 8;
  expect_solution({4, 2});
  nlp.variable(x).upper = 2;
  expect_solution({2, 3});
  nlp.add_constraint({.upper = 1}, itself, y);
  expect_solution({2, 1});
}

TEST(Autodiff, FindsTheSparsityAnewForEachSolveAndWithinTheBounds) {
  bool is_coupled = false;
  AutodiffNlp nlp;
  const auto formula = [&](auto a, auto b) {
    EXPECT_GE(a.value, 1.0);
    return pow(a - 3, 2) + pow(is_coupled ? b - a : b, 2);
  };
  const auto [x, y] = nlp.add_variables<2>({.lower = 1});
  nlp.add_to_objective(formula, x, y);
  Solver solver(quiet());
  EXPECT_NEAR(solver.resolve(nlp).x[y], 1, 1e-7);
  is_coupled = true;
  EXPECT_NEAR(solver.resolve(nlp).x[y], 3, 1e-7);
  EXPECT_EQ(nlp.get_nlp_info().hessian_entries, 3);
}

TEST(Autodiff, NamesTheCulprits) {
  AutodiffNlp nlp;
  const std::vector<int> flows = nlp.add_variables(2, {.upper = 1, .name = "flow"});
  nlp.add_constraint({.lower = 2, .name = "demand"}, itself, flows[1]);
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::infeasible);
  ASSERT_EQ(result.culprits.size(), 2U);
  EXPECT_EQ(result.culprits[0].name, "demand");
  EXPECT_EQ(result.culprits[1].name, "flow[1]");
}

TEST(Autodiff, RefusesWrongIndicesAndLeavesTheModelAsItWas) {
  AutodiffNlp nlp;
  nlp.add_variables(2, {});
  EXPECT_EQ(error_from([&] { nlp.add_to_objective(itself, 2); }), "there is no variable 2: the model has 2");
  EXPECT_THAT(error_from([&] { nlp.add_constraint({}, itself, std::array{0, -1}); }), HasSubstr("no variable -1"));
  EXPECT_THAT(error_from([&] { nlp.add_constraints(1, {}, itself, std::vector{1L << 32}); }), HasSubstr("4294967296"));
  EXPECT_THAT(error_from([&] { nlp.add_to_constraint(-1, itself, 0); }), HasSubstr("no constraint -1"));
  EXPECT_THAT(error_from([&] { nlp.variable(2); }), HasSubstr("no variable 2"));
  EXPECT_THAT(error_from([&] { nlp.constraint(0); }), HasSubstr("no constraint 0"));
  EXPECT_THAT(error_from([&] { nlp.add_variables(-1, {}); }), HasSubstr("cannot add -1"));
  EXPECT_EQ(solve(nlp, quiet()).g.size(), 0U);
}

TEST(Autodiff, RefusesAFormulaThatReturnsTheWrongCount) {
  AutodiffNlp nlp;
  const std::array x = nlp.add_variables<2>({});
  nlp.add_constraint({});
  nlp.add_constraints(3, {}, itself, x);
  EXPECT_EQ(error_from([&] { solve(nlp, quiet()); }),
            "a formula for constraint 1 returns 2 value(s), but must return 3");
  nlp.add_to_objective(itself, x);
  EXPECT_THAT(error_from([&] { solve(nlp, quiet()); }), HasSubstr("the objective returns 2"));
}

TEST(Autodiff, RefusesAHessianThatWouldFillTheMemory) {
  AutodiffNlp nlp;
  nlp.add_to_objective([](const auto& x) { return pow(x.sum(), 2); }, nlp.add_variables(40'000, {}));
  EXPECT_THAT(error_from([&] { solve(nlp, quiet()); }), HasSubstr("couples 40000 variables"));
}

}  // namespace
}  // namespace slcl::test
