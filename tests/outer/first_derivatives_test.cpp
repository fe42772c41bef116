// Large models that give no Hessian.
#include "outer/bundled_models.hpp"
#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

Options without_hessian() { return quiet().set("hessian_approximation", "limited-memory"); }

/// A string under a uniform load, which sags to x[j] = t (1 - t) / 2. Its condition number grows as size^2.
examples::Model loaded_string(int size) {
  examples::Model model;
  for (int j = 0; j <= size; ++j) model.add_variable(0.0);
  model.fix(0, 0.0);
  model.fix(size, 0.0);
  const double h = 1.0 / size;
  for (int j = 0; j < size; ++j) {
    model.add_term(
        examples::objective, [h](auto a, auto b) { return (0.5 / h) * square(b - a) - h * a; }, j, j + 1);
  }
  model.finish();
  return model;
}

TEST(HessianDifferences, TakeOverFromSlowQuasiNewtonSteps) {
  const Result result = solve_model(loaded_string(2000), without_hessian());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[1000], 0.125, 1e-7);
  EXPECT_LE(result.counts.minors, 110);
  EXPECT_LE(result.counts.gradient, 250);
  EXPECT_EQ(result.counts.hessian, 0);
}

TEST(HessianDifferences, CanBeTurnedOff) {
  const Result result =
      solve_model(loaded_string(2000), without_hessian().set("hessian_differences", false).set("max_iter", 300));
  EXPECT_EQ(result.status, Status::iteration_limit);
  EXPECT_LE(result.counts.gradient, result.counts.f);
}

TEST(HessianDifferences, LeaveAResolveItsWarmStart) {
  examples::ModelNlp nlp(loaded_string(2000));
  Solver solver(without_hessian());
  ASSERT_EQ(solver.solve(nlp).status, Status::optimal);
  const Result again = solver.resolve(nlp);
  EXPECT_EQ(again.status, Status::optimal);
  EXPECT_LE(again.counts.minors, 2);
}

// Its rows are exponential, and its objective steep at the start.
TEST(LimitedMemory, TheFirstStepStaysNearTheStart) {
  const Result result = solve_model(examples::chained_rosenbrock(500),
                                    without_hessian().set("hessian_differences", false).set("max_iter", 1));
  const examples::Model model = examples::chained_rosenbrock(500);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(5.0), model.start));
}

}  // namespace
}  // namespace slcl::test
