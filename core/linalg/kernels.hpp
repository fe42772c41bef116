// The dense kernels of fronts, and their storage. They use AVX2, and the product AVX-512, where the processor has it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include "linalg/crew.hpp"
#include "linalg/instruction_sets.hpp"

namespace slcl {

/// A column-major block of a larger matrix.
struct Block {
  double* data;
  std::ptrdiff_t stride;

  [[nodiscard]] double* column(int j) const { return data + j * stride; }
  [[nodiscard]] double& at(int i, int j) const { return data[i + j * stride]; }
  [[nodiscard]] Block from(int i, int j) const { return {data + i + j * stride, stride}; }
};

/// Room for numbers that are written before they are read. It is not cleared, so what stays unused costs no memory.
class Buffer {
 public:
  /// Makes room for at least `size` numbers, and keeps the first `kept`.
  void reserve(std::size_t size, std::size_t kept = 0) {
    if (size <= capacity_) return;
    auto larger = std::make_unique_for_overwrite<double[]>(size + size / 2);  // NOLINT(*-c-arrays)
    std::copy_n(data_.get(), kept, larger.get());
    data_ = std::move(larger);
    capacity_ = size + size / 2;
  }

  [[nodiscard]] double* data() const { return data_.get(); }

 private:
  std::unique_ptr<double[]> data_;  // NOLINT(*-c-arrays): a vector would clear it.
  std::size_t capacity_ = 0;
};

/// y -= factor * x.
void subtract_multiple(double* y, const double* x, double factor, int size);

/// y -= a * x + b * z.
void subtract_multiples(double* y, const double* x, double a, const double* z, double b, int size);

double largest_magnitude(const double* a, int size);

/// These solve with the columns of L that a front has left, `count` columns of `size` rows, and with their transpose.
void substitute_forward(Block l, int size, int count, double* x);
void substitute_backward(Block l, int size, int count, double* x);

/// C -= A B' on and below the diagonal, with A of `rows` x `depth` and B of `columns` x `depth`. Some entries
/// above the diagonal are overwritten.
struct Product {
  Block c;
  Block a;
  Block b;
  int rows;
  int columns;
  int depth;
  bool starts_from_zero = false;  ///< What C holds is then not read.

  [[nodiscard]] double flops() const { return (2.0 * rows - columns) * columns * depth; }
};

/// Carries it out, with an instruction set that the processor has. The result does not depend on the size of the crew.
void subtract_product(const Product& product, Crew& crew, Buffer& workspace,
                      InstructionSet set = widest_instruction_set());

}  // namespace slcl
