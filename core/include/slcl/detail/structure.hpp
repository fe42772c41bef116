// The sparsity of a whole model, gathered from that of its blocks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "slcl/detail/call.hpp"
#include "slcl/detail/sparsity.hpp"

namespace slcl::detail {

/// The entries are in the order in which the blocks write them.
struct Structure {
  struct Triplets {
    RoomyVector<int> rows, columns;

    void add(int row, int column) {
      rows.push_back(row);
      columns.push_back(column);
    }

    void copy_to(std::span<int> row_indices, std::span<int> column_indices) const {
      std::ranges::copy(rows, row_indices.begin());
      std::ranges::copy(columns, column_indices.begin());
    }
  };

  RoomyVector<int> gradient;
  Triplets jacobian, hessian;
  std::vector<bool> is_linear;
  std::vector<std::size_t> doubled;  ///< Hessian entries that a repeated variable has moved onto the diagonal.

  void reset(int rows) {
    for (auto* indices : {&gradient, &jacobian.rows, &jacobian.columns, &hessian.rows, &hessian.columns})
      indices->clear();
    is_linear.assign(rows, true);
    doubled.clear();
  }

  void add(const Sparsity& sparsity, int row, const std::vector<int>& variables) {
    sparsity.jacobian.for_each([&](int /*place*/, int output, int j) {
      row == objective_row ? gradient.push_back(variables[j]) : jacobian.add(row + output, variables[j]);
    });
    sparsity.hessian.for_each([&](int /*place*/, int i, int j) {
      if (i != j && variables[i] == variables[j]) doubled.push_back(hessian.rows.size());
      hessian.add(std::max(variables[i], variables[j]), std::min(variables[i], variables[j]));
    });
    for (int output = 0; row != objective_row && output < std::ssize(sparsity.is_linear); ++output) {
      if (!sparsity.is_linear[output]) is_linear[row + output] = false;
    }
  }
};

}  // namespace slcl::detail
