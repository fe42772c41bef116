// Forward automatic differentiation, to first or second order, for functions of a few variables.
#pragma once

#include <array>
#include <cmath>

namespace examples {

template <int Size, int Order>
struct Jet {
  double value = 0.0;
  std::array<double, Size> gradient{};
  std::array<double, Order == 2 ? Size*(Size + 1) / 2 : 0> hessian{};  ///< The lower triangle, row by row.

  /// f(a), given f, f' and f'' at a's value.
  friend Jet compose(Jet a, double f, double slope, double curvature) {
    for (double& entry : a.hessian) entry *= slope;
    a.add_outer_product(0.5 * curvature, a, a);
    for (double& entry : a.gradient) entry *= slope;
    a.value = f;
    return a;
  }

  friend Jet operator+(Jet a, const Jet& b) {
    a.value += b.value;
    for (int i = 0; i < Size; ++i) a.gradient[i] += b.gradient[i];
    for (std::size_t k = 0; k < a.hessian.size(); ++k) a.hessian[k] += b.hessian[k];
    return a;
  }

  friend Jet operator*(const Jet& a, const Jet& b) {
    Jet product = a * b.value + b * a.value;
    product.value = a.value * b.value;
    product.add_outer_product(1.0, a, b);
    return product;
  }

  friend Jet operator+(Jet a, double b) {
    a.value += b;
    return a;
  }

  friend Jet operator*(Jet a, double b) {
    a.value *= b;
    for (double& entry : a.gradient) entry *= b;
    for (double& entry : a.hessian) entry *= b;
    return a;
  }

  friend Jet operator+(double a, const Jet& b) { return b + a; }
  friend Jet operator*(double a, const Jet& b) { return b * a; }
  friend Jet operator-(const Jet& a, const Jet& b) { return a + b * -1.0; }
  friend Jet operator-(const Jet& a, double b) { return a + -b; }
  friend Jet operator-(double a, const Jet& b) { return a + b * -1.0; }

  friend Jet operator/(double a, const Jet& b) {
    const double inverse = 1.0 / b.value;
    return compose(b, a * inverse, -a * inverse * inverse, 2.0 * a * inverse * inverse * inverse);
  }

  friend Jet sqrt(const Jet& a) {
    const double root = std::sqrt(a.value);
    return compose(a, root, 0.5 / root, -0.25 / (root * a.value));
  }

  friend Jet exp(const Jet& a) {
    const double power = std::exp(a.value);
    return compose(a, power, power, power);
  }

  friend Jet log(const Jet& a) { return compose(a, std::log(a.value), 1.0 / a.value, -1.0 / (a.value * a.value)); }
  friend Jet sin(const Jet& a) { return compose(a, std::sin(a.value), std::cos(a.value), -std::sin(a.value)); }
  friend Jet cos(const Jet& a) { return compose(a, std::cos(a.value), -std::sin(a.value), -std::cos(a.value)); }

  /// Adds weight * (a' b'^T + b' a'^T) to the Hessian.
  void add_outer_product(double weight, const Jet& a, const Jet& b) {
    if constexpr (Order == 2) {
      for (int i = 0, k = 0; i < Size; ++i) {
        for (int j = 0; j <= i; ++j, ++k) {
          hessian[k] += weight * (a.gradient[i] * b.gradient[j] + a.gradient[j] * b.gradient[i]);
        }
      }
    }
  }
};

auto square(const auto& a) { return a * a; }

}  // namespace examples
