// Calling a user's formula: from variables' indices to its arguments, and from what it returns to a list of outputs.
#pragma once

#include <Eigen/Core>
#include <array>
#include <concepts>
#include <cstddef>
#include <ranges>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "slcl/options.hpp"

namespace slcl::detail {

template <class Index>
concept VariableIndex = std::integral<Index> && !std::same_as<Index, bool>;

template <class Indices>
concept VariableList = requires(const Indices& list) {
  requires VariableIndex<std::remove_cvref_t<decltype(*std::begin(list))>>;
};

/// What a block keeps of an argument: an int, an array of them, or a vector. `check` turns an index into an int.
int keep(VariableIndex auto index, const auto& check) { return check(index); }

template <VariableIndex Index, std::size_t Size>
std::array<int, Size> keep(const std::array<Index, Size>& indices, const auto& check) {
  std::array<int, Size> kept{};
  for (std::size_t k = 0; k != Size; ++k) kept[k] = check(indices[k]);
  return kept;
}

template <VariableList Indices>
std::vector<int> keep(const Indices& indices, const auto& check) {
  std::vector<int> kept;
  for (const auto index : indices) kept.push_back(check(index));
  return kept;
}

/// How many variables a kept argument has, or Eigen::Dynamic.
template <class Kept>
inline constexpr int extent = std::same_as<Kept, int> ? 1 : Eigen::Dynamic;
template <std::size_t Size>
inline constexpr int extent<std::array<int, Size>> = Size;

/// The row of a block in the objective.
inline constexpr int objective_row = -1;

[[noreturn]] inline void throw_wrong_count(int row, std::ptrdiff_t count, int outputs) {
  throw Error("a formula for " + (row == objective_row ? "the objective" : "constraint " + std::to_string(row)) +
              " returns " + std::to_string(count) + " value(s), but must return " + std::to_string(outputs));
}

template <class Value, class Kept>
void fill_argument(Value& value, const Kept& variables, int& input, const auto& set) {
  if constexpr (std::same_as<Kept, int>) {
    set(value, input++, variables);
  } else {
    value.resize(std::ssize(variables));
    for (int k = 0; k < std::ssize(variables); ++k) set(value.data()[k], input++, variables[k]);
  }
}

template <class Scalar, class Returned>
void unpack(const Returned& returned, int row, int outputs, const auto& take) {
  if constexpr (requires { returned.eval(); }) {
    const auto& plain = returned.eval();
    if (plain.size() != outputs) throw_wrong_count(row, plain.size(), outputs);
    for (int k = 0; k < outputs; ++k) take(k, plain(k % plain.rows(), k / plain.rows()));
  } else if constexpr (std::ranges::sized_range<Returned>) {
    if (std::ssize(returned) != outputs) throw_wrong_count(row, std::ssize(returned), outputs);
    for (int k = 0; const auto& number : returned) take(k++, number);
  } else {
    static_assert(std::convertible_to<Returned, Scalar>, "a formula must return a number, or a vector of numbers");
    if (outputs != 1) throw_wrong_count(row, 1, outputs);
    take(0, returned);
  }
}

/// What a formula is handed for a kept argument.
template <class Scalar, class Kept>
using Argument = std::conditional_t<std::same_as<Kept, int>, Scalar, Eigen::Matrix<Scalar, extent<Kept>, 1>>;

/// One use of a formula. Its inputs are the arguments' variables in turn, and its outputs are added to the rows from
/// `row` on.
template <class Formula, class... Kept>
struct Block {
  static constexpr int fixed_inputs = ((extent<Kept> == Eigen::Dynamic) || ...) ? Eigen::Dynamic : (extent<Kept> + ...);

  /// One set serves all the blocks of a formula, so that a jet is seeded only once.
  template <class Scalar>
  using Arguments = std::tuple<Argument<Scalar, Kept>...>;

  [[no_unique_address]] Formula formula;
  std::tuple<Kept...> variables;
  int row;

  /// Calls set(number, input, variable) on each number of the arguments.
  template <class... Values>
  void fill(std::tuple<Values...>& arguments, const auto& set) const {
    int input = 0;
    [&]<std::size_t... K>(std::index_sequence<K...>) {
      (fill_argument(std::get<K>(arguments), std::get<K>(variables), input, set), ...);
    }
    (std::index_sequence_for<Kept...>());
  }

  /// Calls take(output, number) on each result. An Eigen expression may refer to a formula's own copy of an argument,
  /// so it is used up in the statement that makes the call.
  template <class Scalar>
  void call(const Arguments<Scalar>& arguments, int outputs, const auto& take) const {
    std::apply([&](const auto&... argument) { unpack<Scalar>(formula(argument...), row, outputs, take); }, arguments);
  }
};

}  // namespace slcl::detail
