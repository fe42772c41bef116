// What happens when one plain run is not enough, and what saves runs.
#include <cmath>
#include <numeric>

#include "outer/lambda_nlp.hpp"

namespace slcl::test {
namespace {

LambdaNlp contradiction() {
  return LambdaNlp({3, 1}, {{-infinity, -1}}, [](const Numbers& x) -> Numbers {
    return {x[0], square(x[0] - 1) + square(x[1])};
  });
}

TEST(MaxRestarts, OfZeroEndsAtTheFirstFindingOfInfeasibility) {
  LambdaNlp nlp = contradiction();
  const Result once = solve(nlp, quiet().set("max_restarts", 0));
  EXPECT_EQ(once.status, Status::locally_infeasible);
  EXPECT_THAT(once.x, Pointwise(DoubleNear(1e-4), {1, 0}));
  EXPECT_EQ(std::ranges::count(nlp.steps, Iteration::Kind::start, &LambdaNlp::Step::kind), 1);
  EXPECT_GT(solve(nlp, quiet()).counts.f, 3 * once.counts.f);
}

/// Leaps to x = 4 from a cold start, and from a warm one stays where it is.
struct Leaper : Subsolver {
  Report solve(const Subproblem& problem, Iterate& iterate) override {
    if (problem.start == Start::cold) iterate.x[0] = 4.0;
    problem.supervisor->should_stop(iterate);
    return {};
  }
};

// The local minima are at about 0 and at 4.
TEST(SearchDeathTest, AHigherSolutionDoesNotReplaceALowerFeasiblePoint) {
  expect_with_subsolver<Leaper>([](const Options& options) {
    LambdaNlp nlp({0.1}, {}, [](const Numbers& x) -> Numbers { return {square(x[0] - 4) * (square(x[0]) - 1)}; });
    const Result result = solve(nlp, options);
    return result.status == Status::stalled && result.objective < -14.0;
  });
}

/// The active-set subsolver, to be made worse.
struct Wrapper : Subsolver {
  Wrapper(const Traits& traits, const Options& options)
      : inner(available_subsolvers().front().create(traits, options)) {}
  Report solve(const Subproblem& problem, Iterate& iterate) override { return inner->solve(problem, iterate); }
  Report step(const Subproblem& problem, Iterate& iterate) override { return inner->step(problem, iterate); }

