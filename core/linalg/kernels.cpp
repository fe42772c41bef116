#include "linalg/kernels.hpp"

#include <array>
#include <cmath>
#include <cstring>

namespace slcl {
namespace {

inline void subtract_plain(double* __restrict y, const double* __restrict x, double factor, int size) {
  for (int i = 0; i < size; ++i) y[i] -= factor * x[i];
}

inline void subtract_two_plain(double* __restrict y, const double* x, double a, const double* z, double b, int size) {
  for (int i = 0; i < size; ++i) y[i] = y[i] - a * x[i] - b * z[i];
}

inline double largest_plain(const double* a, int size) {
  double largest = 0.0;
#pragma omp simd reduction(max : largest) simdlen(8)
  for (int i = 0; i < size; ++i) largest = std::abs(a[i]) > largest ? std::abs(a[i]) : largest;
  return largest;
}

// The substitutions wait for memory, and reading four columns side by side keeps more of it coming.

inline void forward_plain(Block l, int size, int count, double* __restrict x) {
  int k = 0;
  for (; k + 4 <= count; k += 4) {
    const Block m = l.from(0, k);
    const double x0 = x[k];
    const double x1 = x[k + 1] -= m.at(k + 1, 0) * x0;
    const double x2 = x[k + 2] -= m.at(k + 2, 0) * x0 + m.at(k + 2, 1) * x1;
    const double x3 = x[k + 3] -= m.at(k + 3, 0) * x0 + m.at(k + 3, 1) * x1 + m.at(k + 3, 2) * x2;
    for (int i = k + 4; i < size; ++i) x[i] -= m.at(i, 0) * x0 + m.at(i, 1) * x1 + m.at(i, 2) * x2 + m.at(i, 3) * x3;
  }
  for (; k < count; ++k) subtract_plain(x + k + 1, l.column(k) + k + 1, x[k], size - k - 1);
}

inline void backward_plain(Block l, int size, int count, double* __restrict x) {
  int k = count;
  while (k % 4 != 0) {
    const double* column = l.column(--k);
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (int i = k + 1; i < size; ++i) sum += column[i] * x[i];
    x[k] -= sum;
  }
  for (k -= 4; k >= 0; k -= 4) {
    const Block m = l.from(0, k);
    double sum0 = 0.0;
    double sum1 = 0.0;
    double sum2 = 0.0;
    double sum3 = 0.0;
#pragma omp simd reduction(+ : sum0, sum1, sum2, sum3)
    for (int i = k + 4; i < size; ++i) {
      sum0 += m.at(i, 0) * x[i];
      sum1 += m.at(i, 1) * x[i];
      sum2 += m.at(i, 2) * x[i];
      sum3 += m.at(i, 3) * x[i];
    }
    const double x3 = x[k + 3] -= sum3;
    const double x2 = x[k + 2] -= sum2 + m.at(k + 3, 2) * x3;
    const double x1 = x[k + 1] -= sum1 + m.at(k + 3, 1) * x3 + m.at(k + 2, 1) * x2;
    x[k] -= sum0 + m.at(k + 3, 0) * x3 + m.at(k + 2, 0) * x2 + m.at(k + 1, 0) * x1;
  }
}

// A deep product packs its operands as Goto and van de Geijn (2008) do; a shallow one works in place.
// Below these, packing costs more than it saves.
constexpr int least_packed_depth = 12;
constexpr int least_packed_rows = 48;
constexpr int least_packed_columns = 24;

constexpr std::size_t cache_line = 64;

/// One tile of C, of `Height` vectors by `Width` columns, kept in registers over the whole depth.
template <int Size, int Height, int Width>
inline void subtract_tile(Block c, Block a, Block b, int depth, bool starts_from_zero) {
  using Pack = typename Lanes<Size>::Type;
  Pack sum[Width][Height] = {};  // NOLINT(*-c-arrays): std::array would drop the attributes of Pack.
  for (int k = 0; k < depth; ++k) {
    Pack left[Height];  // NOLINT(*-c-arrays)
#pragma GCC unroll 3
    for (int i = 0; i < Height; ++i) std::memcpy(&left[i], &a.at(i * Size, k), sizeof(Pack));
#pragma GCC unroll 8
    for (int j = 0; j < Width; ++j) {
#pragma GCC unroll 3
      for (int i = 0; i < Height; ++i) sum[j][i] -= left[i] * b.at(j, k);
    }
  }
#pragma GCC unroll 8
  for (int j = 0; j < Width; ++j) {
#pragma GCC unroll 3
    for (int i = 0; i < Height; ++i) {
      Pack entries = sum[j][i];
      if (!starts_from_zero) {
        std::memcpy(&entries, &c.at(i * Size, j), sizeof entries);
        entries += sum[j][i];
      }
      std::memcpy(&c.at(i * Size, j), &entries, sizeof entries);
    }
  }
}

template <int Width>
inline void subtract_strip(const Product& product, int j) {
  const auto& [c, a, b, rows, columns, depth, starts_from_zero] = product;
  int i = j;
  for (; i + 12 <= rows; i += 12)
    subtract_tile<4, 3, Width>(c.from(i, j), a.from(i, 0), b.from(j, 0), depth, starts_from_zero);
  for (; i + 4 <= rows; i += 4)
    subtract_tile<4, 1, Width>(c.from(i, j), a.from(i, 0), b.from(j, 0), depth, starts_from_zero);
  for (; i < rows; ++i) subtract_tile<1, 1, Width>(c.from(i, j), a.from(i, 0), b.from(j, 0), depth, starts_from_zero);
}

inline void subtract_in_place(const Product* product) {
  const Product own = *product;  // Which no store to C can alias.
  int j = 0;
  for (; j + 4 <= own.columns; j += 4) subtract_strip<4>(own, j);
  for (; j < own.columns; ++j) subtract_strip<1>(own, j);
}

/// The kernels for vectors of `Size` numbers. A tile of C is `Height` vectors high and `Width` wide. The shapes for
/// AVX leave a register spare beside the operands, or the compiler would load those anew for each product.
template <int Size, int Height, int Width>
struct Packing {
  static constexpr int height = Height * Size;
  static constexpr int band = 12 * Size;  // So many rows of A, packed, stay in the second cache of such a processor.
  static_assert(band % height == 0 && band % Width == 0);

