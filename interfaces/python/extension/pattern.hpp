#pragma once

#include <span>
#include <utility>
#include <vector>

namespace slcl::python {

/// The entries of a matrix that the solver is told of, and the place of each in the solver's array of values.
class Pattern {
 public:
  enum class Origin {
    full,      ///< Every entry, row by row.
    declared,  ///< By the user, in any order.
    observed,  ///< The entries that the user's matrices have had so far.
  };

  /// Of a symmetric matrix, the lower triangle stands for both.
  struct Shape {
    int rows = 0;
    int columns = 0;
    bool is_symmetric = false;

    [[nodiscard]] long entries() const {
      return is_symmetric ? rows * (rows + 1L) / 2 : static_cast<long>(rows) * columns;
    }
    bool operator==(const Shape&) const = default;
  };

  using Entry = std::pair<int, int>;  ///< A row and a column.

  struct Slot {
    int column;
    int position;
  };

  static constexpr int absent = -1;

  static Pattern full(Shape shape);
  static Pattern declared(Shape shape, std::span<const int> rows, std::span<const int> columns);
  static Pattern unobserved(Shape shape);

  [[nodiscard]] Origin origin() const { return origin_; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  /// In the order of the columns.
  [[nodiscard]] std::span<const Slot> row(int index);
  [[nodiscard]] int position(int row_index, int column);

  /// Remembers an entry that the pattern lacks. It changes nothing until grow().
  void note_stray(int row_index, int column) { strays_.emplace_back(row_index, column); }
  void grow();

 private:
  Pattern(Origin origin, Shape shape) : origin_(origin), shape_(shape) {}
  void build_index();

  Origin origin_;
  Shape shape_;
  std::vector<Entry> entries_;
  std::vector<Entry> strays_;
  std::vector<int> row_starts_;  ///< Into the slots. Both are built on demand: values in order need neither.
  std::vector<Slot> slots_;
};

}  // namespace slcl::python
