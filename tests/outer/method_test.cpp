// The outer loop against its description.
#include <cmath>

#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

using Kind = Iteration::Kind;

Options textbook(const std::string& subsolver, const std::string& algorithm = "slcl") {
  return quiet(subsolver).set("accelerate", false).set("nlp_scaling_method", "none").set("algorithm", algorithm);
}

/// The omega of each subproblem that an Exacting subsolver was last given.
std::vector<double> omegas;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// Solves every subproblem to rounding, whatever omega is, so that the iterates follow from the outer rules alone.
struct Exacting final : Subsolver {
  explicit Exacting(std::unique_ptr<Subsolver> method) : inner(std::move(method)) { omegas.clear(); }

  Report place(const Subproblem& problem, Iterate& iterate) override { return inner->place(problem, iterate); }
  Report solve(const Subproblem& problem, Iterate& iterate) override {
    omegas.push_back(problem.tolerance);
    Subproblem exact = problem;
    exact.tolerance = 1e-10;
    return inner->solve(exact, iterate);
  }

  std::unique_ptr<Subsolver> inner;
};

/// Registers the subsolver's exacting twin, and returns its name.
std::string exacting(const std::string& subsolver) {
  const std::vector<SubsolverFactory> known = available_subsolvers();
  SubsolverFactory twin = *std::ranges::find(known, subsolver, &SubsolverFactory::name);
  twin.name = "exacting-" + subsolver;
  twin.suitability = nullptr;
  twin.options.clear();
  twin.create = [create = twin.create](const Traits& traits, const Options& options) {
    return std::make_unique<Exacting>(create(traits, options));
  };
  if (std::ranges::count(known, twin.name, &SubsolverFactory::name) == 0) register_subsolver(twin);
  return twin.name;
}

/// Minimize 50 (x - 3)^2 subject to x^2 = 1, whose multiplier, y = -100, is too large for the first rho and sigma.
LambdaNlp pulled_root() {
  return LambdaNlp({2.0}, {zero}, [](const Numbers& x) -> Numbers {
    return {50 * square(x[0] - 3), square(x[0]) - 1};
  });
}

/// The method for pulled_root(), written out with none of the solver's code.
struct Reference {
  double x = 2.0;
  double y = 0.0;
  double rho = 10.0;
  double sigma = 100.0;
  double eta = 1.0;

  LambdaNlp::Step major() {
    const auto c = [](double t) { return t * t - 1; };
    double low = 0.5;
    double high = 3.0;
    for (int count = 0; count < 100; ++count) {
      const double t = 0.5 * (low + high);
      const double linearized = c(x) + 2 * x * (t - x);
      const double slope = 100 * (t - 3) - (y - rho * c(t)) * 2 * t + std::copysign(sigma * 2 * x, linearized);
      (slope > 0 ? high : low) = t;
    }
    const double y_star = (100 * (low - 3) - (y - rho * c(low)) * 2 * (low - x)) / (2 * x);
    const bool accepts = std::abs(c(low)) <= std::max(1e-8, eta);
    LambdaNlp::Step step{accepts ? Kind::accepted : Kind::rejected, rho, sigma, {low}, {c(low)}, {-y_star}};
    if (accepts) {
      sigma = std::min(1 + std::abs(y_star - y + rho * c(low)), 1e4) / (1 + rho);
      eta /= 1 + std::pow(rho, 0.9);
      x = low;
      y = y_star;
    } else {
      rho *= 10;
      sigma /= 10;
      eta = 1 / (1 + std::pow(rho, 0.1));
    }
    return step;
  }
};

/// The largest e(k+1) / e(k)^2 of the majors' errors, while those are small but above rounding.
double quadratic_constant(const LambdaNlp& nlp, const Result& result) {
  std::vector<double> errors;
  for (const LambdaNlp::Step& step : nlp.majors()) {
    errors.push_back(std::hypot(step.x[0] - result.x[0], step.x[1] - result.x[1], step.lambda[0] - result.lambda[0]));
  }
  double largest = 0.0;
  int ratios = 0;
  for (std::size_t k = 1; k < errors.size(); ++k) {
    if (errors[k - 1] > 0.3 || errors[k] < 1e-9) continue;
    largest = std::max(largest, errors[k] / (errors[k - 1] * errors[k - 1]));
    ++ratios;
  }
  EXPECT_GE(ratios, 2);
  return largest;
}

