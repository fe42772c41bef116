// Models that have no regular solution, and solves that are cut short.
#include <cmath>

#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

using Blame = Culprit::Kind;
using testing::ElementsAre;
using testing::Pair;

std::vector<std::pair<Blame, int>> culprits_of(const Result& result) {
  std::vector<std::pair<Blame, int>> found;
  for (const Culprit& culprit : result.culprits) found.emplace_back(culprit.kind, culprit.index);
  return found;
}

class Statuses : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(Statuses);

TEST_P(Statuses, ConflictingLinearRowsAreProvedInfeasibleAndNamedWithTheirBound) {
  LambdaNlp nlp({0, 0, 0}, {{-infinity, 9}, {5, infinity}, {-infinity, 2}, {-5, 5}}, [](const Numbers& x) -> Numbers {
    return {square(x[2]), square(x[2]), x[0] + x[1], 2 * x[1], x[2]};
  });
  const Result result = solve(nlp.within({{0, 1}, {}, {}}).with_linear({1, 2, 3}), options().set("presolve", false));
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_NEAR(result.x[0], 1.0, 1e-6);
  EXPECT_NEAR(result.x[1], 1.6, 1e-6);  // The least of (x - 4)^2 + (2 x - 2)^2.
  EXPECT_THAT(culprits_of(result),
              ElementsAre(Pair(Blame::violated_row, 1), Pair(Blame::violated_row, 2), Pair(Blame::upper_bound, 0)));
  EXPECT_NEAR(result.culprits[0].amount, 2.4, 1e-6);
  EXPECT_DOUBLE_EQ(result.objective, result.x[2] * result.x[2]);

  const Result presolved = solve(nlp, options());  // Row 2 has become a bound, so it holds.
  EXPECT_EQ(presolved.status, Status::infeasible);
  EXPECT_THAT(culprits_of(presolved),
              ElementsAre(Pair(Blame::violated_row, 1), Pair(Blame::conflicting_row, 2), Pair(Blame::upper_bound, 0)));
  EXPECT_NEAR(presolved.culprits[0].amount, 3.0, 1e-6);
}

TEST_P(Statuses, ADiscOutOfReachOfALinearRowIsLocallyInfeasible) {
  LambdaNlp nlp({3, 0}, {{-infinity, 1}, {4, infinity}}, [](const Numbers& x) -> Numbers {
    return {x[0], square(x[0]) + square(x[1]), x[0] + x[1]};
  });
  const Result result = solve(nlp.with_linear({1}), options());
  EXPECT_EQ(result.status, Status::locally_infeasible);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-5), {2, 2}));
  EXPECT_THAT(culprits_of(result), ElementsAre(Pair(Blame::violated_row, 0), Pair(Blame::conflicting_row, 1)));
}

// The violation is least all along a circle, on which the third row's barrier keeps pulling.
TEST_P(Statuses, AValleyOfLeastViolationIsLocallyInfeasible) {
  LambdaNlp nlp({3, 1, 0}, {{-infinity, 1}, {2, infinity}, {-infinity, 50}}, [](const Numbers& x) -> Numbers {
    const Number radius = square(x[0]) + 2 * square(x[1]) + square(x[2]);
    return {x[0], radius, radius, exp(x[0]) + square(x[1] - x[2])};
  });
  const Result result = solve(nlp, options());
  EXPECT_EQ(result.status, Status::locally_infeasible);
  EXPECT_NEAR(result.g[0], 1.5, 1e-5);
}

TEST_P(Statuses, AnUnboundedModelNamesTheVariableThatRunsAway) {
  LambdaNlp nlp({1, 1, 0}, {{2, 2}}, [](const Numbers& x) -> Numbers {
    return {square(x[0] - 1) - x[2], square(x[0]) + square(x[1])};
  });
  const Result result = solve(nlp, options());
  EXPECT_EQ(result.status, Status::unbounded);
  EXPECT_THAT(culprits_of(result), ElementsAre(Pair(Blame::runaway_variable, 2)));
}

