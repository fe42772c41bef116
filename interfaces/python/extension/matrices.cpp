#include "matrices.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "arrays.hpp"

namespace slcl::python {
namespace {

struct Triplets {
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> values;
};

/// The row of each entry, given where each row starts.
std::vector<int> expand(const std::vector<int>& starts) {
  std::vector<int> indices;
  for (int i = 0; i + 1 < std::ssize(starts); ++i)
    indices.insert(indices.end(), std::max(0, starts[i + 1] - starts[i]), i);
  return indices;
}

class Adder {
 public:
  Adder(nb::handle name, double weight, Pattern& pattern, Vector values)
      : name_(name), weight_(weight), pattern_(pattern), shape_(pattern.shape()), values_(values) {}

  [[nodiscard]] Fit fit() const { return fit_; }

  void add(nb::handle matrix) {
    if (!PyArray_Check(matrix.ptr()) && !PyList_Check(matrix.ptr())) {
      if (nb::hasattr(matrix, "tocoo")) return add_sparse(matrix);
      if (nb::hasattr(matrix, "matvec")) return add(nb::module_::import_("slcl._operators").attr("to_matrix")(matrix));
    }
    const Returned array(matrix);
    const bool is_declared = pattern_.origin() == Pattern::Origin::declared;
    if (array && has_matrix_shape(array.shape())) return add_dense(array.values());
    if (array.is_vector(pattern_.size()) && pattern_.origin() != Pattern::Origin::observed) {
      for (std::size_t k = 0; const double value : array.values()) values_[k++] += weight_ * value;
    } else if (array.is_vector(shape_.entries()) && !is_declared) {
      const std::size_t width = shape_.columns;
      add_rows([&](std::size_t i, int j) {
        return array.values()[(shape_.is_symmetric ? i * (i + 1) / 2 : i * width) + j];
      });
    } else {
      array.reject(name_, expected() + (is_declared ? " or " + std::to_string(pattern_.size()) + " values" : ""));
    }
  }

 private:
  [[nodiscard]] std::string expected() const {
    return "a real matrix of shape " + shape_text(std::array<npy_intp, 2>{shape_.rows, shape_.columns});
  }

  [[nodiscard]] bool has_matrix_shape(std::span<const npy_intp> shape) const {
    return shape.size() == 2 && shape[0] == shape_.rows && shape[1] == shape_.columns;
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw nb::value_error((nb::str(name_).c_str() + fault).c_str());
  }

  void add_stray(int i, int j, double value) {
    if (!std::isfinite(value)) {
      fit_ = Fit::undefined;
    } else if (pattern_.origin() == Pattern::Origin::observed) {
      pattern_.note_stray(i, j);
      fit_ = std::max(fit_, Fit::outgrown);
    } else {
      fail(" returned a nonzero at " + shape_text(std::array<npy_intp, 2>{i, j}) + ", outside the declared structure");
    }
  }

  template <class Read>
  void add_rows(Read read) {
    for (int i = 0; i < shape_.rows; ++i) {
      const std::span<const Pattern::Slot> slots = pattern_.row(i);
      auto slot = slots.begin();
      for (int j = 0; j < (shape_.is_symmetric ? i + 1 : shape_.columns); ++j) {
        const double value = read(i, j);
        if (value == 0.0) continue;
        while (slot != slots.end() && slot->column < j) ++slot;
        if (slot != slots.end() && slot->column == j) {
          values_[slot->position] += weight_ * value;
        } else {
          add_stray(i, j, value);
        }
      }
    }
  }

  void add_dense(ConstVector matrix) {
    const std::size_t width = shape_.columns;
    bool is_upper = shape_.is_symmetric;
    for (int i = 1; is_upper && i < shape_.rows; ++i) {
      is_upper = std::ranges::all_of(matrix.subspan(i * width, i), [](double value) { return value == 0.0; });
    }
    add_rows([&](int i, int j) { return matrix[is_upper ? j * width + i : i * width + j]; });
  }

  [[nodiscard]] Triplets triplets_of(nb::handle matrix) const {
    const std::string format = nb::str(matrix.attr("format")).c_str();
    if (format != "coo" && format != "csr" && format != "csc") return triplets_of(matrix.attr("tocoo")());
    const nb::object data = matrix.attr("data");
    const Returned values(data);
    if (!values) values.reject(name_, expected());
    Triplets triplets{
        .rows = format == "coo" ? to_vector<int>(matrix.attr("row")) : expand(to_vector<int>(matrix.attr("indptr"))),
        .columns = to_vector<int>(matrix.attr(format == "coo" ? "col" : "indices")),
        .values = {values.values().begin(), values.values().end()}};
    const std::size_t count = triplets.rows.size();  // SciPy may keep spare room after the entries.
    if (triplets.columns.size() < count || triplets.values.size() < count) fail(" returned a malformed sparse matrix");
    triplets.columns.resize(count);
    if (format == "csc") std::swap(triplets.rows, triplets.columns);
    return triplets;
  }

  void add_sparse(nb::handle matrix) {
    std::vector<npy_intp> shape;
    for (const nb::handle extent : nb::tuple(matrix.attr("shape"))) shape.push_back(nb::cast<npy_intp>(extent));
    if (shape.size() == 1) return add(matrix.attr("toarray")());
    if (!has_matrix_shape(shape)) fail(" must return " + expected() + ", but returned shape " + shape_text(shape));

    auto [rows, columns, values] = triplets_of(matrix);
    bool is_upper = shape_.is_symmetric;
    for (std::size_t k = 0; is_upper && k < rows.size(); ++k) is_upper = rows[k] <= columns[k] || values[k] == 0.0;
    if (is_upper) std::swap(rows, columns);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const int i = rows[k];
      const int j = columns[k];
      if (i < 0 || i >= shape_.rows || j < 0 || j >= shape_.columns) fail(" returned a malformed sparse matrix");
      if (shape_.is_symmetric && j > i) continue;
      if (const int position = pattern_.position(i, j); position != Pattern::absent) {
        values_[position] += weight_ * values[k];
      } else if (values[k] != 0.0) {
        add_stray(i, j, values[k]);
      } else {
        stored_zeros_.emplace_back(i, j);
      }
    }
    if (fit_ != Fit::outgrown) return;
    for (const auto& [i, j] : stored_zeros_) pattern_.note_stray(i, j);  // They tell where nonzeros will come.
  }

  nb::handle name_;
  double weight_;
  Pattern& pattern_;
  Pattern::Shape shape_;
  Vector values_;
  Fit fit_ = Fit::inside;
  std::vector<Pattern::Entry> stored_zeros_;
};

}  // namespace

Fit add_matrix(nb::handle matrix, nb::handle function_name, double weight, Pattern& pattern, Vector values) {
  Adder adder(function_name, weight, pattern, values);
  adder.add(matrix);
  return adder.fit();
}

}  // namespace slcl::python
