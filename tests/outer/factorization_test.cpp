// Whole solves under the options that govern factorizations.
#include "linalg/factorization.hpp"

#include <future>

#include "outer/bundled_models.hpp"
#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

#ifdef HAS_MUMPS
TEST(Factorization, MumpsReachesTheSameSolutions) {
  for (const char* subsolver : {"interior", "active-set"}) {
    for (const auto make : {examples::oscillator_control, examples::power_flow}) {
      const Result mumps = solve_model(make(100), quiet(subsolver).set("factorization", "MUMPS"));
      EXPECT_EQ(mumps.status, Status::optimal);
      EXPECT_NEAR(mumps.objective / solve_model(make(100), quiet(subsolver)).objective, 1.0, 1e-7);
    }
  }
}

TEST(Factorization, ParallelSolvesTakeTurnsInMumps) {
  const auto solve_plate = [] {
    return solve_model(examples::plate_heating(600), quiet("interior").set("factorization", "mumps"));
  };
  const Result alone = solve_plate();
  std::array<std::future<Result>, 4> results;
  for (std::future<Result>& result : results) result = std::async(std::launch::async, solve_plate);
  EXPECT_EQ(alone.status, Status::optimal);
  for (std::future<Result>& result : results) EXPECT_THAT(result.get().x, Pointwise(DoubleNear(1e-9), alone.x));
}
#else
TEST(Factorization, AMissingMumpsIsAnErrorThatNamesIt) {
  EXPECT_THAT(error_from([] { solve_model(examples::electrons(12), quiet().set("factorization", "mumps")); }),
              HasSubstr("backend-mumps"));
}
#endif

struct Unlucky : Subsolver {
  Report solve(const Subproblem& /*problem*/, Iterate& /*iterate*/) override {
    throw FactorizationFailure("MUMPS failed");
  }
};

TEST(FactorizationDeathTest, ALibrarysFailureEndsTheSolveAtTheBestPointAndIsNamed) {
  expect_with_subsolver<Unlucky>([](const Options& options) {
    SketchNlp nlp = parabola();
    const Result result = solve(nlp, options);
    return result.status == Status::stalled && result.message.find("MUMPS failed") != std::string::npos &&
           result.x == nlp.start;
  });
}

TEST(Factorization, ASecondThreadChangesNoBitOfASolve) {
  const Result alone = solve_model(examples::plate_heating(8000), quiet());
  EXPECT_EQ(alone.status, Status::optimal);
  EXPECT_EQ(solve_model(examples::plate_heating(8000), quiet().set("threads", 2)).x, alone.x);
}

TEST(Factorization, SavedMatricesOverwriteNothing) {
  const TemporaryFolder folder;
  folder.write("kkt-000001.mtx", "earlier");
  SketchNlp nlp = parabola();
  solve(nlp, quiet("interior").set("kkt_folder", folder.path()));
  EXPECT_EQ(folder.read("kkt-000001.mtx"), "earlier");
  EXPECT_THAT(folder.read("kkt-000002.mtx"),
              testing::StartsWith("%%MatrixMarket matrix coordinate real symmetric\n3 3 6\n1 1 1\n"));
  EXPECT_THAT(error_from([&] { solve(nlp, quiet("interior").set("kkt_folder", folder.path("none"))); }),
              HasSubstr("No such file"));
}

// Beside this row a dual regularization of 1e-14 outweighs the curvature, and would stall after 10,000 steps.
TEST(Factorization, ALargeMultiplierDoesNotMakeNewtonCreep) {
  LambdaNlp nlp({-1.5, -0.5}, {zero}, [](const Numbers& x) -> Numbers {
    return {1e3 * (x[0] + x[1]), 1e-7 * (square(x[0]) + square(x[1]) - 2.0)};
  });
  const Result result = solve(nlp, quiet("interior").set("nlp_scaling_method", "none"));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.lambda[0], 5e9, 1e3);
  EXPECT_LE(result.counts.minors, 100);
}

}  // namespace
}  // namespace slcl::test