/// The point of a circle that is nearest to (2, 1).
LambdaNlp nearest_on_circle() {
  return LambdaNlp({0.8, 0.8}, {{2, 2}}, [](const Numbers& x) -> Numbers {
    return {square(x[0] - 2) + square(x[1] - 1), square(x[0]) + square(x[1])};
  });
}

/// The linearization at the start asks for x = 20, and the bounds end at 3.
LambdaNlp inconsistent_at_start() {
  return LambdaNlp({0.1}, {{4, 4}}, [](const Numbers& x) -> Numbers { return {x[0], square(x[0])}; }).within({{0, 3}});
}

class Method : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(Method);

TEST_P(Method, FollowsTheTextbookIterationNumberByNumber) {
  LambdaNlp nlp = pulled_root();
  EXPECT_EQ(solve(nlp, textbook(exacting(GetParam()))).status, Status::optimal);
  const std::vector<LambdaNlp::Step> majors = nlp.majors();
  ASSERT_GE(majors.size(), 6U);
  Reference reference;
  int rejections = 0;
  for (const LambdaNlp::Step& step : std::span(majors).subspan(1, 5)) {
    const LambdaNlp::Step expected = reference.major();
    EXPECT_EQ(step.kind, expected.kind);
    EXPECT_EQ(step.rho, expected.rho);
    EXPECT_NEAR(step.sigma, expected.sigma, 1e-6);
    EXPECT_NEAR(step.x[0], expected.x[0], 1e-8);
    EXPECT_NEAR(step.lambda[0], expected.lambda[0], 1e-5);
    rejections += step.kind == Kind::rejected ? 1 : 0;
  }
  EXPECT_GE(rejections, 1);
}

TEST_P(Method, OmegaFallsTowardTheTolerance) {
  LambdaNlp nlp = pulled_root();
  ASSERT_EQ(solve(nlp, textbook(exacting(GetParam()))).status, Status::optimal);
  EXPECT_DOUBLE_EQ(omegas.front(), 0.5 * 1e-3 * 100);  // The slope at the start is 100.
  EXPECT_TRUE(std::ranges::is_sorted(omegas, std::greater()));
  EXPECT_LT(omegas.back(), 1e-5);
}

TEST_P(Method, ConvergesQuadraticallyOnInexactSubproblems) {
  LambdaNlp nlp = nearest_on_circle();
  const Result result = solve(nlp, textbook(GetParam()).set("initial_rho", 0.1).set("tol", 1e-10));
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_LT(quadratic_constant(nlp, result), 5.0);
}

// From afar, the first subproblems are rejected.
TEST_P(Method, LowersRhoNearTheSolution) {
  LambdaNlp nlp = nearest_on_circle();
  nlp.start = {-9, 7};
  ASSERT_EQ(solve(nlp, textbook(GetParam()).set("initial_rho", 0.01)).status, Status::optimal);
  EXPECT_LT(nlp.steps.back().rho, std::ranges::max(nlp.steps, {}, &LambdaNlp::Step::rho).rho);
}

TEST_P(Method, KeepsTheMultiplierStepWithinSigma) {
  LambdaNlp nlp = pulled_root();
  solve(nlp, textbook(exacting(GetParam())));
  const std::vector<LambdaNlp::Step> majors = nlp.majors();
  double y = 0.0;
  int binding = 0;
  for (const LambdaNlp::Step& step : std::span(majors).subspan(1)) {
    const double dy = std::abs(-step.lambda[0] - y + step.rho * step.g[0]);
    EXPECT_LE(dy, step.sigma + 1e-6);
    binding += dy > step.sigma - 1e-6 ? 1 : 0;
    if (step.kind == Kind::accepted) y = -step.lambda[0];
  }
  EXPECT_GE(binding, 1);
}

TEST_P(Method, ConvergesQuadraticallyWithNoElasticsAndConstantRho) {
  LambdaNlp nlp = nearest_on_circle();
  const Result result = solve(nlp, textbook(exacting(GetParam())).set("initial_rho", 0.1).set("tol", 1e-10));
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_LT(quadratic_constant(nlp, result), 5.0);
  const std::vector<LambdaNlp::Step> majors = nlp.majors();
  for (std::size_t k = 1; k < majors.size(); ++k) {
    const LambdaNlp::Step& from = majors[k - 1];
    const double linearized =
        from.g[0] + 2 * from.x[0] * (majors[k].x[0] - from.x[0]) + 2 * from.x[1] * (majors[k].x[1] - from.x[1]);
    EXPECT_NEAR(linearized, 2.0, 1e-8) << "v - w in major " << k;
    EXPECT_EQ(majors[k].rho, 0.1);
  }
}

