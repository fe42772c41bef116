#include "linalg/kernels.hpp"

#include <algorithm>
#include <array>
#include <thread>
#include <vector>

// Eigen picks its instructions at compile time, so its product could not use AVX2 in a portable build.
#if defined(__x86_64__)
#define SLCL_WIDE __attribute__((target("avx2,fma"), flatten))
#else
#define SLCL_WIDE
#endif

namespace slcl {
namespace {

using Lanes = double __attribute__((vector_size(32), aligned(8), may_alias));

constexpr int tile_columns = 4;
constexpr double flops_worth_a_thread = 4e6;

bool has_wide_vectors() {
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

/// One tile of C, of `Height` vectors by `Width` columns, kept in registers over the whole depth.
template <int Height, int Width>
inline void subtract_tile(Block c, Block a, Block b, int depth) {
  Lanes sum[Width][Height] = {};  // NOLINT(*-c-arrays): std::array would drop the attributes of Lanes.
  for (int k = 0; k < depth; ++k) {
    const auto* left = reinterpret_cast<const Lanes*>(a.column(k));
    for (int j = 0; j < Width; ++j) {
      for (int i = 0; i < Height; ++i) sum[j][i] += left[i] * b.at(j, k);
    }
  }
  for (int j = 0; j < Width; ++j) {
    for (int i = 0; i < Height; ++i) reinterpret_cast<Lanes*>(c.column(j))[i] -= sum[j][i];
  }
}

template <int Width>
inline void subtract_strip(Block c, Block a, Block b, int rows, int depth) {
  int i = 0;
  for (; i + 12 <= rows; i += 12) subtract_tile<3, Width>(c.from(i, 0), a.from(i, 0), b, depth);
  for (; i + 4 <= rows; i += 4) subtract_tile<1, Width>(c.from(i, 0), a.from(i, 0), b, depth);
  for (; i < rows; ++i) {
    std::array<double, Width> sum{};
    for (int k = 0; k < depth; ++k) {
      for (int j = 0; j < Width; ++j) sum[j] += a.at(i, k) * b.at(j, k);
    }
    for (int j = 0; j < Width; ++j) c.at(i, j) -= sum[j];
  }
}

/// Does every `shares`-th strip of columns, starting with strip `share`.
inline void subtract_strips(Block c, Block a, Block b, int rows, int columns, int depth, int share, int shares) {
  for (int j = share * tile_columns; j < columns; j += shares * tile_columns) {
    if (j + tile_columns <= columns) {
      subtract_strip<tile_columns>(c.from(j, j), a.from(j, 0), b.from(j, 0), rows - j, depth);
    } else {
      for (int k = j; k < columns; ++k) subtract_strip<1>(c.from(k, k), a.from(k, 0), b.from(k, 0), rows - k, depth);
    }
  }
}

inline void subtract_plain(double* __restrict y, const double* __restrict x, double factor, int size) {
  for (int i = 0; i < size; ++i) y[i] -= factor * x[i];
}

inline double dot_plain(const double* a, const double* b, int size) {
  double sum = 0.0;
#pragma omp simd reduction(+ : sum)
  for (int i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

template <auto Kernel, class... Arguments>
SLCL_WIDE auto run_wide(Arguments... arguments) {
  return Kernel(arguments...);
}

template <auto Kernel, class... Arguments>
auto run(Arguments... arguments) {
  return has_wide_vectors() ? run_wide<Kernel>(arguments...) : Kernel(arguments...);
}

}  // namespace

void subtract_product(Block c, Block a, Block b, int rows, int columns, int depth, int threads) {
  const double flops = (2.0 * rows - columns) * columns * depth;
  const int shares = static_cast<int>(std::clamp(flops / flops_worth_a_thread, 1.0, static_cast<double>(threads)));
  const auto work = [=](int share) { run<subtract_strips>(c, a, b, rows, columns, depth, share, shares); };
  std::vector<std::jthread> helpers;
  for (int share = 1; share < shares; ++share) helpers.emplace_back(work, share);
  work(0);
}

void subtract_multiple(double* y, const double* x, double factor, int size) { run<subtract_plain>(y, x, factor, size); }

double dot_product(const double* a, const double* b, int size) { return run<dot_plain>(a, b, size); }

}  // namespace slcl
