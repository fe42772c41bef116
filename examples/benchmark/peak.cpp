#include "benchmark/peak.hpp"

#include <algorithm>

#include "linalg/instruction_sets.hpp"
#include "linalg/stopwatch.hpp"

namespace slcl::benchmark {
namespace {

constexpr int chains = 12;  // Enough to hide the latency of two units, and few enough for sixteen registers.
constexpr int rounds = 4'000'000;

template <int Size>
double multiply_and_add(double seed) {
  using Pack = typename Lanes<Size>::Type;
  Pack sums[chains];  // NOLINT(*-c-arrays): std::array would drop the attributes of Pack.
  for (int k = 0; k < chains; ++k) sums[k] = Pack{} + seed * k;
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (int k = 0; k < chains; ++k) sums[k] = sums[k] * seed + seed;
  }
  for (int k = 1; k < chains; ++k) sums[0] += sums[k];
  double total = 0.0;
  for (int i = 0; i < Size; ++i) total += sums[0][i];
  return total;
}

template <InstructionSet Set, int Size>
double best_rate() {
  double rate = 0.0;
  for (int attempt = 0; attempt < 10; ++attempt) {
    const volatile double seed = 0.5;  // So that the compiler cannot do the work.
    const Stopwatch stopwatch;
    [[maybe_unused]] const volatile double kept = run_on<Set, multiply_and_add<Size>>(static_cast<double>(seed));
    rate = std::max(rate, 2.0 * Size * chains * rounds / stopwatch.seconds());
  }
  return rate;
}

}  // namespace

double measure_peak() {
  using enum InstructionSet;
  const InstructionSet set = widest_instruction_set();
  return set == avx512 ? best_rate<avx512, 8>() : set == avx2 ? best_rate<avx2, 4>() : best_rate<portable, 2>();
}

}  // namespace slcl::benchmark
