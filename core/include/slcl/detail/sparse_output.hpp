// A sparse matrix for a user's method to write, and its way into the solver's triplets.
#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <span>
#include <string>

#include "slcl/detail/eigen_output.hpp"

namespace slcl::detail {

class SparseOutput {
 public:
  using Matrix = Eigen::SparseMatrix<double>;
  enum class Part { whole, lower_triangle };

  SparseOutput(const char* name, Part part) : name_(name), part_(part) {}

  /// Returns the number of entries.
  int set_pattern(const Matrix& pattern, int rows, int columns) {
    if (pattern.rows() != rows || pattern.cols() != columns) {
      throw_wrong_shape(std::string("the pattern of ") + name_, rows, columns, pattern.rows(), pattern.cols());
    }
    // A pattern may come as either triangle, and the values as both, so the blank matrix has both.
    blank_ = pattern;
    if (part_ == Part::lower_triangle) blank_ = pattern + Matrix(pattern.transpose());
    blank_.makeCompressed();
    blank_.coeffs().setZero();
    entries_ = blank_;
    entries_.prune([this](Eigen::Index i, Eigen::Index j, double /*value*/) { return is_read(i, j); });
    return static_cast<int>(entries_.nonZeros());
  }

  void write_structure(std::span<int> rows, std::span<int> columns) const {
    std::copy_n(entries_.innerIndexPtr(), rows.size(), rows.begin());
    const int* start = entries_.outerIndexPtr();
    for (int j = 0; j < entries_.cols(); ++j) std::fill(columns.begin() + start[j], columns.begin() + start[j + 1], j);
  }

  /// The pattern, with zeros.
  Matrix& blank() { return matrix_ = blank_; }

  /// Copies what has since been written into that.
  void read(std::span<double> values) const {
    if (matrix_.rows() != entries_.rows() || matrix_.cols() != entries_.cols()) {
      throw_wrong_shape(name_, entries_.rows(), entries_.cols(), matrix_.rows(), matrix_.cols());
    }
    std::ranges::fill(values, 0.0);
    const int* rows = entries_.innerIndexPtr();
    for (int j = 0; j < matrix_.cols(); ++j) {
      const int* end = rows + entries_.outerIndexPtr()[j + 1];
      for (Matrix::InnerIterator entry(matrix_, j); entry; ++entry) {
        if (entry.value() == 0.0 || !is_read(entry.row(), j)) continue;
        const int* place = std::lower_bound(rows + entries_.outerIndexPtr()[j], end, entry.row());
        if (place == end || *place != entry.row()) {
          throw Error(std::string(name_) + " has an entry at (" + std::to_string(entry.row()) + ", " +
                      std::to_string(j) + "), which its pattern lacks");
        }
        values[place - rows] = entry.value();
      }
    }
  }

 private:
  [[nodiscard]] bool is_read(Eigen::Index i, Eigen::Index j) const { return part_ == Part::whole || i >= j; }

  const char* name_;
  Part part_;
  Matrix blank_, entries_, matrix_;
};

}  // namespace slcl::detail
