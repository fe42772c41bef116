#pragma once

#include <cstddef>

namespace slcl {

/// A column-major block of a larger matrix.
struct Block {
  double* data;
  std::ptrdiff_t stride;

  [[nodiscard]] double* column(int j) const { return data + j * stride; }
  [[nodiscard]] double& at(int i, int j) const { return data[i + j * stride]; }
  [[nodiscard]] Block from(int i, int j) const { return {data + i + j * stride, stride}; }
};

}  // namespace slcl