  /// Copies slivers of `Rows` rows, each with its columns side by side and padded with zeros.
  template <int Rows>
  static void pack(Block from, int rows, int depth, double* __restrict to) {
    for (int k = 0; k < depth; ++k) {
      const double* column = from.column(k);
      for (int i = 0; k + 2 < depth && i < rows; i += 8) __builtin_prefetch(from.column(k + 2) + i);
      double* sliver = to + static_cast<std::ptrdiff_t>(k) * Rows;
      int i = 0;
      for (; i + Rows <= rows; i += Rows, sliver += static_cast<std::ptrdiff_t>(depth) * Rows) {
        std::memcpy(sliver, column + i, Rows * sizeof(double));
      }
      for (int r = 0; i < rows && r < Rows; ++r) sliver[r] = i + r < rows ? column[i + r] : 0.0;
    }
  }

  static void pack_band_of_b(const Product* product, int first, double* packed_b) {
    pack<Width>(product->b.from(first, 0), std::min(band, product->columns - first), product->depth,
                packed_b + static_cast<std::ptrdiff_t>(first) * product->depth);
  }

  static void subtract_band(const Product* product, int first, double* packed_a, double* packed_b) {
    const auto [c, a, b, rows, columns, depth, starts_from_zero] = *product;
    const int end = std::min(first + band, rows);
    pack<height>(a.from(first, 0), end - first, depth, packed_a);
    for (int j = 0; j < std::min(columns, end); j += Width) {
      const Block right{packed_b + static_cast<std::ptrdiff_t>(j) * depth, Width};
      for (int i = first + std::max(0, j - first) / height * height; i < end; i += height) {
        const Block left{packed_a + static_cast<std::ptrdiff_t>(i - first) * depth, height};
        const int skipped = std::max(0, j - i) / Size * Size;  // Whole vectors above the diagonal.
        const int tile_rows = std::min(height, rows - i) - skipped;
        subtract_part(c.from(i + skipped, j), left.from(skipped, 0), right, tile_rows, std::min(Width, columns - j),
                      *product);
      }
    }
  }

