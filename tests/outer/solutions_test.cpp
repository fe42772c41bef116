// Problems with known solutions and multipliers.
#include <cmath>
#include <random>

#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

void expect_solution(const Result& result, const std::vector<double>& x, const std::vector<double>& lambda) {
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-5), x));
  EXPECT_THAT(result.lambda, Pointwise(DoubleNear(1e-5), lambda));
}

class Solutions : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(Solutions);

TEST_P(Solutions, Hs071WithItsBoundMultiplier) {
  LambdaNlp nlp = hs071();
  const Result result = solve(nlp, options());
  expect_solution(result, hs071_solution, hs071_lambda);
  EXPECT_NEAR(result.objective, hs071_optimum, 1e-6);
  EXPECT_THAT(result.z_lower, Pointwise(DoubleNear(1e-6), {1.08787123, 0.0, 0.0, 0.0}));
}

TEST_P(Solutions, Hs071FromValuesAlone) {
  struct ValuesOnly : LambdaNlp {
    ValuesOnly() : LambdaNlp(hs071()) {}
    Eval eval_grad_f(ConstVector, bool, Vector) override { return Eval::unavailable; }
    Eval eval_jac_g(ConstVector, bool, Vector) override { return Eval::unavailable; }
  } nlp;
  expect_solution(solve(nlp, options()), hs071_solution, hs071_lambda);
}

TEST_P(Solutions, AResolveFollowsChangedBoundsAndKindsOfRow) {
  LambdaNlp nlp({0, 0}, {{-infinity, 2}}, [](const Numbers& x) -> Numbers {
    return {square(x[0] - 2) + square(x[1] - 2), square(x[0]) + square(x[1])};
  });
  Solver solver(options());
  expect_solution(solver.resolve(nlp), {1, 1}, {1});
  nlp.rows[0] = {-infinity, 32};
  expect_solution(solver.resolve(nlp), {2, 2}, {0});
  nlp.rows[0] = {32, 32};
  expect_solution(solver.resolve(nlp), {4, 4}, {-0.5});
  nlp.rows[0] = {-infinity, 1};
  nlp.box[0] = {0, 0};
  expect_solution(solver.resolve(nlp), {0, 1}, {1});
}

TEST_P(Solutions, Hs007) {
  LambdaNlp nlp({2, 2}, {{4, 4}}, [](const Numbers& x) -> Numbers {
    return {log(1 + square(x[0])) - x[1], square(1 + square(x[0])) + square(x[1])};
  });
  expect_solution(solve(nlp, options()), {0, std::sqrt(3.0)}, {0.5 / std::sqrt(3.0)});
}

TEST_P(Solutions, Hs039) {
  LambdaNlp nlp({2, 2, 2, 2}, {zero, zero}, [](const Numbers& x) -> Numbers {
    return {-1 * x[0], x[1] - x[0] * square(x[0]) - square(x[2]), square(x[0]) - x[1] - square(x[3])};
  });
  expect_solution(solve(nlp, options()), {1, 1, 0, 0}, {-1, -1});
}

TEST_P(Solutions, RosenSuzuki) {
  LambdaNlp nlp({0, 0, 0, 0}, {{-infinity, 8}, {-infinity, 10}, {-infinity, 5}}, [](const Numbers& x) -> Numbers {
    const Number all = square(x[0]) + square(x[1]) + square(x[2]) + square(x[3]);
    return {all + square(x[2]) - 5 * x[0] - 5 * x[1] - 21 * x[2] + 7 * x[3], all + x[0] - x[1] + x[2] - x[3],
            all + square(x[1]) + square(x[3]) - x[0] - x[3],
            all + square(x[0]) - square(x[3]) + 2 * x[0] - x[1] - x[3]};
  });
  expect_solution(solve(nlp, options()), {0, 1, 2, -1}, {1, 0, 2});
}

TEST_P(Solutions, AMaximumWithARangeAFixedVariableAndAFreeRow) {
  LambdaNlp nlp({1.2, 0.3, 0}, {{1, 2}, {}}, [](const Numbers& x) -> Numbers {
    return {x[2] * (x[0] + x[1]), square(x[0]) + square(x[1]), x[0] * x[2]};
  });
  nlp.sense = Sense::maximize;
  const Result result = solve(nlp.within({{}, {}, {3, 3}}), options());
  expect_solution(result, {1, 1, 3}, {1.5, 0});
  EXPECT_NEAR(result.objective, 6.0, 1e-7);
  EXPECT_NEAR(result.g[1], 3.0, 1e-6);
  EXPECT_NEAR(result.z_upper[2], 2.0, 1e-6);
}

TEST_P(Solutions, BadScalesLeaveTheAnswerInTheUsersUnits) {
  for (const double scale : {1e-9, 1e9}) {
    LambdaNlp nlp({-2, 0.5}, {zero}, [scale](const Numbers& x) -> Numbers {
      return {scale * (x[0] + x[1]), (1 / scale) * (square(x[0]) + square(x[1]) - 2)};
    });
    const Result result = solve(nlp, options());
    EXPECT_EQ(result.status, Status::optimal) << scale;
    EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), {-1, -1})) << scale;
    EXPECT_NEAR(result.lambda[0] / (scale * scale), 0.5, 1e-6) << scale;
  }
}

// Convex, so the planted KKT point is the only solution: two active balls, a slack one, a plane and an active bound.
TEST_P(Solutions, RandomProblemsAroundAKnownKktPoint) {
  std::mt19937 generator(7);
  const auto draw = [&](int count, double lower, double upper) {
    std::vector<double> values(count);
    for (double& value : values) value = std::uniform_real_distribution(lower, upper)(generator);
    return values;
  };
  for (int round = 0; round < 20; ++round) {
    const std::vector<double> solution = draw(5, -2, 2);
    const std::vector<double> slopes = draw(20, -2, 2);
    std::vector<double> lambda = draw(4, 0.5, 3);
    lambda[2] = 0.0;
    LambdaNlp nlp(draw(5, -5, 5), {{-infinity, 0}, {-infinity, 0}, {-infinity, 1}, zero}, [&](const Numbers& x) {
      Numbers out(5);
      for (int j = 0; j < 5; ++j) {
        const Number d = x[j] - solution[j];
        out[0] = out[0] + square(d) + 0.1 * square(square(d)) + (j == 0 ? 1.0 : 0.0) * d;
        for (int i = 0; i < 4; ++i) {
          out[1 + i] = out[1 + i] + slopes[5 * i + j] * d + (i < 3 ? 0.5 : 0.0) * square(d);
          out[0] = out[0] - lambda[i] * slopes[5 * i + j] * d;
        }
      }
      return out;
    });
    nlp.box[0].lower = solution[0];
    SCOPED_TRACE(round);
    expect_solution(solve(nlp.with_linear({3}), options()), solution, lambda);
  }
}

}  // namespace
}  // namespace slcl::test