  std::unique_ptr<Subsolver> inner;
};

bool has_step(const LambdaNlp& nlp, Iteration::Kind kind) {
  return std::ranges::count(nlp.steps, kind, &LambdaNlp::Step::kind) > 0;
}

TEST(SearchDeathTest, EarlyExitsFollowAFullRestoration) {
  struct Sleeper : Wrapper {
    using Wrapper::Wrapper;
    Report solve(const Subproblem& problem, Iterate& iterate) override {
      return wakes(problem) ? Wrapper::solve(problem, iterate) : Report{};
    }
    Report step(const Subproblem& problem, Iterate& iterate) override {
      return wakes(problem) ? Wrapper::step(problem, iterate) : Report{};
    }
    bool wakes(const Subproblem& problem) { return is_awake |= problem.sigma == 0.0; }
    bool is_awake = false;
  };
  expect_with_subsolver<Sleeper>([](const Options& options) {
    LambdaNlp nlp({-3, -1}, {zero}, [](const Numbers& x) -> Numbers {
      return {x[0] + x[1], square(x[0]) + square(x[1]) - 2};
    });
    return solve(nlp, options).status == Status::optimal && has_step(nlp, Iteration::Kind::rejected) &&
           !has_step(nlp, Iteration::Kind::accepted);
  });
}

TEST(SearchDeathTest, TextbookMajorsFollowAFailedRestoration) {
  struct Unrestoring : Wrapper {
    using Wrapper::Wrapper;
    Report solve(const Subproblem& problem, Iterate& iterate) override {
      has_failed |= problem.sigma == 0.0;
      return problem.sigma == 0.0 ? Report{} : Wrapper::solve(problem, iterate);
    }
    Report step(const Subproblem& problem, Iterate& iterate) override {
      return has_failed || ++steps == 1 ? Wrapper::step(problem, iterate) : Report{};
    }
    int steps = 0;
    bool has_failed = false;
  };
  expect_with_subsolver<Unrestoring>([](const Options& options) {
    LambdaNlp nlp({-3, -1}, {zero}, [](const Numbers& x) -> Numbers {
      return {x[0] + x[1], square(x[0]) + square(x[1]) - 2};
    });
    return solve(nlp, options).status == Status::optimal && has_step(nlp, Iteration::Kind::restoration) &&
           has_step(nlp, Iteration::Kind::accepted) &&
           std::ranges::count(nlp.steps, Iteration::Kind::start, &LambdaNlp::Step::kind) == 1;
  });
}

// A ripple in the gradient keeps the error near 1e-7.
TEST(Search, OnlyASmallModelIsPolishedByTheRunnerUpToo) {
  for (const int size : {300, 6000}) {
    SketchNlp nlp;
    nlp.info = {.variables = size, .hessian_entries = size};
    for (int j = 0; j < size; ++j) nlp.hessian_entries.emplace_back(j, j);
    nlp.start.assign(size, 3.0);
    nlp.f = [](ConstVector x) { return std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / 2; };
    nlp.gradient = [](ConstVector x, Vector v) {
      std::ranges::transform(x, v.begin(), [](double t) { return t + std::copysign(1e-7, t); });
    };
    nlp.hessian = [](ConstVector, double factor, ConstVector, Vector v) { std::ranges::fill(v, factor); };
    const std::string log = log_of(nlp, quiet());
    EXPECT_THAT(log, HasSubstr("interior: polishing"));
    EXPECT_EQ(log.find("active-set: polishing") != std::string::npos, size == 300);
  }
}

TEST(Search, APointIsNotFeasibleBecauseItsTermsAreHuge) {
  LambdaNlp nlp({6, 0}, {{-infinity, -1}}, [](const Numbers& x) -> Numbers {
    return {1 / (1 + square(x[1])), square(exp(square(x[0])) - x[1])};
  });
  const Result result = solve(nlp, quiet());
  EXPECT_THAT(result.status, testing::AnyOf(Status::locally_infeasible, Status::stalled));
  EXPECT_GT(result.error.infeasibility, 0.99);
}

TEST(Search, AModelWhoseVariablesRunAwayIsStillFoundInfeasible) {
  LambdaNlp nlp({50, 0.05, 0}, {{-infinity, 0}, {-infinity, 0}, {-infinity, -1}}, [](const Numbers& x) -> Numbers {
    const auto excess = [&](double shift) { return exp(0.001 * square(x[0]) + square(x[1] + shift)) - x[2]; };
    return {x[2], excess(-1), excess(1), square(excess(-1))};
  });
  EXPECT_EQ(solve(nlp, quiet()).status, Status::locally_infeasible);
}

TEST(Search, AContradictionThatRoundingHidesIsNotUnbounded) {
  LambdaNlp nlp({1, 0}, {{-infinity, -1}}, [](const Numbers& x) -> Numbers {
    return {-1 * x[0], square(3 * x[0] - 0.7 * x[1])};
  });
  for (const std::string& subsolver : subsolver_names()) {
    EXPECT_EQ(solve(nlp, quiet(subsolver)).status, Status::locally_infeasible) << subsolver;
  }
}

TEST(Search, AnObjectiveThatIsNowhereDefinedIsNamed) {
  LambdaNlp nlp({1, 1}, {{1, 1}}, [](const Numbers& x) -> Numbers { return {log(-1.0 - x[0]), x[0] + x[1]}; });
  const Result result = solve(nlp.within({{0, 5}, {0, 5}}).with_linear({0}), quiet());
  EXPECT_EQ(result.status, Status::evaluation_error);
  EXPECT_THAT(result.message, HasSubstr("objective"));
}

TEST(Search, AHessianThatIsNowhereDefinedIsNamedAndDoneWithout) {
  for (const char* subsolver : {"auto", "interior"}) {
    SketchNlp nlp = parabola();
    nlp.hessian = [](ConstVector, double, ConstVector, Vector values) { values[2] = std::nan(""); };
    const Result result = solve(nlp, quiet(subsolver));
    EXPECT_EQ(result.status, Status::optimal) << subsolver;
    EXPECT_NEAR(result.x[0], parabola_x0, 1e-6) << subsolver;
    EXPECT_THAT(log_of(nlp, quiet(subsolver)), HasSubstr("Warning: the Hessian's row for x[1] (eval_h) is undefined"));
  }
}

TEST(Search, TheMultipliersOfAnInfeasibleModelBelongToItsPoint) {
  LambdaNlp nlp({0}, {{5, infinity}}, [](const Numbers& x) -> Numbers { return {-1 * square(x[0]), x[0]}; });
  const Result result = solve(nlp.within({{0, 2}}).with_linear({0}), quiet());
  ASSERT_EQ(result.status, Status::infeasible);
  EXPECT_NEAR(result.x[0], 2.0, 1e-6);
  EXPECT_NEAR(-2 * result.x[0] + result.lambda[0] - result.z_lower[0] + result.z_upper[0], 0.0, 1e-12);
}

// Each pair has x y = 0 and ends at (1, 0), where any multiplier from -1 up serves. The size calls for `interior`.
TEST(Search, SmallMultipliersAreFoundWhereABarrierMakesThemHuge) {
  constexpr int pairs = 100;
  SketchNlp nlp;
  nlp.info = {2 * pairs, pairs, 2 * pairs, 2 * pairs};
  for (int i = 0; i < pairs; ++i) {
    nlp.start.insert(nlp.start.end(), {2.0, 0.5});
    nlp.jacobian_entries.insert(nlp.jacobian_entries.end(), {{i, 2 * i}, {i, 2 * i + 1}});
    nlp.hessian_entries.insert(nlp.hessian_entries.end(), {{2 * i, 2 * i}, {2 * i + 1, 2 * i}});
  }
  nlp.x_lower.assign(2 * pairs, 0.0);
  const auto for_pairs = [](auto visit) {
    for (int j = 0; j < 2 * pairs; j += 2) visit(j, j + 1);
  };
  nlp.f = [&](ConstVector x) {
    double sum = 0.0;
    for_pairs([&](int j, int k) { sum += (x[j] - 1) * (x[j] - 1) + x[k]; });
    return sum;
  };
  nlp.g = [&](ConstVector x, Vector g) { for_pairs([&](int j, int k) { g[j / 2] = x[j] * x[k]; }); };
  nlp.gradient = [&](ConstVector x, Vector v) {
    for_pairs([&](int j, int k) { std::tie(v[j], v[k]) = std::pair(2 * x[j] - 2, 1.0); });
  };
  nlp.jacobian = [&](ConstVector x, Vector v) {
    for_pairs([&](int j, int k) { std::tie(v[j], v[k]) = std::pair(x[k], x[j]); });
  };
  nlp.hessian = [&](ConstVector, double s, ConstVector lambda, Vector v) {
    for_pairs([&](int j, int k) { std::tie(v[j], v[k]) = std::pair(2 * s, lambda[j / 2]); });
  };
  const Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective, 0.0, 1e-6);
  EXPECT_LT(std::ranges::max(result.lambda), 1e5);
}

// At the start the linearized rows contradict each other, so the first multipliers come out as large as sigma.
TEST(EarlyExits, AnActiveElasticDoesNotFeedSigma) {
  LambdaNlp nlp({1, 0, 0}, {{1, 1}, {0.5, 0.5}}, [](const Numbers& x) -> Numbers {
    return {square(x[2] - 1) + square(x[1] - 1), square(x[0]) + square(x[1]), x[0]};
  });
  const Result result = solve(nlp, quiet("interior"));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.x[1], std::sqrt(0.75), 1e-7);
  EXPECT_LT(std::ranges::max(nlp.steps, {}, &LambdaNlp::Step::sigma).sigma, 1e9);
}