TEST_P(Statuses, ACuspIsNotCalledOptimal) {
  LambdaNlp nlp({0, 0.5}, {not_negative}, [](const Numbers& x) -> Numbers {
    return {square(x[0] - 2) + square(x[1]), (1 - x[0]) * square(1 - x[0]) - x[1]};
  });
  const Result result = solve(nlp.within({not_negative, not_negative}), options());
  EXPECT_EQ(result.status, Status::no_multipliers);
  EXPECT_NEAR(result.x[0], 1.0, std::cbrt(1e-8));  // As far as constr_viol_tol reaches past the tip.
}

TEST_P(Statuses, RedundantRowsAreNoObstacle) {
  LambdaNlp nlp({-2, 0.5}, {zero, zero, zero}, [](const Numbers& x) -> Numbers {
    const Number circle = square(x[0]) + square(x[1]) - 2;
    return {x[0] + x[1], circle, 3 * circle, circle * (1 + square(x[0]))};
  });
  const Result result = solve(nlp, options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), {-1, -1}));
}

TEST_P(Statuses, ASaddleOfTheViolationIsLeft) {
  LambdaNlp nlp({0, 0}, {{1, 1}}, [](const Numbers& x) -> Numbers {
    return {square(x[0]) + square(x[1]), square(x[1]) - square(x[0])};
  });
  const Result result = solve(nlp, options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, 1.0, 1e-7);
}

TEST_P(Statuses, AStartOnAPlateauIsLeft) {
  LambdaNlp nlp({0, 0, 0}, {}, [](const Numbers& x) -> Numbers { return {2 - x[0] * x[1] * x[2]}; });
  EXPECT_NEAR(solve(nlp.within({{0, 1}, {0, 2}, {0, 3}}), options()).objective, -4.0, 1e-6);
}

TEST_P(Statuses, ASteepSlopeAtABoundDoesNotExcuseAnotherVariable) {
  LambdaNlp nlp({0, 0.9}, {}, [](const Numbers& x) -> Numbers { return {1e12 * x[0] + square(x[1] - 1)}; });
  const Result result = solve(nlp.within({not_negative, {}}), options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[1], 1.0, 1e-7);
}

TEST_P(Statuses, AnObjectiveDefinedOnlyFarAwayOnTheRowsIsFound) {
  LambdaNlp nlp({0}, {{1e6, infinity}}, [](const Numbers& x) -> Numbers { return {sqrt(x[0] - 9e5), x[0]}; });
  const Result result = solve(nlp.with_linear({0}), options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, std::sqrt(1e5), 1e-3);
}

TEST_P(Statuses, AnIterationLimitReturnsTheBestPointWithItsOwnValues) {
  LambdaNlp nlp({-1.2, 1}, {},
                [](const Numbers& x) -> Numbers { return {square(1 - x[0]) + 100 * square(x[1] - square(x[0]))}; });
  const Result result = solve(nlp, options().set("max_iter", 3));
  EXPECT_EQ(result.status, Status::iteration_limit);
  EXPECT_EQ(result.counts.minors, 3);
  EXPECT_LT(result.objective, 24.2);
  EXPECT_DOUBLE_EQ(result.objective, square(1 - result.x[0]) + 100 * square(result.x[1] - square(result.x[0])));
}

TEST_P(Statuses, ATimeLimitEndsTheSolve) {
  for (const char* limit : {"max_cpu_time", "max_wall_time"}) {
    LambdaNlp nlp = hs071();
    const Result result = solve(nlp, options().set(limit, 1e-9));
    EXPECT_EQ(result.status, Status::time_limit);
    EXPECT_EQ(result.x, nlp.start);
  }
}

