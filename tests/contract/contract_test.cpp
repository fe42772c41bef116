// What every subsolver owes the outer loop, tested on each one alone.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>

#include "contract/bench.hpp"
#include "contract/planted.hpp"
#include "slcl/registry.hpp"

namespace slcl {

void PrintTo(const SubsolverFactory& factory, std::ostream* out) { *out << factory.name; }

}  // namespace slcl

namespace slcl::testing {
namespace {

class Contract : public ::testing::TestWithParam<SubsolverFactory> {
 protected:
  Bench& load(Model model) {
    const SubsolverFactory& factory = GetParam();
    bench = std::make_unique<Bench>(std::move(model), factory.needs_hessian || factory.uses_hessian);
    subsolver = factory.create(bench->traits(), {});
    return *bench;
  }

  Outcome solve(Start start = Start::cold) {
    const Outcome outcome = subsolver->solve(bench->pose(start), bench->iterate).outcome;
    EXPECT_FALSE(bench->left_bounds);
    EXPECT_TRUE(bench->traits().has_hessian || bench->curvature_calls == 0);
    return outcome;
  }

  /// Solves, and checks the first-order conditions and whatever else is given.
  void expect_solution(const Numbers& x, const Numbers& multipliers = {}, Start start = Start::cold) {
    ASSERT_EQ(solve(start), Outcome::solved);
    EXPECT_LE(bench->row_error(), 1e-8);
    EXPECT_LE(bench->optimality_error(), 1e-7);
    expect_near(bench->iterate.x, x);
    expect_near(bench->iterate.multipliers, multipliers);
  }

  static void expect_near(const Numbers& actual, const Numbers& expected, double tolerance = 1e-6) {
    for (std::size_t k = 0; k < expected.size(); ++k) EXPECT_NEAR(actual[k], expected[k], tolerance) << "entry " << k;
  }

