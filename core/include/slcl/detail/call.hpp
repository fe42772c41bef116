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

/// One use of a formula. Its inputs are the arguments' variables in turn, and its outputs are added to `outputs`
/// rows from the `row` on.
template <class Formula, class... Kept>
struct Block {
  static constexpr int fixed_inputs = ((extent<Kept> == Eigen::Dynamic) || ...) ? Eigen::Dynamic : (extent<Kept> + ... + 0);

  [[no_unique_address]] Formula formula;
  std::tuple<Kept...> arguments;
  int row;

  /// The variable of each input.
  void list_variables(std::vector<int>& variables) const {
    variables.clear();
    const auto append = [&]<class Argument>(const Argument& argument) {
      if constexpr (std::same_as<Argument, int>) {
        variables.push_back(argument);
      } else {
        variables.insert(variables.end(), argument.begin(), argument.end());
      }
    };
    std::apply([&](const Kept&... kept) { (append(kept), ...); }, arguments);
  }

  /// Makes each input by seed(input, variable), and hands each result to take(output, number).
  template <class Scalar>
  void call(int outputs, const auto& seed, const auto& take) const {
    int input = 0;
    const auto make = [&]<class Argument>(const Argument& argument) {
      if constexpr (std::same_as<Argument, int>) {
        return seed(input++, argument);
      } else {
        Eigen::Matrix<Scalar, extent<Argument>, 1> vector;
        vector.resize(std::ssize(argument));
        for (int k = 0; k < vector.size(); ++k) vector[k] = seed(input++, argument[k]);
        return vector;
      }
    };
    // Braces fix the order. An Eigen expression may refer to the arguments, so it is used in the statement of the call.
    const auto values = std::apply([&](const Kept&... kept) { return std::tuple<decltype(make(kept))...>{make(kept)...}; }, arguments);
    std::apply([&](const auto&... value) { unpack<Scalar>(formula(value...), outputs, take); }, values);
  }

 private:
  template <class Scalar, class Returned>
  void unpack(const Returned& returned, int outputs, const auto& take) const {
    if constexpr (requires { returned.eval(); }) {
      const auto& plain = returned.eval();
      check_count(plain.size(), outputs);
      for (int k = 0; k < outputs; ++k) take(k, Scalar(plain(k % plain.rows(), k / plain.rows())));
    } else if constexpr (std::ranges::sized_range<Returned>) {
      check_count(std::ssize(returned), outputs);
      for (int k = 0; const auto& number : returned) take(k++, Scalar(number));
    } else {
      static_assert(std::convertible_to<Returned, Scalar>, "a formula must return a number, or a vector of numbers");
      check_count(1, outputs);
      take(0, returned);
    }
  }

  void check_count(std::ptrdiff_t count, int outputs) const {
    if (count != outputs) throw_wrong_count(row, count, outputs);
  }
};

}  // namespace slcl::detail
