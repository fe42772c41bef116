// Solves do not disturb each other or their caller: exceptions, interrupts, threads, nesting and re-solves.
#include <thread>

#include "control/pendulum.hpp"
#include "fixtures.hpp"
#include "hs071/hs071.hpp"

namespace slcl::test {
namespace {

/// Calls a hook before every evaluation and callback.
struct Hooked : Hs071 {
  std::function<void()> hook;

  Eval eval_f(ConstVector x, bool new_x, double& f) override { return hook(), Hs071::eval_f(x, new_x, f); }
  Eval eval_g(ConstVector x, bool new_x, Vector g) override { return hook(), Hs071::eval_g(x, new_x, g); }
  Eval eval_grad_f(ConstVector x, bool new_x, Vector v) override { return hook(), Hs071::eval_grad_f(x, new_x, v); }
  Eval eval_jac_g(ConstVector x, bool new_x, Vector v) override { return hook(), Hs071::eval_jac_g(x, new_x, v); }
  Eval eval_h(ConstVector x, bool new_x, double s, ConstVector y, Vector v) override {
    return hook(), Hs071::eval_h(x, new_x, s, y, v);
  }
  bool intermediate_callback(const Iteration& /*iteration*/) override { return hook(), true; }
  void finalize_solution(const Result& /*result*/) override { hook(); }
};

void expect_identical(const Result& a, const Result& b) {
  EXPECT_EQ(a.status, b.status);
  EXPECT_EQ(a.x, b.x);
  EXPECT_EQ(a.lambda, b.lambda);
  EXPECT_EQ(a.z_lower, b.z_lower);
  EXPECT_EQ(a.counts.f, b.counts.f);
}

class Isolation : public testing::TestWithParam<std::string> {
 protected:
  [[nodiscard]] Result solve_pendulum(int steps) const {
    Pendulum problem(steps, 4.0);
    return solve(problem, options_);
  }

  const Options options_ = quiet(GetParam());
};

TEST_P(Isolation, AnExceptionFromAnyCallEndsTheSolveAtOnceAndLeavesTheSolverUsable) {
  struct Mine {};
  Hooked problem;
  int calls = 0;
  problem.hook = [&] { ++calls; };
  Solver solver(options_);
  const Result expected = solver.solve(problem);

  for (int fatal = std::exchange(calls, 0); fatal > 0; --fatal, calls = 0) {
    problem.hook = [&] {
      if (++calls == fatal) throw Mine();
    };
    EXPECT_THROW(solver.solve(problem), Mine);
    EXPECT_EQ(calls, fatal);
  }
  problem.hook = [] {};
  expect_identical(solver.resolve(problem), expected);
}

TEST_P(Isolation, AnInterruptReturnsAPointWithItsOwnValuesAndIsThenForgotten) {
  Hooked problem;
  Solver solver(options_);
  int calls = 0;
  problem.hook = [&] {
    if (++calls == 10) solver.interrupt();
  };
  const Result result = solver.solve(problem);
  EXPECT_EQ(result.status, Status::interrupted);
  double f = 0.0;
  std::vector<double> g(2);
  problem.eval_f(result.x, true, f);
  problem.eval_g(result.x, false, g);
  EXPECT_DOUBLE_EQ(result.objective, f);
  EXPECT_THAT(result.g, Pointwise(DoubleNear(1e-12), g));
  EXPECT_EQ(solver.solve(problem).status, Status::optimal);
}

TEST_P(Isolation, SolvesInThreadsMatchSolvesInSequenceBitForBit) {
  const std::vector<int> sizes{5, 12, 30, 70};
  std::vector<Result> results(2 * sizes.size());
  {
    std::vector<std::jthread> threads;
    for (std::size_t k = 0; k < results.size(); ++k) {
      threads.emplace_back([&, k] { results[k] = solve_pendulum(sizes[k / 2]); });
    }
  }
  for (std::size_t k = 0; k < results.size(); ++k) {
    EXPECT_EQ(results[k].status, Status::optimal);
    expect_identical(results[k], solve_pendulum(sizes[k / 2]));
  }
}

TEST_P(Isolation, ASolveInsideACallbackChangesNeitherSolve) {
  Hs071 plain;
  const Result inner = solve_pendulum(6);
  Hooked problem;
  problem.hook = [&] { expect_identical(solve_pendulum(6), inner); };
  expect_identical(solve(problem, options_), solve(plain, options_));
}

TEST_P(Isolation, AWarmStartAtASolutionTakesNoIteration) {
  struct Warm : Hs071 {
    Result from;
    void get_starting_point(Vector x) override { std::ranges::copy(from.x, x.begin()); }
    void get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) override {
      std::ranges::copy(from.z_lower, z_lower.begin());
      std::ranges::copy(from.z_upper, z_upper.begin());
      std::ranges::copy(from.lambda, lambda.begin());
    }
  } warm;
  Hs071 cold;
  warm.from = solve(cold, options_);
  const Result result = solve(warm, Options(options_).set("warm_start_init_point", true));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.counts.minors, 0);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), hs071_solution));
}

TEST_P(Isolation, AResolveFindsTheColdAnswerInFewerSteps) {
  Pendulum problem(20, 4.0);
  Solver solver(options_);
  solver.solve(problem);
  problem.initial_angle -= 0.002;
  const Result warm = solver.resolve(problem);
  const Result cold = solve(problem, options_);
  EXPECT_EQ(warm.status, Status::optimal);
  EXPECT_THAT(warm.x, Pointwise(DoubleNear(1e-5), cold.x));
  EXPECT_LT(warm.counts.minors, cold.counts.minors);

  Hs071 another;
  expect_identical(solver.resolve(another), solve(another, options_));
}

INSTANTIATE_TEST_SUITE_P(Each, Isolation, testing::ValuesIn(subsolver_names()), test_name);

}  // namespace
}  // namespace slcl::test
