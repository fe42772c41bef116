// Answers do not depend on the units that a model comes in.
#include <cmath>
#include <random>

#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

/// Each value of a restated model is the original one times its factor.
struct Units {
  std::vector<double> x;
  std::vector<double> functions;  ///< The objective, then the rows.
};

Interval times(double factor, Interval interval) { return {factor * interval.lower, factor * interval.upper}; }

struct Original {
  std::vector<double> start;
  std::vector<Interval> box;
  std::vector<Interval> rows;
  LambdaNlp::Lambda formula;

  [[nodiscard]] LambdaNlp in(const Units& units) const {
    LambdaNlp nlp(start, rows, [units, original = formula](Numbers x) {
      for (std::size_t j = 0; j < x.size(); ++j) x[j] = x[j] * (1 / units.x[j]);
      Numbers values = original(x);
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = values[i] * units.functions[i];
      return values;
    });
    for (std::size_t j = 0; j < start.size(); ++j) {
      nlp.start[j] *= units.x[j];
      nlp.box[j] = times(units.x[j], box[j]);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) nlp.rows[i] = times(units.functions[1 + i], rows[i]);
    return nlp;
  }
};

class Draws {
 public:
  explicit Draws(unsigned seed) : generator_(seed) {}

  std::vector<double> uniform(int count, double lower, double upper) {
    std::vector<double> values(count);
    for (double& value : values) value = std::uniform_real_distribution(lower, upper)(generator_);
    return values;
  }

  Units units(const Original& model, double decades) {
    Units drawn{uniform(std::ssize(model.start), -decades, decades),
                uniform(1 + std::ssize(model.rows), -decades, decades)};
    for (double& factor : drawn.x) factor = std::pow(10.0, factor);
    for (double& factor : drawn.functions) factor = std::pow(10.0, factor);
    return drawn;
  }

  /// Convex, with a planted solution on a bound, a ball and a plane, and inside another ball.
  Original model_around(const std::vector<double>& solution) {
    const std::vector<double> slopes = uniform(12, -2, 2);
    std::vector<double> lambda = uniform(3, 0.5, 3);
    lambda[1] = 0.0;
    const auto formula = [=](const Numbers& x) {
      Numbers out(4);
      for (int j = 0; j < 4; ++j) {
        const Number d = x[j] - solution[j];
        out[0] = out[0] + square(d) + 0.1 * square(square(d)) + (j == 0 ? 1.0 : 0.0) * d;
        for (int i = 0; i < 3; ++i) {
          out[1 + i] = out[1 + i] + slopes[4 * i + j] * d + (i < 2 ? 0.5 : 0.0) * square(d);
          out[0] = out[0] - lambda[i] * slopes[4 * i + j] * d;
        }
      }
      return out;
    };
    return {uniform(4, -5, 5), {{solution[0], infinity}, {}, {}, {}}, {{-infinity, 0}, {-infinity, 1}, zero}, formula};
  }

 private:
  std::mt19937 generator_;
};

class AnyUnits : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(AnyUnits);

TEST_P(AnyUnits, RandomModelsGiveTheirPlantedSolutionForAboutTheSameWork) {
  Draws draws(11);
  long plain_work = 0;
  long work = 0;
  for (int round = 0; round < 25; ++round) {
    SCOPED_TRACE(round);
    const std::vector<double> solution = draws.uniform(4, -2, 2);
    const Original model = draws.model_around(solution);
    LambdaNlp plain = model.in(draws.units(model, 0));
    plain_work += solve(plain, options()).counts.f;

    const Units units = draws.units(model, 8);
    LambdaNlp restated = model.in(units);
    const Result result = solve(restated, options());
    work += result.counts.f;
    ASSERT_EQ(result.status, Status::optimal);
    for (int j = 0; j < 4; ++j) EXPECT_NEAR(result.x[j] / units.x[j], solution[j], 1e-5);
  }
  EXPECT_LT(work, 2 * plain_work);
}

