// The solver's own storage, as an Eigen vector or matrix for a user's method to write.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <span>
#include <string>

#include "slcl/options.hpp"

namespace slcl::detail {

[[noreturn]] inline void throw_wrong_shape(const std::string& what, Eigen::Index rows, Eigen::Index columns,
                                           Eigen::Index given_rows, Eigen::Index given_columns) {
  using std::to_string;
  throw Error(what + " must be " + to_string(rows) + " by " + to_string(columns) + ", not " + to_string(given_rows) +
              " by " + to_string(given_columns));
}

/// A Map that checks the size of what is assigned to it, which Eigen's own does only without NDEBUG.
template <class Plain>
class EigenOutput : public Eigen::Map<Plain> {
 public:
  EigenOutput(const char* name, double* data, Eigen::Index rows, Eigen::Index columns = 1)
      : Eigen::Map<Plain>(data, rows, columns), name_(name) {}
  EigenOutput(const EigenOutput&) = default;

  template <class Other>
  EigenOutput& operator=(const Eigen::EigenBase<Other>& other) {
    const bool fits = Plain::IsVectorAtCompileTime && (other.rows() == 1 || other.cols() == 1)
                          ? other.size() == this->size()
                          : other.rows() == this->rows() && other.cols() == this->cols();
    if (!fits) throw_wrong_shape(name_, this->rows(), this->cols(), other.rows(), other.cols());
    Eigen::Map<Plain>::operator=(other.derived());
    return *this;
  }

  EigenOutput& operator=(const EigenOutput& other) { return operator=<Eigen::Map<Plain>>(other); }

 private:
  const char* name_;
};

/// A sparse matrix for a user's method to write, and its way into the solver's triplets.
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
