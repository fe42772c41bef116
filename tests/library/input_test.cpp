// Faulty declarations, and models that only a subclass can state.
#include <cmath>

#include "fixtures.hpp"

namespace slcl::test {
namespace {

const double nan = std::nan("");

TEST(FaultyModel, IsRefusedByItsFirstBadEntryBeforeAnyEvaluation) {
  const std::vector<std::pair<std::function<void(SketchNlp&)>, std::string>> faults{
      {[](auto& p) { p.info.variables = -2; }, "the number of variables is -2"},
      {[](auto& p) { p.info.constraints = -1; }, "the number of constraints is -1"},
      {[](auto& p) { p.info.jacobian_entries = -3; }, "the number of Jacobian entries is -3"},
      {[](auto& p) { p.info.hessian_entries = -4; }, "the number of Hessian entries is -4"},
      {[](auto& p) { p.info = {.variables = 100'000, .constraints = 100'000}; }, "10000000000, above the limit"},
      {[](auto& p) {
         p.jacobian_entries = {{1, 1}, {1, 2}};
       },
       "entry 0 is bad: its row is 1, but rows run from 0 to 0; if the indices are one-based"},
      {[](auto& p) { p.info.index_style = IndexStyle::one_based; },
       "its row is 0, but rows run from 1 to 1; if the indices are zero-based"},
      {[](auto& p) { p.jacobian_entries[1].second = 7; }, "the Jacobian's structure: entry 1 is bad: its column is 7"},
      {[](auto& p) { p.hessian_entries[2].first = -1; }, "the Hessian's structure: entry 2 is bad: its row is -1"},
      {[](auto& p) { p.jacobian_entries.pop_back(); }, "entry 1 is bad: its row was never written"},
      {[](auto& p) {
         p.x_lower = {0.0, nan};
       },
       "the bounds of x[1] hold a NaN"},
      {[](auto& p) { p.g_upper = {1.0}; }, "the bounds of g[0] cross: lower 2, upper 1"},
      {[](auto& p) {
         p.x_lower = {infinity, 0.0};
       },
       "the bounds of x[0] admit no finite value"},
      {[](auto& p) {
         p.variable_names = {"a", "flow"}, p.start = {0.0, nan};
       },
       "the value of flow is nan"},
      {[](auto& p) {
         p.x_scale = {1.0, 0.0};
       },
       "positive and finite, but that of x[1] is 0"},
  };
  for (const auto& [spoil, message] : faults) {
    SketchNlp nlp = parabola();
    spoil(nlp);
    const Result result = solve(nlp, quiet());
    EXPECT_EQ(result.status, Status::invalid_problem) << message;
    EXPECT_THAT(result.message, HasSubstr(message));
    EXPECT_TRUE(nlp.points.empty()) << message;
  }
}

TEST(FaultyModel, ADeclaredFunctionMustExist) {
  SketchNlp no_rows = parabola();
  no_rows.g = nullptr;
  EXPECT_THAT(solve(no_rows, quiet()).message, HasSubstr("eval_g is unavailable"));
  SketchNlp no_curvature = parabola();
  no_curvature.hessian = nullptr;
  EXPECT_THAT(solve(no_curvature, quiet("interior")).message, HasSubstr("eval_h is unavailable"));
}

TEST(FaultyModel, AnUndefinedDerivativeIsNamedByFunctionRowAndVariable) {
  SketchNlp nlp = parabola();
  nlp.variable_names = {"speed", "flow"};
  nlp.jacobian = [](ConstVector, Vector values) { values[1] = nan; };
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::evaluation_error);
  EXPECT_THAT(result.message, HasSubstr("row g[0] (eval_jac_g) is undefined with respect to flow"));
}

TEST(Structure, DuplicatesOneBasedIndicesAndTheUpperTriangleChangeNothing) {
  SketchNlp plain = parabola();
  SketchNlp odd = parabola();
  odd.info = {.variables = 2,
              .constraints = 1,
              .jacobian_entries = 3,
              .hessian_entries = 4,
              .index_style = IndexStyle::one_based};
  odd.jacobian_entries = {{1, 1}, {1, 2}, {1, 1}};
  odd.hessian_entries = {{1, 1}, {1, 2}, {2, 2}, {1, 1}};
  odd.jacobian = [](ConstVector x, Vector v) { std::ranges::copy(std::array{x[0], 1.0, x[0]}, v.begin()); };
  odd.hessian = [](ConstVector, double s, ConstVector y, Vector v) {
    std::ranges::copy(std::array{2 * s, s, 2 * s, 2 * y[0]}, v.begin());
  };

  const Result expected = solve(plain, quiet());
  const Result result = solve(odd, quiet());
  EXPECT_NEAR(expected.x[0], parabola_x0, 1e-7);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-12), expected.x));
  EXPECT_EQ(result.counts.minors, expected.counts.minors);
  EXPECT_THAT(log_of(odd, quiet()), Not(HasSubstr("Warning")));
}

