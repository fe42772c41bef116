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
  std::array<double, Order >= 1 ? Size : 0> gradient{};
  std::array<double, Order >= 2 ? packed(Size, 0) : 0> hessian{};

  static Forward scaled(Forward a, double da) {
    for (double& entry : a.gradient) entry *= da;
    for (double& entry : a.hessian) entry *= da;
    return a;
  }

  static Forward combined(const Forward& a, double da, const Forward& b, double db) {
    Forward sum;
    for (std::size_t i = 0; i != sum.gradient.size(); ++i) sum.gradient[i] = da * a.gradient[i] + db * b.gradient[i];
    for (std::size_t k = 0; k != sum.hessian.size(); ++k) sum.hessian[k] = da * a.hessian[k] + db * b.hessian[k];
    return sum;
  }

  void add_curvature([[maybe_unused]] double weight, const Forward& a, const Forward& b) {
    if constexpr (Order >= 2) {
      for (int i = 0, k = 0; i < Size; ++i) {
        for (int j = 0; j <= i; ++j, ++k) {
          hessian[k] += weight * (a.gradient[i] * b.gradient[j] + a.gradient[j] * b.gradient[i]);
        }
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
