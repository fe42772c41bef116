// Each status needs its evidence, behind callbacks too.
#include <cmath>
#include <numeric>

#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

class Evidence : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(Evidence);

TEST_P(Evidence, AnInflectionThatTheStepsCreepTowardIsPassed) {
  LambdaNlp nlp({1}, {},
                [](const Numbers& x) -> Numbers { return {x[0] * square(x[0]) + 0.25 * square(square(x[0]))}; });
  EXPECT_NEAR(solve(nlp, options()).x[0], -3, 1e-6);
}

TEST_P(Evidence, ABoundExcludesUnboundedHoweverFarItIs) {
  LambdaNlp steep({1}, {}, [](const Numbers& x) -> Numbers { return {-1 * exp(x[0])}; });
  LambdaNlp wide({1, 1}, {{-infinity, 1e12}}, [](const Numbers& x) -> Numbers {
    return {-2 * x[0] - x[1], x[0] + x[1]};
  });
  const Result high = solve(steep.within({{0, 200}}), options());
  const Result far = solve(wide.within({{0, 1e9}, not_negative}).with_linear({0}), options());
  EXPECT_EQ(high.status, Status::optimal);
  EXPECT_NEAR(high.x[0], 200, 1e-5);
  EXPECT_EQ(far.status, Status::optimal);
  EXPECT_NEAR(far.objective, -1.001e12, 1e6);
  EXPECT_EQ(solve(steep.within({not_negative}), options()).status, Status::unbounded);
}

TEST_P(Evidence, ALimitDoesNotUndoASolution) {
  LambdaNlp nlp = hs071();
  const long minors = solve(nlp, options()).counts.minors;
  EXPECT_EQ(solve(nlp, options().set("max_iter", minors)).status, Status::optimal);
}

TEST(Claims, AcceptableTolDoesNotLoosenFeasibility) {
  LambdaNlp nlp({1}, {{-infinity, -1e-3}}, [](const Numbers& x) -> Numbers { return {0 * x[0], square(x[0])}; });
  Options options = quiet().set("acceptable_tol", 1.0);
  EXPECT_EQ(solve(nlp, options).status, Status::locally_infeasible);
  EXPECT_EQ(solve(nlp, options.set("acceptable_constr_viol_tol", 1e-2)).status, Status::nearly_optimal);
}

TEST(Claims, AContradictionThatHoldsEverywhereNeedsOneRun) {
  LambdaNlp nlp({2, 1}, {{-infinity, 1}, {2, infinity}}, [](const Numbers& x) -> Numbers {
    return {x[0], square(x[0]) + exp(x[1]), square(x[0]) + exp(x[1])};
  });
  EXPECT_EQ(solve(nlp, quiet()).status, Status::locally_infeasible);
  EXPECT_EQ(std::ranges::count(nlp.steps, Iteration::Kind::start, &LambdaNlp::Step::kind), 1);
}

TEST(Claims, AStallNamesTheDerivativeThatIsWrong) {
  constexpr int n = 100;
  SketchNlp nlp;
  nlp.info = {.variables = n};
  nlp.start.assign(n, 3.0);
  nlp.f = [](ConstVector x) {
    return std::accumulate(x.begin(), x.end(), 0.0,
                           [](double sum, double entry) { return sum + std::cosh(entry - 1); });
  };
  nlp.gradient = [](ConstVector x, Vector slopes) {
    for (int j = 0; j < n; ++j) slopes[j] = std::sinh(x[j] - 1) * (j == 61 ? -1 : 1);
  };
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::stalled);
  EXPECT_THAT(result.message, HasSubstr("the derivative of the objective with respect to x[61] is"));
}

TEST(Claims, DifferencesResolveAPulseThatIsFarFromTheOrigin) {
  constexpr double epoch = 1.7e9;
  for (const double room : {50.0, infinity}) {
    SketchNlp nlp;
    nlp.info = {.variables = 2};
    nlp.start = {4.0, epoch};
    nlp.x_lower = {0.0, epoch - room};
    nlp.x_upper = {10.0, epoch + room};
    nlp.f = [](ConstVector x) {
      double sum = 0.0;
      for (int t = -40; t <= 40; t += 4) {
        sum += std::pow(
            x[0] * std::exp(-std::pow((epoch + t - x[1]) / 20, 2)) - 5 * std::exp(-std::pow((t - 7) / 20.0, 2)), 2);
      }
      return sum;
    };
    const Result result = solve(nlp, quiet());
    EXPECT_LE(result.status, Status::nearly_optimal) << result.message;
    EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-3), {5.0, epoch + 7}));
  }
}

}  // namespace
}  // namespace slcl::test
