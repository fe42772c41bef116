// Forward differentiation, for formulas of a few variables. Eigen's AutoDiffScalar would have to be nested, and would
// then carry both triangles of the Hessian and the gradient twice; `examples/run benchmark derivatives` compares them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "slcl/detail/number.hpp"

namespace slcl::detail {

/// The place of an entry in a lower triangle that is stored row by row.
constexpr int packed(int row, int column) { return row * (row + 1) / 2 + column; }

/// The derivatives of a Number in `Size` variables, up to the `Order`.
template <int Size, int Order>
struct Forward {
  [[no_unique_address]] std::array<double, Order >= 1 ? Size : 0> gradient;
  [[no_unique_address]] std::array<double, Order >= 2 ? packed(Size, 0) : 0> hessian;

  // Results are built in place, as clearing or copying the arrays would cost more than the arithmetic.
  Forward() : gradient{}, hessian{} {}

  Forward(const Forward& a, double da) {
    for (std::size_t i = 0; i != gradient.size(); ++i) gradient[i] = da * a.gradient[i];
    for (std::size_t k = 0; k != hessian.size(); ++k) hessian[k] = da * a.hessian[k];
  }

  Forward(const Forward& a, double da, const Forward& b, double db) {
    for (std::size_t i = 0; i != gradient.size(); ++i) gradient[i] = da * a.gradient[i] + db * b.gradient[i];
    for (std::size_t k = 0; k != hessian.size(); ++k) hessian[k] = da * a.hessian[k] + db * b.hessian[k];
  }

  void add_curvature([[maybe_unused]] double weight, const Forward& a, const Forward& b) {
    if constexpr (Order >= 2) {
      for (int i = 0, k = 0; i < Size; ++i) {
        const double a_i = weight * a.gradient[i];
        const double b_i = weight * b.gradient[i];
        for (int j = 0; j <= i; ++j, ++k) hessian[k] += a_i * b.gradient[j] + b_i * a.gradient[j];
      }
    }
  }

  void note_kink(const Forward& /*other*/) {}
  void note_branch() const {}

  [[nodiscard]] bool is_constant() const {
    const auto is_zero = [](double entry) { return entry == 0.0; };
    return std::ranges::all_of(gradient, is_zero) && std::ranges::all_of(hessian, is_zero);
  }
};

template <int Size, int Order>
using Jet = Number<Forward<Size, Order>>;

/// For values alone. With a plain double, a formula's `abs` could be C's, which takes an int.
using Value = Jet<0, 0>;

}  // namespace slcl::detail