  static void subtract_part(Block c, Block a, Block b, int rows, int columns, const Product& product) {
    if (columns == Width && rows % Size == 0) {
      prefetch_tile(c);
      return subtract_vectors(c, a, b, rows, product.depth, product.starts_from_zero);
    }
    std::array<double, static_cast<std::size_t>(height) * Width> spare;  // For a tile that sticks out of C.
    subtract_vectors({spare.data(), height}, a, b, rows, product.depth, true);
    for (int j = 0; j < columns; ++j) {
      for (int i = 0; i < rows; ++i) c.at(i, j) = (product.starts_from_zero ? 0.0 : c.at(i, j)) + spare[i + j * height];
    }
  }

  static void subtract_vectors(Block c, Block a, Block b, int rows, int depth, bool starts_from_zero) {
    if (rows > height - Size) return subtract_tile<Size, Height, Width>(c, a, b, depth, starts_from_zero);
    if (Height > 2 && rows > Size) return subtract_tile<Size, 2, Width>(c, a, b, depth, starts_from_zero);
    subtract_tile<Size, 1, Width>(c, a, b, depth, starts_from_zero);
  }

  static void prefetch_tile(Block c) {
    for (int j = 0; j < Width; ++j) {
      for (int i = 0; i < height; i += 8) __builtin_prefetch(&c.at(i, j));
      __builtin_prefetch(&c.at(height - 1, j));
    }
  }
};

template <InstructionSet Set, int Size, int Height, int Width>
void subtract_packed(const Product& product, Crew& crew, Buffer& workspace) {
  using Kernels = Packing<Size, Height, Width>;
  const auto bands_in = [](int rows) { return (rows + Kernels::band - 1) / Kernels::band; };
  const std::size_t a_size = static_cast<std::size_t>(Kernels::band) * product.depth;
  const std::size_t all_a = crew.members_for(product.flops()) * a_size;
  const std::size_t needed = all_a + static_cast<std::size_t>(product.columns + Width) * product.depth;
  workspace.reserve(needed + cache_line);
  void* start = workspace.data();
  std::size_t space = (needed + cache_line) * sizeof(double);
  auto* packed_a = static_cast<double*>(std::align(cache_line, needed * sizeof(double), start, space));
  double* packed_b = packed_a + all_a;

  crew.share(bands_in(product.columns), flops_a_moved_entry * product.columns * product.depth,
             [&](int band, int /*member*/) {
               run_on<Set, Kernels::pack_band_of_b>(&product, band * Kernels::band, packed_b);
             });
  const int bands = bands_in(product.rows);
  crew.share(bands, product.flops(), [&](int item, int member) {  // The lowest bands are the longest, and go first.
    run_on<Set, Kernels::subtract_band>(&product, (bands - 1 - item) * Kernels::band, packed_a + member * a_size,
                                        packed_b);
  });
}

}  // namespace

void subtract_multiple(double* y, const double* x, double factor, int size) {
  run_wide<subtract_plain>(y, x, factor, size);
}

void subtract_multiples(double* y, const double* x, double a, const double* z, double b, int size) {
  run_wide<subtract_two_plain>(y, x, a, z, b, size);
}

double largest_magnitude(const double* a, int size) { return run_wide<largest_plain>(a, size); }

void substitute_forward(Block l, int size, int count, double* x) { run_wide<forward_plain>(l, size, count, x); }

void substitute_backward(Block l, int size, int count, double* x) { run_wide<backward_plain>(l, size, count, x); }

void subtract_product(const Product& product, Crew& crew, Buffer& workspace, InstructionSet set) {
  using enum InstructionSet;
  if (product.depth < least_packed_depth || product.rows < least_packed_rows ||
      product.columns < least_packed_columns) {
    set == portable ? subtract_in_place(&product) : run_on<avx2, subtract_in_place>(&product);
    return crew.report(product.flops());
  }
  switch (set) {
    case portable: return subtract_packed<portable, 2, 3, 4>(product, crew, workspace);
    case avx2: return subtract_packed<avx2, 4, 2, 6>(product, crew, workspace);
    case avx512: return subtract_packed<avx512, 8, 3, 8>(product, crew, workspace);
  }
}

}  // namespace slcl