  std::unique_ptr<Bench> bench;
  std::unique_ptr<Subsolver> subsolver;
};

Function rosenbrock(double offset = 0.0) {
  return [=](const Numbers& x) {
    const double valley = x[1] - x[0] * x[0];
    return Expansion{.value = offset + 100 * valley * valley + (1 - x[0]) * (1 - x[0]),
                     .gradient = {-400 * valley * x[0] - 2 * (1 - x[0]), 200 * valley},
                     .hessian = {{800 * x[0] * x[0] - 400 * valley + 2, -400 * x[0]}, {-400 * x[0], 200}}};
  };
}

Function linear(const Numbers& slopes) { return quadratic(Matrix(slopes.size(), Numbers(slopes.size())), slopes); }

/// Minimize |x|^2 / 2 with the elastic row x1 + x2 + e = 2.
Model one_elastic_row(double sigma) {
  return {.objective = distance_from({0, 0}), .start = {3, -2}, .rows = {{{1, 1}, 2, 2}}, .y = {0}, .sigma = sigma};
}

TEST_P(Contract, MinimizesWithNoRows) {
  load({.objective = rosenbrock(), .start = {-1.2, 1}});
  expect_solution({1, 1});
}

TEST_P(Contract, StopsAtBounds) {
  load({.objective = distance_from({-1, 0.5, 7}), .start = {1, 0, 0}, .lower = {0, 0, 0}, .upper = {2, 2, 2}});
  expect_solution({0, 0.5, 2});
}

TEST_P(Contract, SignsMultipliersByTheSideThatHolds) {
  load({.objective = distance_from({0, 0, 0, 0}),
        .start = {2, -3, 3, 1},
        .rows = {{{1, 0, 0, 0}, 1, 5}, {{0, 2, 0, 0}, -infinity, -4}, {{0, 0, 1, 0}, 3, 3}, {{0, 0, 0, 1}, -9, 9}}});
  expect_solution({1, -2, 3, 0}, {1, -1, 3, 0});
}

TEST_P(Contract, StartsOffTheRows) {
  load({.objective = distance_from({0, 0}), .start = {-5, 40}, .rows = {{{1, 1}, 2, 2}, {{1, -1}, 1, infinity}}});
  expect_solution({1.5, 0.5}, {1, 0.5});
}

TEST_P(Contract, SolvesALinearProgram) {
  load({.objective = linear({-3, -5}),
        .start = {0, 0},
        .lower = {0, 0},
        .upper = {4, infinity},
        .rows = {{{0, 2}, -infinity, 12}, {{3, 2}, -infinity, 18}}});
  expect_solution({2, 6}, {-1.5, -1});
}

TEST_P(Contract, DoesNotCycleOnBealesExample) {
  load({.objective = linear({-0.75, 150, -0.02, 6}),
        .start = {0, 0, 0, 0},
        .lower = {0, 0, 0, 0},
        .rows = {{{0.25, -60, -0.04, 9}, -infinity, 0}, {{0.5, -90, -0.02, 3}, -infinity, 0}, {{0, 0, 1, 0}, -9, 1}}});
  expect_solution({0.04, 0, 1, 0});
}

TEST_P(Contract, AcceptsDependentRowsAndMoreEqualitiesThanVariables) {
  load({.objective = distance_from({5, 5}),
        .start = {0, 0},
        .rows = {{{1, 1}, 3, 3}, {{0.1, 0.1}, 0.3, 0.3}, {{1, -1}, -1, -1}, {{3, 1}, 5, 5}, {{0, 0}, 0, 0}}});
  expect_solution({1, 2});
}

TEST_P(Contract, ReportsHardRowsThatContradictEachOther) {
  load({.objective = distance_from({0, 0}), .start = {0, 0}, .rows = {{{1, 1}, 2, infinity}, {{2, 2}, -infinity, 1}}});
  EXPECT_EQ(solve(), Outcome::infeasible);
}

TEST_P(Contract, ReportsAHardRowOutOfReachOfTheBounds) {
  load({.objective = distance_from({0, 0}), .start = {0.5, 0.5}, .upper = {1, 1}, .rows = {{{1, 1}, 3, 3}}});
  EXPECT_EQ(solve(), Outcome::infeasible);
}

TEST_P(Contract, ReportsAnUnboundedRay) {
  load({.objective = linear({-1, -1}), .start = {1, 1}, .lower = {0, 0}, .rows = {{{1, -1}, 0, 0}}});
  EXPECT_EQ(solve(), Outcome::unbounded);
}

TEST_P(Contract, ShortensStepsIntoUndefinedRegions) {
  const Function barrier = [](const Numbers& x) -> std::optional<Expansion> {
    if (x[0] <= 0) return std::nullopt;
    return Expansion{100 * x[0] - std::log(x[0]), {100 - 1 / x[0]}, {{1 / (x[0] * x[0])}}};
  };
  load({.objective = barrier, .start = {5}});
  expect_solution({0.01});
}

TEST_P(Contract, ReportsAnUndefinedStart) {
  load({.objective = [](const Numbers&) { return std::nullopt; }, .start = {1}});
  EXPECT_EQ(solve(), Outcome::undefined);
}

TEST_P(Contract, ConvergesWhenChangesOfTheObjectiveAreLostInRounding) {
  load({.objective = rosenbrock(1e12), .start = {-1.2, 1}});
  expect_solution({1, 1});
}

TEST_P(Contract, KeepsElasticsAtZeroWhenSigmaIsLargeOrInfinite) {
  for (const double sigma : {10.0, infinity}) {
    load(one_elastic_row(sigma));
    expect_solution({1, 1}, {1});
    expect_near(bench->iterate.elastic, {0});
  }
}

// Here x1 = x2 = pi = rho e + sigma, so 2 (e + sigma) + e = 2.
TEST_P(Contract, UsesElasticsWhenSigmaIsSmallOrZero) {
  for (const double sigma : {0.25, 0.0}) {
    load(one_elastic_row(sigma));
    const double e = (2 - 2 * sigma) / 3;
    expect_solution({e + sigma, e + sigma}, {e + sigma});
    expect_near(bench->iterate.elastic, {e});
  }
}

TEST_P(Contract, ElasticRowsMayContradictEachOtherUnlessSigmaIsInfinite) {
  Model model{.objective = distance_from({0}), .start = {0}, .rows = {{{1}, 1, infinity}, {{1}, -infinity, -1}}};
  model.y = {0, 0};
  load(model);
  EXPECT_EQ(solve(), Outcome::infeasible);
  model.sigma = 5;
  load(model);
  expect_solution({0}, {6, -6});
  expect_near(bench->iterate.elastic, {1, -1});
}

// On the row x1 = 1, M = x1^2 / 2 + (x2 - 3)^2 / 2 + x2^2 / 2 + x2^4 / 4, which is least at x2 = 1.
TEST_P(Contract, AccountsForTheDeparture) {
  load({.objective = distance_from({0, 3}),
        .start = {0, 0},
        .rows = {{{1, 0}, 1, 1, {0, 1}}},
        .y = {-1},
        .rho = 2,
        .sigma = 100});
  expect_solution({1, 1}, {1});
}

TEST_P(Contract, KeepsMultipliersWithinSigmaOfTheWeights) {
  for (const double sigma : {0.0, 0.1, 1.0, 1000.0}) {
    for (const double rho : {0.5, 100.0}) {
      SCOPED_TRACE("sigma " + std::to_string(sigma) + ", rho " + std::to_string(rho));
      load({.objective = distance_from({3, -2, 1}),
            .start = {0.5, 0.5, 0.5},
            .lower = {0, -1, -infinity},
            .rows = {{{1, 1, 1}, 1, 1, {1, 1, 0}}, {{1, -1, 0}, -infinity, 0.5, {0, 2, 1}}, {{1, 0, 1}, -1, 2}},
            .y = {-0.5, -1},
            .rho = rho,
            .sigma = sigma});
      expect_solution({});
      expect_near(bench->iterate.multipliers, bench->weights(), sigma + 1e-7);
    }
  }
}

TEST_P(Contract, PlacesWithoutEvaluatingAndIgnoresElasticRows) {
  load({.objective = distance_from({0, 0}),
        .start = {0, 0},
        .lower = {0, 0},
        .rows = {{{1, 1}, -infinity, -1}, {{1, 2}, 4, 4}},
        .y = {0},
        .sigma = 1});
  EXPECT_EQ(subsolver->place(bench->pose(Start::cold), bench->iterate).outcome, Outcome::solved);
  EXPECT_TRUE(bench->evaluated.empty());
  EXPECT_GE(std::ranges::min(bench->iterate.x), 0);
  expect_solution({});
}

TEST_P(Contract, ReturnsTheIterateAtWhichTheStopTestHeld) {
  int calls = 0;
  Numbers last;
  load({.objective = rosenbrock(), .start = {-1.2, 1}}).stop_test = [&](const Iterate& iterate) {
    last = iterate.x;
    return ++calls == 3;
  };
  EXPECT_EQ(solve(), Outcome::stopped);
  EXPECT_EQ(calls, 3);
  EXPECT_EQ(bench->iterate.x, last);
}

TEST_P(Contract, YieldsWhenTimeRunsOut) {
  load({.objective = rosenbrock(), .start = {-1.2, 1}}).is_out_of_time = true;
  EXPECT_EQ(solve(), Outcome::stopped);
  EXPECT_LE(bench->evaluated.size(), 3U);
}

TEST_P(Contract, LetsExceptionsThrough) {
  load({.objective = [](const Numbers&) -> std::optional<Expansion> { throw std::domain_error("x"); }, .start = {1}});
  EXPECT_THROW(solve(), std::domain_error);
}

TEST_P(Contract, RestartsHotAtASolutionWithoutMoving) {
  const Planted planted = planted_problem(1, 12, 6, 3);
  load(planted.model);
  expect_solution({});
  int moves = 0;
  bench->stop_test = [&](const Iterate&) { return ++moves < 0; };
  expect_solution({}, {}, Start::hot);
  EXPECT_LE(moves, 1);
}

TEST_P(Contract, FollowsChangesOfTheRowsAndBounds) {
  load(one_elastic_row(100));
  expect_solution({1, 1}, {1});
  bench->model.rows[0] = {{0, 2}, 6, 6, {0, 0}};
  expect_solution({0, 3}, {1.5}, Start::hot);
  bench->model.lower[0] = bench->iterate.x[0] = 2;
  bench->model.rows[0].lower = -infinity;
  expect_solution({2, 0}, {0}, Start::warm);
}

TEST_P(Contract, StepsReturnTheAcceptedPointAndConverge) {
  Numbers accepted;
  load(one_elastic_row(1000)).verdict = [&](const Numbers& x) {
    accepted = x;
    return Verdict::accept;
  };
  for (int major = 0; major < 20; ++major) {
    const Start start = major == 0 ? Start::cold : Start::hot;
    ASSERT_EQ(subsolver->step(bench->pose(start), bench->iterate).outcome, Outcome::stopped);
    ASSERT_EQ(bench->iterate.x, accepted);
    bench->model.start = accepted;
    bench->model.y = bench->iterate.multipliers;
  }
  expect_near(accepted, {1, 1});
  expect_near(bench->model.y, {1});
}

TEST_P(Contract, StepsShortenUntilAcceptedOrAbandoned) {
  load(one_elastic_row(1000)).verdict = [](const Numbers& x) {
    return std::hypot(x[0] - 3, x[1] + 2) < 0.05 ? Verdict::accept : Verdict::shorten;
  };
  ASSERT_EQ(subsolver->step(bench->pose(Start::cold), bench->iterate).outcome, Outcome::stopped);
  EXPECT_EQ(bench->verdict(bench->iterate.x), Verdict::accept);
  EXPECT_NE(bench->iterate.x, bench->model.start);

  int trials = 0;
  load(one_elastic_row(1000)).verdict = [&](const Numbers&) { return ++trials, Verdict::abandon; };
  EXPECT_NE(subsolver->step(bench->pose(Start::cold), bench->iterate).outcome, Outcome::stopped);
  EXPECT_EQ(trials, 1);
}

TEST_P(Contract, FindsPlantedSolutions) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const int rows = seed % 23;
    const Planted planted = planted_problem(seed, 2 + seed % 17, rows, rows * (seed % 3) / 2);
    load(planted.model);
    expect_solution({});
    expect_near(bench->iterate.x, planted.solution, 1e-3);  // The square root of omega, where a multiplier is 0.
  }
}

TEST_P(Contract, FindsALargerPlantedSolution) {
  const Planted planted = planted_problem(7, 200, 120, 60);
  load(planted.model);
  expect_solution({});
  expect_near(bench->iterate.x, planted.solution, 1e-3);
}

INSTANTIATE_TEST_SUITE_P(Registered, Contract, ::testing::ValuesIn(available_subsolvers()), [](const auto& info) {
  std::string name = info.param.name;
  std::ranges::replace(name, '-', '_');
  return name;
});

}  // namespace
}  // namespace slcl::testing
