// The published iteration on its own, on the kinds of model that it finds hard.
#include <cmath>

#include "outer/bundled_models.hpp"
#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

class Alone : public EverySubsolver {
 protected:
  static Result solve_alone(LambdaNlp& nlp) { return solve(nlp, options().set("accelerate", false)); }
};
RUN_ON_EVERY_SUBSOLVER(Alone);

// The subproblems are not convex, and their elastics are far from 0.
TEST_P(Alone, FindsTheLargestBoxInAnEllipsoid) {
  LambdaNlp nlp({1, 1, 1}, {{-infinity, 48}}, [](const Numbers& x) -> Numbers {
    return {-1.0 * x[0] * x[1] * x[2], square(x[0]) + 2 * square(x[1]) + 4 * square(x[2])};
  });
  const Result result = solve_alone(nlp);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, -16 * std::sqrt(2.0), 1e-6);
  EXPECT_LE(result.counts.minors, 300);
}

// At the origin the row has no slope, so no rho leads away from it.
TEST_P(Alone, GoesBackFromWhereAWeakPenaltyLetTheObjectiveLead) {
  LambdaNlp nlp({2, 2, 2}, {{1, infinity}}, [](const Numbers& x) -> Numbers {
    return {1000 * (square(x[0]) + square(x[1]) + square(x[2])), square(x[0] * x[1] * x[2])};
  });
  const Result result = solve(nlp, options().set("accelerate", false).set("nlp_scaling_method", "none"));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, 3000.0, 1e-3);
}

TEST_P(Alone, LeavesAMaximumOfTheViolation) {
  LambdaNlp nlp({0, 0}, {{1, 1}}, [](const Numbers& x) -> Numbers {
    return {square(x[0]) + 2 * square(x[1]), square(x[0]) + square(x[1])};
  });
  const Result result = solve_alone(nlp);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, 1.0, 1e-6);
}

// The violation is below every eta that a rejection sets, so rejected and accepted majors alternate.
TEST_P(Alone, FindsASlightContradiction) {
  LambdaNlp nlp({2}, {{1, 1}, {1.01, 1.01}}, [](const Numbers& x) -> Numbers {
    return {x[0], square(x[0]), square(x[0])};
  });
  const Result result = solve_alone(nlp);
  EXPECT_EQ(result.status, Status::locally_infeasible);
  EXPECT_NEAR(square(result.x[0]), 1.005, 1e-5);
}

TEST_P(Alone, TellsAnUnboundedSubproblemFromAnUnboundedModel) {
  const auto formula = [](const Numbers& x) -> Numbers { return {-1.0 * square(square(square(x[0]))), square(x[0])}; };
  LambdaNlp bounded({3}, {{-infinity, 1}}, formula);
  EXPECT_EQ(solve_alone(bounded).status, Status::optimal);
  LambdaNlp endless({3}, {{1, infinity}}, formula);
  EXPECT_EQ(solve_alone(endless).status, Status::unbounded);
}

TEST(AloneOnSparseModels, TheBarrierMethodReachesTheDefaultsSolution) {
  for (const auto make : {examples::oscillator_control, examples::hanging_chain, examples::power_flow}) {
    const Result result = solve_model(make(900), quiet("interior").set("accelerate", false));
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective / solve_model(make(900), quiet()).objective, 1.0, 1e-5);
    EXPECT_LE(result.counts.minors, 150);
  }
}

// Descent alone takes over twice the evaluations.
TEST(AloneOnFirstDerivatives, LeapsAlongACurvedValley) {
  for (const char* subsolver : {"sqp", "reduced-gradient"}) {
    LambdaNlp nlp({0, 0}, {},
                  [](const Numbers& x) -> Numbers { return {1e6 * square(x[1] - square(x[0])) + square(x[0] - 30)}; });
    const Result result = solve(nlp, quiet(subsolver).set("accelerate", false));
    EXPECT_NEAR(result.x[0], 30.0, 1e-4) << subsolver;
    EXPECT_LE(result.counts.f, 2500) << subsolver;
  }
}

}  // namespace
}  // namespace slcl::test
