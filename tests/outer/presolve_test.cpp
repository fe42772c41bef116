// What presolve removes comes back in the user's own rows.
#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

class Presolved : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(Presolved);

/// Row 0 fixes x0. Row 1 then bounds x1, rows 2 and 3 are parallel, and row 4 is left empty.
LambdaNlp habits() {
  return LambdaNlp({0, 0, 0, 0}, {{2, 2}, {-infinity, 3}, {-infinity, 9}, {-4, infinity}, {-infinity, 7}},
                   [](const Numbers& x) -> Numbers {
                     return {x[0] + square(x[1] - 5) + square(x[2] - 3) + square(x[3] - 3),
                             2 * x[0],
                             x[0] + 2 * x[1],
                             x[2] + x[3],
                             -2 * x[2] - 2 * x[3],
                             3 * x[0]};
                   })
      .with_linear({0, 1, 2, 3, 4});
}

TEST_P(Presolved, MultipliersGoBackToTheirRows) {
  LambdaNlp nlp = habits();
  const Result result = solve(nlp, options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), {1, 1, 1, 1}));
  EXPECT_THAT(result.g, Pointwise(DoubleNear(1e-6), {2, 3, 2, -4, 3}));
  EXPECT_THAT(result.lambda, Pointwise(DoubleNear(1e-6), {-2.5, 4.0, 0.0, -2.0, 0.0}));
  EXPECT_THAT(result.z_lower, testing::Each(0.0));
  EXPECT_THAT(result.z_upper, testing::Each(0.0));
  EXPECT_EQ(nlp.steps.back().lambda, result.lambda);
}

TEST_P(Presolved, TheObjectiveIsEvaluatedOnlyWithinRowsThatAreBounds) {
  LambdaNlp nlp({-5}, {{1, 2}}, [](const Numbers& x) -> Numbers { return {square(x[0]), x[0]}; });
  EXPECT_NEAR(solve(nlp.with_linear({0}), options()).lambda[0], -2, 1e-6);
  for (const std::vector<double>& x : nlp.points) EXPECT_TRUE(x[0] >= 1 && x[0] <= 2) << x[0];
}

TEST(Presolve, IsLoggedInOneLineAndCanBeTurnedOff) {
  LambdaNlp nlp = habits();
  EXPECT_THAT(log_of(nlp, quiet()),
              HasSubstr("Presolve     2 rows made bounds, 1 duplicate row merged, 1 empty row dropped\n"));
  EXPECT_THAT(log_of(nlp, quiet().set("presolve", false)), Not(HasSubstr("Presolve")));
}

TEST(Presolve, FollowsTheBoundsThroughResolves) {
  LambdaNlp nlp = habits();
  Solver solver(quiet());
  for (const double upper : {3.0, 5.0, 20.0, -1.0}) {
    nlp.rows[1].upper = upper;
    EXPECT_NEAR(solver.resolve(nlp).x[1], std::min(5.0, (upper - 1) / 2), 1e-6);
  }
}

TEST(Presolve, SubstitutesTheObjectiveVariableOfCallbacks) {
  SketchNlp nlp;  // Maximize t, with 2 t + (x - 1)^2 = 6.
  nlp.info = {
      .variables = 2, .constraints = 1, .jacobian_entries = dense, .hessian_entries = 1, .sense = Sense::maximize};
  nlp.g_lower = nlp.g_upper = {6.0};
  nlp.start = {4.0, 7.0};
  nlp.hessian_entries = {{0, 0}};
  nlp.f = [](ConstVector x) { return x[1]; };
  nlp.g = [](ConstVector x, Vector g) { g[0] = 2 * x[1] + (x[0] - 1) * (x[0] - 1); };
  nlp.gradient = [](ConstVector, Vector slopes) { slopes[1] = 1; };
  nlp.jacobian = [](ConstVector x, Vector slopes) { std::ranges::copy(std::array{2 * x[0] - 2, 2.0}, slopes.begin()); };
  nlp.hessian = [](ConstVector, double, ConstVector lambda, Vector values) { values[0] = 2 * lambda[0]; };
  const Result result = solve(nlp, quiet());
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-8), {1, 3}));
  EXPECT_NEAR(result.objective, 3, 1e-12);
  EXPECT_EQ(result.g[0], 6);
  EXPECT_EQ(result.lambda[0], 0.5);
  EXPECT_THAT(log_of(nlp, quiet()), HasSubstr("the objective variable substituted"));
}

TEST(Presolve, IsUndoneIfARowThatIsDeclaredLinearIsNot) {
  LambdaNlp nlp({1}, {{-infinity, 4}}, [](const Numbers& x) -> Numbers { return {square(x[0] - 5), square(x[0])}; });
  nlp.with_linear({0});
  const Result result = solve(nlp, quiet());
  EXPECT_TRUE(result.status != Status::optimal || std::abs(result.x[0] - 2) < 1e-6);
  EXPECT_THAT(log_of(nlp, quiet()), HasSubstr("row g[0] is declared linear, but is not"));
  EXPECT_THAT(log_of(nlp, quiet().set("derivative_test", "first-order")),
              HasSubstr("declared linear, but its slope in x[0] changes"));
}

}  // namespace
}  // namespace slcl::test