// Each slack starts a little inside its bound, and together they are far from the rows.
TEST(EarlyExits, AreTakenFromAFeasibleStartOnThousandsOfRows) {
  constexpr int rows = 3000;
  SketchNlp nlp;
  nlp.info = {.variables = 1, .constraints = rows};
  nlp.g_lower.assign(rows, -infinity);
  nlp.g_upper.assign(rows, 1.0);
  nlp.start = {1.0};
  nlp.f = [](ConstVector x) { return x[0]; };
  nlp.g = [](ConstVector x, Vector g) { std::ranges::fill(g, std::cos(x[0] - 1) + 0.5 * std::pow(x[0] - 1, 2)); };
  nlp.x_lower = {0.99};
  const std::string log = log_of(nlp, quiet("interior").set("max_iter", 1));
  EXPECT_THAT(log, HasSubstr("early exit"));
}

TEST(ActiveSet, LeapsAlongACurvedValley) {
  LambdaNlp nlp({-1.2, 1.44}, {},
                [](const Numbers& x) -> Numbers { return {square(1 - x[0]) + 1e9 * square(x[1] - square(x[0]))}; });
  const Result result = solve(nlp, quiet("active-set"));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-5), {1, 1}));
  EXPECT_LT(result.counts.f, 500);  // Steps that all descend take several thousand.
}

TEST(Resolve, TakesUpChangedSubsolverOptionsAndScaling) {
  const auto resolves_like_a_new_solver = [](const std::function<void(Options&, SketchNlp&)>& change) {
    SketchNlp nlp = parabola();
    Solver solver(quiet("sqp").set("warm_start_init_point", true));
    solver.solve(nlp);
    change(solver.options(), nlp);
    const Result again = solver.resolve(nlp);
    const Result fresh = solve(nlp, solver.options());
    return again.x == fresh.x && again.counts.f == fresh.counts.f;
  };
  EXPECT_FALSE(resolves_like_a_new_solver([](Options& options, SketchNlp&) { options.set("max_iter", 1000); }));
  EXPECT_TRUE(resolves_like_a_new_solver([](Options& options, SketchNlp&) { options.set("sqp_dense_limit", 0); }));
  EXPECT_TRUE(
      resolves_like_a_new_solver([](Options& options, SketchNlp&) { options.set("nlp_scaling_method", "none"); }));
  EXPECT_TRUE(resolves_like_a_new_solver([](Options&, SketchNlp& nlp) { nlp.x_scale = {8.0, 0.25}; }));
}

}  // namespace
}  // namespace slcl::test
