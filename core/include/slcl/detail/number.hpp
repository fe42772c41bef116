// The scalar that a formula computes with: a value, and derivatives that follow it by the chain rule.
// Nothing in this folder is public API.
#pragma once

#include <Eigen/Core>
#include <compare>
#include <limits>
#include <type_traits>

#include "slcl/detail/elementary.hpp"

namespace slcl::detail {

/// `Derivatives` is Forward or Recorded. It starts as those of a constant, and offers:
///
///   constructors (a, da), (a, da, b, db)    the derivatives of da a, and of da a + db b
///   add_curvature(w, a, b)                  adds w (a' b'^T + b' a'^T) to the Hessian of such a result
///   note_kink(other)                        this is not linear, and elsewhere it may depend on `other`
///   note_branch()                           the formula has looked at the value, and elsewhere may take another path
///   is_constant()
template <class Derivatives>
struct Number : Derivatives, Elementary<Number<Derivatives>> {
  double value = 0.0;

  Number() = default;
  Number(double constant) : value(constant) {}  // NOLINT(google-explicit-constructor): constants mix in freely.
  Number(double at, const Derivatives& derivatives) : Derivatives(derivatives), value(at) {}
  Number(double at, const Number& a, double da) : Derivatives(a, da), value(at) {}
  Number(double at, const Number& a, double da, const Number& b, double db) : Derivatives(a, da, b, db), value(at) {}

  /// The value alone, to index a table with, say.
  template <class Plain>
  requires std::is_arithmetic_v<Plain>
  explicit operator Plain() const {
    this->note_branch();
    return static_cast<Plain>(value);
  }

  /// f(this), given f, f' and f'' at the value.
  [[nodiscard]] Number chain(double f, double slope, double curvature) const {
    Number result(f, *this, slope);
    result.add_curvature(0.5 * curvature, *this, *this);
    return result;
  }

  /// f(this, b), given f and its partial derivatives.
  [[nodiscard]] Number chain(const Number& b, double f, const Partials& d) const {
    Number result(f, *this, d.a, b, d.b);
    result.add_curvature(0.5 * d.aa, *this, *this);
    result.add_curvature(d.ab, *this, b);
    result.add_curvature(0.5 * d.bb, b, b);
    return result;
  }

  friend Number operator+(const Number& a) { return a; }
  friend Number operator-(const Number& a) { return a * -1.0; }

  friend Number operator+(const Number& a, double b) { return {a.value + b, a}; }
  friend Number operator+(double a, const Number& b) { return b + a; }
  friend Number operator+(const Number& a, const Number& b) { return {a.value + b.value, a, 1.0, b, 1.0}; }

  friend Number operator-(const Number& a, double b) { return {a.value - b, a}; }
  friend Number operator-(double a, const Number& b) { return {a - b.value, b, -1.0}; }
  friend Number operator-(const Number& a, const Number& b) { return {a.value - b.value, a, 1.0, b, -1.0}; }

  friend Number operator*(const Number& a, double b) { return {a.value * b, a, b}; }
  friend Number operator*(double a, const Number& b) { return b * a; }
  friend Number operator*(const Number& a, const Number& b) {
    Number product(a.value * b.value, a, b.value, b, a.value);
    product.add_curvature(1.0, a, b);
    return product;
  }

  friend Number operator/(const Number& a, double b) { return {a.value / b, a, 1.0 / b}; }
  friend Number operator/(double a, const Number& b) {
    const double f = a / b.value;
    const double inverse = 1.0 / b.value;
    return b.chain(f, -f * inverse, 2.0 * f * inverse * inverse);
  }
  friend Number operator/(const Number& a, const Number& b) {
    const double f = a.value / b.value;
    const double inverse = 1.0 / b.value;
    Number quotient(f, a, inverse, b, -f * inverse);
    quotient.add_curvature(-inverse * inverse, a, b);
    quotient.add_curvature(f * inverse * inverse, b, b);
    return quotient;
  }

  Number& operator+=(const auto& b) { return *this = *this + b; }
  Number& operator-=(const auto& b) { return *this = *this - b; }
  Number& operator*=(const auto& b) { return *this = *this * b; }
  Number& operator/=(const auto& b) { return *this = *this / b; }

  friend bool operator==(const Number& a, const Number& b) { return static_cast<double>(a) == static_cast<double>(b); }
  friend std::partial_ordering operator<=>(const Number& a, const Number& b) {
    return static_cast<double>(a) <=> static_cast<double>(b);
  }
};

}  // namespace slcl::detail

// The rest lets Eigen hold Numbers, and mix them with doubles.

template <class Derivatives>
struct std::numeric_limits<slcl::detail::Number<Derivatives>> : std::numeric_limits<double> {};

template <class Derivatives>
struct Eigen::NumTraits<slcl::detail::Number<Derivatives>> : Eigen::NumTraits<double> {
  using Real = slcl::detail::Number<Derivatives>;
  using NonInteger = Real;
  using Nested = Real;
  using Literal = double;

  // At these costs Eigen computes no coefficient twice, and unrolls only short loops.
  enum { RequireInitialization = 1, ReadCost = 2, AddCost = 8, MulCost = 16 };
};

template <class Derivatives, class Operation>
struct Eigen::ScalarBinaryOpTraits<slcl::detail::Number<Derivatives>, double, Operation> {
  using ReturnType = slcl::detail::Number<Derivatives>;
};

template <class Derivatives, class Operation>
struct Eigen::ScalarBinaryOpTraits<double, slcl::detail::Number<Derivatives>, Operation> {
  using ReturnType = slcl::detail::Number<Derivatives>;
};
