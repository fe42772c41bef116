// Dense kernels. They use AVX2 and FMA where the processor has them.
#pragma once

#include <cstddef>

namespace slcl {

/// A column-major block of a larger matrix.
struct Block {
  double* data;
  std::ptrdiff_t stride;

  [[nodiscard]] double* column(int j) const { return data + j * stride; }
  [[nodiscard]] double& at(int i, int j) const { return data[i + j * stride]; }
  [[nodiscard]] Block from(int i, int j) const { return {&at(i, j), stride}; }
};

/// C -= A B' on and below the diagonal, with A of `rows` x `depth` and B of `columns` x `depth`. Entries just above
/// the diagonal may be overwritten. The result does not depend on the number of threads.
void subtract_product(Block c, Block a, Block b, int rows, int columns, int depth, int threads);

/// y -= factor * x.
void subtract_multiple(double* y, const double* x, double factor, int size);

double dot_product(const double* a, const double* b, int size);

}  // namespace slcl
