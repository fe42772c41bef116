// Models with no derivatives, in odd units or with noise in their values.
#include "derivatives/noise.hpp"

#include <cmath>
#include <random>

#include "fixtures.hpp"
#include "text/text.hpp"

namespace slcl::test {
namespace {

double as_printed(double value) { return std::stod(significant(value, 6)); }
double in_single_precision(double value) { return static_cast<float>(value); }
double unchanged(double value) { return value; }

SketchNlp unconstrained(std::vector<double> start, const std::function<double(ConstVector)>& objective) {
  SketchNlp nlp;
  nlp.info = {.variables = static_cast<int>(start.size())};
  nlp.start = std::move(start);
  nlp.f = objective;
  return nlp;
}

double measured_noise(const std::function<double(double)>& function) {
  SketchNlp nlp = unconstrained({0.7}, {});
  const NlpData data = read_nlp_data(nlp, nlp.get_nlp_info(), false, false);
  NoiseMeter meter(data, 1);
  const auto evaluate = [&](ConstVector x, Vector value) {
    value[0] = function(x[0]);
    return true;
  };
  meter.measure(evaluate, nlp.start, std::vector{function(0.7)}, std::vector{1.0});
  return meter.noise()[0];
}

TEST(NoiseMeter, FindsTheStandardDeviationWithinAFactorOfFive) {
  std::minstd_rand random(1);
  std::normal_distribution normal;
  for (const double deviation : {1e-12, 1e-9, 1e-6, 1e-3}) {
    const double noise = measured_noise([&](double x) { return std::exp(x) + deviation * normal(random); });
    EXPECT_NEAR(std::log(noise / deviation), 0.0, std::log(5.0)) << deviation;
  }
  const double of_rounding = 1e-3 / std::sqrt(12.0);
  const double noise = measured_noise([](double x) { return as_printed(100.0 + std::exp(x)); });
  EXPECT_NEAR(std::log(noise / of_rounding), 0.0, std::log(5.0));
}

TEST(NoiseMeter, TakesNoKinkPlateauOrSharpBendForNoise) {
  EXPECT_LT(measured_noise([](double x) { return std::abs(x - 0.700005); }), 1e-14);
  EXPECT_LT(measured_noise([](double x) { return 2.0 + std::pow(std::max(0.0, x - 0.72), 2); }), 1e-14);
  EXPECT_LT(measured_noise([](double x) { return std::sin(1e4 * x); }), 1e-10);
}

/// The rates of A -> B -> C, fitted to samples of B. The least misfit is 4.4532609e-4, at (2.028296, 0.696766).
SketchNlp reaction_fit(double (*inner)(double), double offset, double (*outer)(double)) {
  const auto amount = [](double a, double b, double t) { return a / (b - a) * (std::exp(-a * t) - std::exp(-b * t)); };
  SketchNlp nlp = unconstrained({1.0, 0.2}, [=](ConstVector x) {
    double misfit = 0.0;
    for (int i = 1; i <= 10; ++i) {
      const double seen = amount(2.0, 0.7, 0.4 * i) + 0.01 * std::sin(7.0 * i * i);
      misfit += std::pow(inner(amount(inner(x[0]), inner(x[1]), 0.4 * i)) - seen, 2);
    }
    return outer(misfit + offset);
  });
  nlp.x_lower = {0.01, 0.01};
  nlp.x_upper = {20.0, 20.0};
  return nlp;
}

void expect_fit_within_noise(SketchNlp nlp, double distance) {
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::nearly_optimal);
  EXPECT_THAT(result.message, HasSubstr("as far as the noise allows"));
  EXPECT_THAT(result.x, Pointwise(DoubleNear(distance), {2.028296, 0.696766}));
  EXPECT_LT(result.counts.f, 1000);
}

TEST(Noise, ASimulationInSinglePrecision) {
  expect_fit_within_noise(reaction_fit(in_single_precision, 0.0, unchanged), 1e-5);
}

TEST(Noise, AnOutputOfSixDigits) { expect_fit_within_noise(reaction_fit(unchanged, 0.0, as_printed), 1e-4); }

TEST(Noise, AnOutputOfSixDigitsOfWhichAnOffsetTakesThree) {
  expect_fit_within_noise(reaction_fit(unchanged, 100.0, as_printed), 0.02);
}

TEST(Noise, WithoutAnyTheSameFitIsOptimal) {
  SketchNlp nlp = reaction_fit(unchanged, 0.0, unchanged);
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, 4.4532609e-4, 1e-11);
}

TEST(Noise, NoisyRowsAreMetAsFarAsTheyCanBe) {
  SketchNlp nlp =
      unconstrained({1.0, 5.0, 5.0, 1.0}, [](ConstVector x) { return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]; });
  nlp.info.constraints = 2;
  nlp.x_lower.assign(4, 1.0);
  nlp.x_upper.assign(4, 5.0);
  nlp.g_lower = {25.0, 40.0};
  nlp.g_upper = {infinity, 40.0};
  nlp.g = [](ConstVector x, Vector g) {
    g[0] = as_printed(x[0] * x[1] * x[2] * x[3]);
    g[1] = as_printed(x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3]);
  };
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::nearly_optimal);
  EXPECT_THAT(result.message, HasSubstr("in row g["));
  EXPECT_THAT(result.x, Pointwise(DoubleNear(2e-3), hs071_solution));
}

TEST(StepSizes, ACapacitanceInFaradsBesideAResistanceInOhms) {
  const auto impedance = [](double r, double c, double omega) { return r / std::hypot(1.0, omega * r * c); };
  SketchNlp nlp = unconstrained({1e5, 1e-9}, [=](ConstVector x) {
    double misfit = 0.0;
    for (int i = 0; i < 30; ++i) {
      const double omega = 60.0 * std::pow(10.0, i / 6.0);
      misfit += std::pow(impedance(x[0], x[1], omega) / impedance(2e5, 3e-10, omega) - 1.0, 2);
    }
    return misfit;
  });
  nlp.x_lower = {0.0, 0.0};
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[0], 2e5, 1e-2);
  EXPECT_NEAR(result.x[1], 3e-10, 1e-16);
}

TEST(StepSizes, AVariableOfAnySizeIsFoundFromAnyStartOfItsOrder) {
  for (const double unit : {1e-9, 1e-4, 1.0, 1e7}) {
    for (const double start : {0.0, 0.3}) {
      SketchNlp nlp = unconstrained({start * unit, 0.0}, [=](ConstVector x) {
        return 1.0 + std::pow(x[0] / unit - 2.0, 2) + std::exp(x[0] / unit - x[1]) + x[1];
      });
      if (start == 0.0 && unit < 1.0) nlp.x_lower = {0.0, -infinity}, nlp.x_upper = {10.0 * unit, infinity};
      const Result result = solve(nlp, quiet());
      EXPECT_EQ(result.status, Status::optimal) << unit << ' ' << start;
      EXPECT_NEAR(result.x[0] / unit, 1.5, 1e-6) << unit << ' ' << start;
    }
  }
}

TEST(StepSizes, AStartThatIsMerelyNearZeroSetsNoSize) {
  SketchNlp nlp = unconstrained({1e-12, 1e-12},
                                [](ConstVector x) { return 1.0 + std::pow(x[0] - 2.0, 2) + std::cosh(x[1] + 1.0); });
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), {2.0, -1.0}));
}

}  // namespace
}  // namespace slcl::test
