#include "operation.hpp"

#include <cmath>
#include <numbers>

namespace slcl::ampl {
namespace {

/// An undefined operand gives an undefined outcome.
double test(double operand, bool holds) { return std::isnan(operand) ? operand : holds ? 1.0 : 0.0; }

LocalDerivatives unary(double slope, double curvature) { return {{slope}, {curvature}}; }

LocalDerivatives of_power(double base, double exponent, double value) {
  if (exponent == 2.0) return unary(2.0 * base, 2.0);
  if (exponent == 1.0 || exponent == 0.0) return unary(exponent, 0.0);
  if (!std::isnormal(value)) {
    return unary(exponent * std::pow(base, exponent - 1.0),
                 exponent * (exponent - 1.0) * std::pow(base, exponent - 2.0));
  }
  const double slope = exponent * value / base;
  return unary(slope, (exponent - 1.0) * slope / base);
}

LocalDerivatives of_general_power(double base, double exponent, double value) {
  const LocalDerivatives by_base = of_power(base, exponent, value);
  if (base == 0.0 && exponent > 0.0) {  // The power stays 0 as its exponent changes.
    return {{by_base.slopes[0], 0.0}, {by_base.curvatures[0], exponent > 1.0 ? 0.0 : std::nan(""), 0.0}};
  }
  const double log = std::log(base);
  return {{by_base.slopes[0], value * log},
          {by_base.curvatures[0], value / base * (1.0 + exponent * log), value * log * log}};
}

LocalDerivatives of_atan2(double a, double b) {
  const double scale = 1.0 / (a * a + b * b);
  const double by_a = b * scale;
  const double by_b = -a * scale;
  return {{by_a, by_b}, {2.0 * by_a * by_b, by_b * by_b - by_a * by_a, -2.0 * by_a * by_b}};
}

/// For a function whose slope is sign / sqrt(radicand), and whose radicand has the slope -2 * turn.
LocalDerivatives of_inverse(double sign, double radicand, double turn) {
  const double slope = sign / std::sqrt(radicand);
  return unary(slope, slope * turn / radicand);
}

}  // namespace

double value_of(Op op, double a, double b) {
  switch (op) {
    case Op::product: return a * b;
    case Op::quotient: return a / b;
    case Op::general_power: return std::isnan(a + b) ? a + b : std::pow(a, b);
    case Op::atan2: return std::atan2(a, b);
    case Op::remainder: return std::fmod(a, b);
    case Op::power: return b == 2.0 ? a * a : std::pow(a, b);
    case Op::abs: return std::abs(a);
    case Op::sqrt: return std::sqrt(a);
    case Op::exp: return std::exp(a);
    case Op::log: return std::log(a);
    case Op::log10: return std::log10(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tan: return std::tan(a);
    case Op::asin: return std::asin(a);
    case Op::acos: return std::acos(a);
    case Op::atan: return std::atan(a);
    case Op::sinh: return std::sinh(a);
    case Op::cosh: return std::cosh(a);
    case Op::tanh: return std::tanh(a);
    case Op::asinh: return std::asinh(a);
    case Op::acosh: return std::acosh(a);
    case Op::atanh: return std::atanh(a);
    case Op::floor: return std::floor(a);
    case Op::is_negative: return test(a, a < 0.0);
    case Op::is_not_positive: return test(a, a <= 0.0);
    case Op::is_zero: return test(a, a == 0.0);
    default: return std::nan("");
  }
}

LocalDerivatives derivatives_of(Op op, double a, double b, double value) {
  switch (op) {
    case Op::product: return {{b, a}, {0.0, 1.0, 0.0}};
    case Op::quotient: return {{1.0 / b, -value / b}, {0.0, -1.0 / b / b, 2.0 * value / b / b}};
    case Op::general_power: return of_general_power(a, b, value);
    case Op::atan2: return of_atan2(a, b);
    case Op::remainder: return {{1.0, -std::round((a - value) / b)}};
    case Op::power: return of_power(a, b, value);
    case Op::abs: return unary(a < 0.0 ? -1.0 : 1.0, 0.0);
    case Op::sqrt: return unary(0.5 / value, -0.25 / value / a);
    case Op::exp: return unary(value, value);
    case Op::log: return unary(1.0 / a, -1.0 / a / a);
    case Op::log10: return unary(std::numbers::log10e / a, -std::numbers::log10e / a / a);
    case Op::sin: return unary(std::cos(a), -value);
    case Op::cos: return unary(-std::sin(a), -value);
    case Op::tan: return unary(1.0 + value * value, 2.0 * value * (1.0 + value * value));
    case Op::asin: return of_inverse(1.0, 1.0 - a * a, a);
    case Op::acos: return of_inverse(-1.0, 1.0 - a * a, a);
    case Op::asinh: return of_inverse(1.0, a * a + 1.0, -a);
    case Op::acosh: return of_inverse(1.0, a * a - 1.0, -a);
    case Op::atan: return unary(1.0 / (1.0 + a * a), -2.0 * a / std::pow(1.0 + a * a, 2));
    case Op::atanh: return unary(1.0 / (1.0 - a * a), 2.0 * a / std::pow(1.0 - a * a, 2));
    case Op::sinh: return unary(std::cosh(a), value);
    case Op::cosh: return unary(std::sinh(a), value);
    case Op::tanh: return unary(std::pow(std::cosh(a), -2), -2.0 * value * std::pow(std::cosh(a), -2));
    default: return {};
  }
}

bool is_curved(Op op, int entry) {
  switch (op) {
    case Op::product: return entry == 1;
    case Op::quotient: return entry >= 1;
    case Op::call:
    case Op::general_power:
    case Op::atan2: return true;
    default: return op >= Op::power && op != Op::abs && !is_step(op);
  }
}

}  // namespace slcl::ampl
