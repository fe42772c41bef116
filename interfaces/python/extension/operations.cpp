#include "operations.hpp"

#include <array>
#include <cmath>

namespace slcl::python {
namespace {

template <class Formula>
constexpr Operation make(std::string_view name, Formula /*formula*/) {
  return {name, [](std::span<const Operands> operands, const double* values, double* results) {
            for (const auto [first, second] : operands) {
              if constexpr (std::is_invocable_v<Formula, double>) {
                *results++ = Formula()(values[first]);
              } else {
                *results++ = Formula()(values[first], values[second]);
              }
            }
          }};
}

constexpr std::array table{
    make("ASSIGN", [](double a) { return a; }),
    make("NEG", [](double a) { return -a; }),
    make("SQ", [](double a) { return a * a; }),
    make("TWICE", [](double a) { return 2.0 * a; }),
    make("INV", [](double a) { return 1.0 / a; }),
    make("NOT", [](double a) { return a == 0.0; }),
    make("SIGN", [](double a) { return a < 0.0   ? -1.0
                                       : a > 0.0 ? 1.0
                                                 : a; }),
    make("EXP", [](double a) { return std::exp(a); }),
    make("EXPM1", [](double a) { return std::expm1(a); }),
    make("LOG", [](double a) { return std::log(a); }),
    make("LOG1P", [](double a) { return std::log1p(a); }),
    make("SQRT", [](double a) { return std::sqrt(a); }),
    make("SIN", [](double a) { return std::sin(a); }),
    make("COS", [](double a) { return std::cos(a); }),
    make("TAN", [](double a) { return std::tan(a); }),
    make("ASIN", [](double a) { return std::asin(a); }),
    make("ACOS", [](double a) { return std::acos(a); }),
    make("ATAN", [](double a) { return std::atan(a); }),
    make("SINH", [](double a) { return std::sinh(a); }),
    make("COSH", [](double a) { return std::cosh(a); }),
    make("TANH", [](double a) { return std::tanh(a); }),
    make("ASINH", [](double a) { return std::asinh(a); }),
    make("ACOSH", [](double a) { return std::acosh(a); }),
    make("ATANH", [](double a) { return std::atanh(a); }),
    make("ERF", [](double a) { return std::erf(a); }),
    make("FLOOR", [](double a) { return std::floor(a); }),
    make("CEIL", [](double a) { return std::ceil(a); }),
    make("FABS", [](double a) { return std::fabs(a); }),
    make("ADD", [](double a, double b) { return a + b; }),
    make("SUB", [](double a, double b) { return a - b; }),
    make("MUL", [](double a, double b) { return a * b; }),
    make("DIV", [](double a, double b) { return a / b; }),
    make("LT", [](double a, double b) { return a < b; }),
    make("LE", [](double a, double b) { return a <= b; }),
    make("EQ", [](double a, double b) { return a == b; }),
    make("NE", [](double a, double b) { return a != b; }),
    make("AND", [](double a, double b) { return a != 0.0 && b != 0.0; }),
    make("OR", [](double a, double b) { return a != 0.0 || b != 0.0; }),
    make("IF_ELSE_ZERO", [](double a, double b) { return a != 0.0 ? b : 0.0; }),
    make("CONSTPOW", [](double a, double b) { return std::pow(a, b); }),
    make("POW", [](double a, double b) { return std::pow(a, b); }),
    make("FMOD", [](double a, double b) { return std::fmod(a, b); }),
    make("REMAINDER", [](double a, double b) { return std::remainder(a, b); }),
    make("COPYSIGN", [](double a, double b) { return std::copysign(a, b); }),
    make("FMIN", [](double a, double b) { return std::fmin(a, b); }),
    make("FMAX", [](double a, double b) { return std::fmax(a, b); }),
    make("ATAN2", [](double a, double b) { return std::atan2(a, b); }),
    make("HYPOT", [](double a, double b) { return std::hypot(a, b); }),
};

}  // namespace

std::span<const Operation> operations() { return table; }

}  // namespace slcl::python
