#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "linalg/compressed_rows.hpp"
#include "linalg/front.hpp"

namespace slcl {

/// LDL' of a matrix that is too small or too full to repay an analysis: one front.
class DenseLdl {
 public:
  DenseLdl(int size, int threads)
      : size_(size), eliminator_(threads), matrix_(static_cast<std::size_t>(size) * size), order_(size), work_(size) {
    pivots_.resize(size);
  }

  Inertia factorize(const CompressedRows& lower_triangle, ConstVector entries, const PivotRules& rules) {
    std::ranges::fill(matrix_, 0.0);
    for (int i = 0; i < size_; ++i) {
      for (int p = lower_triangle.start[i]; p < lower_triangle.start[i + 1]; ++p) {
        block().at(i, lower_triangle.column[p]) = entries[p];
      }
    }
    std::iota(order_.begin(), order_.end(), 0);
    pivots_.inertia = {};
    eliminator_.eliminate({block(), order_, size_}, rules, pivots_, 0);
    return pivots_.inertia;
  }

  void solve(Vector x) {
    for (int k = 0; k < size_; ++k) work_[k] = x[order_[k]];
    substitute_forward(block(), size_, size_, work_.data());
    pivots_.apply(work_);
    substitute_backward(block(), size_, size_, work_.data());
    for (int k = 0; k < size_; ++k) x[order_[k]] = work_[k];
  }

 private:
  Block block() { return {matrix_.data(), size_}; }

  int size_;
  FrontEliminator eliminator_;
  Pivots pivots_;
  std::vector<double> matrix_;
  std::vector<int> order_;
  std::vector<double> work_;
};

}  // namespace slcl
