#include <atomic>
#include <cstdlib>
#include <new>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "control/pendulum.hpp"
#include "fixtures.hpp"
#include "hs071/hs071.hpp"

namespace {

std::atomic<long> allocations = 0;
std::atomic<long> live_blocks = 0;
std::atomic<long> allocations_left = -1;  // The one that finds this at 0 fails.

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  void* block = allocations_left-- == 0 ? nullptr : std::malloc(size + 1);
  ++allocations;
  live_blocks += block != nullptr ? 1 : 0;
  return block;
}

void* operator new(std::size_t size) {
  void* block = operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept {
  live_blocks -= block != nullptr ? 1 : 0;
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept { operator delete(block); }

namespace slcl::test {
namespace {

/// This sees what SuiteSparse allocates too. It is 0 where the C library does not tell.
std::size_t bytes_in_use() {
#ifdef __GLIBC__
  return mallinfo2().uordblks;
#else
  return 0;
#endif
}

class Memory : public testing::TestWithParam<std::string> {};

TEST_P(Memory, StaysFlatOverTenThousandSolves) {
  constexpr std::size_t allocator_slack = 1 << 16;
  Hs071 small;
  Pendulum changing(4, 1.0);
  const Options options = quiet(GetParam());
  Solver solver(options);
  const auto run = [&](int rounds) {
    for (int k = 0; k < rounds; ++k) {
      changing.initial_angle = 0.1 * (k % 5);
      ASSERT_EQ(solve(small, options).status, Status::optimal);
      ASSERT_EQ(solver.resolve(changing).status, Status::optimal);
    }
  };
  run(100);
  const long blocks = live_blocks;
  const std::size_t bytes = bytes_in_use();
  run(5000);
  EXPECT_EQ(live_blocks, blocks);
  EXPECT_LT(bytes_in_use(), bytes + allocator_slack);
}

// The filter or the pool of points may still grow now and then.
TEST_P(Memory, FewLaterStepsAllocate) {
  struct Valley : Nlp {
    NlpInfo get_nlp_info() override { return {2, 1, dense, dense}; }
    void get_bounds_info(Vector /*x_lower*/, Vector /*x_upper*/, Vector /*g_lower*/, Vector g_upper) override {
      g_upper[0] = 1e3;
    }
    void get_starting_point(Vector x) override { x[0] = -3.0; }
    Eval eval_f(ConstVector x, bool /*new_x*/, double& f) override {
      f = 1e4 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2);
      return Eval::ok;
    }
    Eval eval_g(ConstVector x, bool /*new_x*/, Vector g) override {
      g[0] = x[0] * x[0];
      return Eval::ok;
    }
    Eval eval_h(ConstVector x, bool /*new_x*/, double s, ConstVector y, Vector h) override {
      std::ranges::copy(std::array{s * (12e4 * x[0] * x[0] - 4e4 * x[1] + 2) + 2 * y[0], -s * 4e4 * x[0], s * 2e4},
                        h.begin());
      return Eval::ok;
    }
    bool intermediate_callback(const Iteration& iteration) override {
      if (iteration.counts.minors == 0) allocating_steps = 0;
      const bool has_allocated = allocations.exchange(0) > 0;
      allocating_steps += has_allocated && iteration.counts.minors > 15 && iteration.counts.minors <= 45 ? 1 : 0;
      return true;
    }
    int allocating_steps = 0;
  } valley;
  for (const char* hessian : {"exact", "limited-memory"}) {
    if (GetParam() == "active-set" && hessian[0] == 'l') continue;
    EXPECT_GT(solve(valley, quiet(GetParam()).set("hessian_approximation", hessian)).counts.minors, 45);
    EXPECT_LE(valley.allocating_steps, 5) << hessian;
  }
}

TEST_P(Memory, AFailureOfAnyAllocationIsAStatusAndLeaksNothing) {
  Hs071 problem;
  const Options options = quiet(GetParam());
  solve(problem, options);  // Loads the module, for good.
  const long blocks = live_blocks;
  int failures = 0;
  for (bool has_failed = true; has_failed; ++failures) {
    Solver solver(options);
    allocations_left = failures;
    const Status status = solver.solve(problem).status;
    has_failed = allocations_left.exchange(-1) < 0;
    // A sort can do without its buffer.
    ASSERT_TRUE(status == Status::optimal || (has_failed && status == Status::out_of_memory)) << failures;
  }
  EXPECT_GT(failures, 10);
  EXPECT_EQ(live_blocks, blocks);
}

TEST_P(Memory, AnExceptionFreesEverything) {
  struct Failing : Hs071 {
    bool intermediate_callback(const Iteration& iteration) override {
      return iteration.counts.minors < 2 ? true : throw std::runtime_error("mine");
    }
  } problem;
  const Options options = quiet(GetParam());
  options.validate();
  const long blocks = live_blocks;
  EXPECT_THROW(solve(problem, options), std::runtime_error);
  EXPECT_EQ(live_blocks, blocks);
}

INSTANTIATE_TEST_SUITE_P(Each, Memory, testing::ValuesIn(subsolver_names()), test_name);

}  // namespace
}  // namespace slcl::test