TEST_P(AnyUnits, ABudgetInDollarsIsNotOptimalAtItsStart) {
  LambdaNlp nlp({2.5e8, 2.5e8}, {{5e8, 5e8}}, [](const Numbers& x) -> Numbers {
    return {-0.1 * log(1 + 1e-8 * x[0]) - 0.3 * log(1 + 1e-8 * x[1]), x[0] + x[1]};
  });
  const Result result = solve(nlp.within({not_negative, not_negative}).with_linear({0}), options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[0], 0.75e8, 1e3);  // Where 1 + x1 / 1e8 is three times 1 + x0 / 1e8.
}

TEST_P(AnyUnits, ARowWhoseTermsAreAllTinyIsStillMet) {
  LambdaNlp nlp({1e-7, 1e-7}, {{1e-14, 1e-14}, {-1e-6, -1e-6}}, [](const Numbers& x) -> Numbers {
    return {0 * x[0], x[0] * x[1], x[0] - x[1]};
  });
  const Result result = solve(nlp.within({not_negative, not_negative}), options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[0] / (0.5 * (std::sqrt(1.04e-12) - 1e-6)), 1.0, 1e-5);
}

TEST(Units, AStartWithNoValueAndNoSlopeIsSizedByItsCurvature) {
  const Original model{{0, 0, 0}, {{}, {}, {}}, {}, [](const Numbers& x) -> Numbers {
                         return {square(x[0]) - 2 * x[0] + square(x[1] - x[0]) + square(x[2] - square(x[1]))};
                       }};
  const Units units{{1e7, 1e-9, 1e5}, {1e-6}};
  LambdaNlp nlp = model.in(units);
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  for (int j = 0; j < 3; ++j) EXPECT_NEAR(result.x[j] / units.x[j], 1.0, 1e-6);
  EXPECT_LT(result.counts.f, 30);
}

// The share of the second species is exp(-22), and its gradient is far from 0 at any other tiny value.
TEST(Units, ATraceSpeciesIsResolvedAndNotLeftOnItsBound) {
  LambdaNlp nlp({0.1, 0.1}, {{1, 1}}, [](const Numbers& x) -> Numbers {
    return {x[0] * log(x[0]) + x[1] * (22 + log(x[1])), x[0] + x[1]};
  });
  const Result result = solve(nlp.within({{1e-40, infinity}, {1e-40, infinity}}).with_linear({0}), quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[1] / std::exp(-22.0), 1.0, 1e-3);
}

// The residuals are orthogonal to the line and the parabola, so the coefficients are those of the data.
TEST(Units, AFitThatHasConvergedToRoundingIsOptimalWhateverItsGradient) {
  LambdaNlp nlp({1, 1}, {}, [](const Numbers& x) -> Numbers {
    Number sum;
    for (const auto& [t, residual] : {std::pair(1e4, 3.0), {2e4, -3.0}, {3e4, 1.0}}) {
      sum = sum + square(x[0] * t + x[1] * (t * t) - (t / 3 + t * t / 7 + 100 * residual));
    }
    return {sum};
  });
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-9), {1.0 / 3, 1.0 / 7}));
}

TEST_P(AnyUnits, ANarrowBoxFarFromZeroIsCrossed) {
  LambdaNlp nlp({1}, {}, [](const Numbers& x) -> Numbers { return {square(x[0] - 2)}; });
  const Result result = solve(nlp.within({{1 - 1e-8, 1 + 1e-8}}), options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[0], 1 + 1e-8, 1e-13);
}

TEST(Units, AWarmStartIsNotOptimalJustBecauseTheObjectiveIsTiny) {
  double factor = 1.0;
  double centre = 1.0;
  const auto formula = [&](const Numbers& x) -> Numbers { return {factor * (1 + square(x[0] - centre))}; };
  LambdaNlp first({0.5}, {}, formula);
  Solver solver(quiet());
  EXPECT_NEAR(solver.solve(first).x[0], 1.0, 1e-8);
  factor = 1e-12;
  centre = 2.0;
  LambdaNlp second({0.5}, {}, formula);
  EXPECT_NEAR(solver.resolve(second).x[0], 2.0, 1e-5);
  EXPECT_NEAR(solve(second, quiet().set("warm_start_init_point", true)).x[0], 2.0, 1e-5);
}

}  // namespace
}  // namespace slcl::test