TEST_P(Method, EveryAlgorithmSolvesHs071) {
  for (const char* algorithm : {"slcl", "robinson", "minos", "bcl"}) {
    LambdaNlp nlp = hs071();
    const Result result = solve(nlp, options().set("algorithm", algorithm));
    EXPECT_EQ(result.status, Status::optimal) << algorithm;
    EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), hs071_solution)) << algorithm;
    EXPECT_THAT(result.lambda, Pointwise(DoubleNear(1e-6), hs071_lambda)) << algorithm;
  }
}

TEST_P(Method, RobinsonConvergesQuadraticallyFromANearStart) {
  LambdaNlp nlp = nearest_on_circle();
  const Result result = solve(nlp, textbook(GetParam(), "robinson").set("tol", 1e-10));
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[0], 2 * std::sqrt(0.4), 1e-8);
  EXPECT_LT(quadratic_constant(nlp, result), 5.0);
  EXPECT_EQ(nlp.steps.back().rho, 0.0);
}

TEST_P(Method, RobinsonStopsOnAnInfeasibleLinearizationThatSlclAndMinosGetThrough) {
  LambdaNlp nlp = inconsistent_at_start();
  const Result stopped = solve(nlp, textbook(GetParam(), "robinson"));
  EXPECT_EQ(stopped.status, Status::stalled);
  EXPECT_THAT(stopped.message, HasSubstr("linearized"));
  for (const char* algorithm : {"slcl", "minos"}) {
    const Result result = solve(nlp, textbook(GetParam(), algorithm));
    EXPECT_EQ(result.status, Status::optimal) << algorithm;
    EXPECT_NEAR(result.x[0], 2.0, 1e-7) << algorithm;
  }
}

TEST_P(Method, BclUpdatesTheMultipliersByTheViolation) {
  LambdaNlp nlp = nearest_on_circle();
  ASSERT_EQ(solve(nlp, textbook(exacting(GetParam()), "bcl")).status, Status::optimal);
  const std::vector<LambdaNlp::Step> majors = nlp.majors();
  ASSERT_GE(majors.size(), 4U);
  for (std::size_t k = 1; k < 4; ++k) {
    EXPECT_EQ(majors[k].sigma, 0.0);
    EXPECT_NEAR(majors[k].lambda[0], majors[k - 1].lambda[0] + majors[k].rho * (majors[k].g[0] - 2), 1e-7);
  }
}

// (x^2 + 1)^2 + (x - 1)^2 is least where 2 x^3 + 3 x = 1.
TEST_P(Method, EndsAnInfeasibleModelAtAStationaryPointOfTheSquaredViolation) {
  LambdaNlp nlp({3.0}, {zero, zero}, [](const Numbers& x) -> Numbers { return {x[0], square(x[0]) + 1, x[0] - 1}; });
  for (const Options& chosen : {options(), textbook(GetParam())}) {
    const Result result = solve(nlp, chosen);
    EXPECT_EQ(result.status, Status::locally_infeasible);
    EXPECT_NEAR(2 * std::pow(result.x[0], 3) + 3 * result.x[0], 1.0, 1e-6);
  }
}

TEST_P(Method, TakesOneMajorWithoutNonlinearRows) {
  LambdaNlp nlp({3, 3}, {{1, 1}}, [](const Numbers& x) -> Numbers { return {exp(x[0]) + exp(x[1]), x[0] + x[1]}; });
  const Result result = solve(nlp.with_linear({0}), options());
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-7), {0.5, 0.5}));
  EXPECT_EQ(result.counts.majors, 1);
}

TEST_P(Method, HoldsLinearRowsExactlyAndEvaluatesNoPointTwice) {
  LambdaNlp nlp({2, -1, 0}, {{1, 1}, {3, 3}}, [](const Numbers& x) -> Numbers {
    return {exp(x[0] - x[2]) + square(x[1]), x[0] + x[1] + x[2], square(x[0]) + square(x[1]) + square(x[2])};
  });
  EXPECT_EQ(solve(nlp.with_linear({0}), options()).status, Status::optimal);
  for (const LambdaNlp::Step& step : nlp.steps) EXPECT_NEAR(step.g[0], 1.0, 1e-8);
  std::ranges::sort(nlp.points);
  EXPECT_EQ(std::adjacent_find(nlp.points.begin(), nlp.points.end()), nlp.points.end());
}

}  // namespace
}  // namespace slcl::test