TEST(Structure, AHessianWithBothTrianglesGetsAWarning) {
  SketchNlp nlp = parabola();
  nlp.info.hessian_entries = 4;
  nlp.hessian_entries.emplace_back(0, 1);
  EXPECT_THAT(log_of(nlp, quiet()),
              HasSubstr("Warning: the Hessian's structure has both (x[1], x[0]) and (x[0], x[1])"));
}

// The three tricky models that have no .nl file; tests/tricky/models/answers.tsv gives the reasoning.
class TrickyModel : public testing::TestWithParam<std::string> {};

TEST_P(TrickyModel, NoVariables) {
  SketchNlp nlp;
  nlp.info.hessian_entries = 0;
  nlp.f = [](ConstVector) { return 7.0; };
  const Result result = solve(nlp, quiet(GetParam()));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.objective, 7.0);
}

TEST_P(TrickyModel, SqrtWithInfiniteSlopeAtTheSolution) {
  SketchNlp nlp;
  nlp.info = {.variables = 2, .constraints = 1, .hessian_entries = dense};
  nlp.x_lower = {0.0, -infinity};
  nlp.g_lower = {0.5};
  nlp.g_upper = {infinity};
  nlp.start = {1.0, 0.0};
  nlp.linearity = {Linearity::linear};
  nlp.f = [](ConstVector x) { return std::sqrt(x[0]) + (x[1] - 1) * (x[1] - 1); };
  nlp.g = [](ConstVector x, Vector g) { g[0] = x[0] + x[1]; };
  nlp.gradient = [](ConstVector x, Vector v) { v[0] = 0.5 / std::sqrt(x[0]), v[1] = 2 * (x[1] - 1); };
  nlp.jacobian = [](ConstVector, Vector v) { v[0] = v[1] = 1.0; };
  nlp.hessian = [](ConstVector x, double s, ConstVector, Vector v) {
    v[0] = -0.25 * s / std::pow(x[0], 1.5), v[2] = 2 * s;
  };

  const Result result = solve(nlp, quiet(GetParam()));
  EXPECT_THAT(result.status, testing::AnyOf(Status::optimal, Status::nearly_optimal, Status::no_multipliers))
      << result.message;
  EXPECT_NEAR(result.objective, 0.0, 1e-3);
}

TEST_P(TrickyModel, LogUnboundedAtAFinitePoint) {
  SketchNlp nlp;
  nlp.info = {.variables = 1, .constraints = 1, .hessian_entries = dense};
  nlp.g_upper = {infinity};
  nlp.start = {3.1};
  nlp.linearity = {Linearity::linear};
  nlp.f = [](ConstVector x) { return std::log(x[0] - 3); };
  nlp.g = [](ConstVector x, Vector g) { g[0] = x[0] - 3; };
  nlp.gradient = [](ConstVector x, Vector v) { v[0] = 1 / (x[0] - 3); };
  nlp.jacobian = [](ConstVector, Vector v) { v[0] = 1.0; };
  nlp.hessian = [](ConstVector x, double s, ConstVector, Vector v) { v[0] = -s / ((x[0] - 3) * (x[0] - 3)); };

  const Result result = solve(nlp, quiet(GetParam()));
  EXPECT_THAT(result.status, Not(testing::AnyOf(Status::optimal, Status::infeasible, Status::locally_infeasible)))
      << result.message;
  EXPECT_LT(result.objective, std::log(0.1));
}

INSTANTIATE_TEST_SUITE_P(Default, TrickyModel, testing::Values("auto"), test_name);
INSTANTIATE_TEST_SUITE_P(Each, TrickyModel, testing::ValuesIn(subsolver_names()), test_name);

}  // namespace
}  // namespace slcl::test