TEST(SecondDerivatives, LeaveASaddleAMaximumAndACornerOfTheObjective) {
  for (const char* subsolver : {"interior", "active-set"}) {
    SCOPED_TRACE(subsolver);
    LambdaNlp saddle({1, 0}, {}, [](const Numbers& x) -> Numbers { return {square(x[0]) + square(square(x[1]) - 1)}; });
    EXPECT_NEAR(solve(saddle, quiet(subsolver)).objective, 0.0, 1e-10);
    LambdaNlp top({1, 0}, {{1, 1}}, [](const Numbers& x) -> Numbers { return {x[0], square(x[0]) + square(x[1])}; });
    EXPECT_NEAR(solve(top, quiet(subsolver)).objective, -1.0, 1e-7);
    LambdaNlp corner({0, 0}, {}, [](const Numbers& x) -> Numbers { return {-1 * x[0] * x[1]}; });
    EXPECT_NEAR(solve(corner.within({{0, 1}, {0, 2}}), quiet(subsolver)).objective, -2.0, 1e-7);
  }
}

TEST(SecondDerivatives, ALimitOnTheWayOffASaddleDoesNotMakeItOptimal) {
  LambdaNlp top({1, 0}, {{1, 1}}, [](const Numbers& x) -> Numbers { return {x[0], square(x[0]) + square(x[1])}; });
  EXPECT_EQ(solve(top, quiet("active-set").set("max_iter", 2)).status, Status::iteration_limit);
}

// The bumps make thousands of short steps, some of which land where the slope all but vanishes.
TEST(Restarts, AFlatSpotOnTheWayDownIsNotNearlyOptimal) {
  LambdaNlp nlp({-500, -700}, {}, [](const Numbers& x) -> Numbers {
    const Number bumps = 0.3 * square(sin(7 * x[0]) * cos(7 * x[1]));
    return {log(1 + bumps + sqrt(0.01 + square(x[0] - x[1])) + sqrt(0.01 + square(x[0])))};
  });
  EXPECT_NEAR(solve(nlp, quiet()).objective, std::log(1.2), 1e-7);
}

TEST(SecondDerivatives, MayBeUndefinedAtTheStart) {
  SketchNlp nlp = parabola();
  nlp.hessian = [exact = nlp.hessian](ConstVector x, double factor, ConstVector lambda, Vector values) {
    exact(x, factor, lambda, values);
    if (x[0] == 1.0) values[0] = infinity;
  };
  EXPECT_NEAR(solve(nlp, quiet("interior").set("accelerate", false)).x[0], parabola_x0, 1e-7);
}

TEST(SecondDerivatives, AreAskedForInPlainWords) {
  LambdaNlp nlp = hs071();
  const Options without = quiet().set("hessian_approximation", "limited-memory");
  EXPECT_THAT(error_from([&] { solve(nlp, Options(without).set("subsolver", "active-set")); }),
              HasSubstr("active-set needs second derivatives"));
  EXPECT_THAT(log_of(nlp, without), HasSubstr("with first derivatives only"));
  EXPECT_EQ(solve(nlp, without).counts.hessian, 0);
}

struct Quitter : Subsolver {
  Report solve(const Subproblem& /*problem*/, Iterate& /*iterate*/) override { return {}; }
};

// In a child process, as a subsolver cannot be taken out of the registry again.
TEST(AutoDeathTest, GoesOnWithAnotherSubsolverWhenTheFirstStalls) {
  const auto solves_after_quitter = [] {
    register_subsolver({.name = "quitter",
                        .summary = "Gives up",
                        .suitability =
                            [](const Traits&) {
                              return Suitability{1000.0, "it boasts"};
                            },
                        .create = [](const Traits&, const Options&) { return std::make_unique<Quitter>(); }});
    LambdaNlp nlp = hs071();
    const Result result = solve(nlp, quiet());
    return result.status == Status::optimal && result.subsolver != "quitter" &&
           log_of(nlp, quiet()).find("quitter, with first derivatives only: it boasts") != std::string::npos;
  };
  EXPECT_EXIT(std::_Exit(solves_after_quitter() ? 0 : 1), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace slcl::test
