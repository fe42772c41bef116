// The operations of a Graph, and the calculus of those with one or two operands.
#pragma once

#include <array>
#include <cstdint>

namespace slcl::ampl {

// clang-format off
enum class Op : std::uint8_t {
  constant,
  variable,
  sum,     ///< The node's value, plus each operand times its weight.
  max,
  select,  ///< The second operand if the first is not 0, else the third. The other may be undefined.
  call,    ///< Of an imported function.

  // With two operands.
  product, quotient, general_power, atan2, remainder,

  // With one. A power's exponent is the node's value.
  power, abs, sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,

  // Steps, whose slope is 0 wherever they have one. A test gives 1 or 0.
  floor, is_negative, is_not_positive, is_zero,
};
// clang-format on

constexpr bool is_step(Op op) { return op >= Op::floor; }

/// `b` is the second operand, or a power's exponent.
double value_of(Op op, double a, double b);

struct LocalDerivatives {
  std::array<double, 2> slopes{};      ///< By a and by b.
  std::array<double, 3> curvatures{};  ///< By a twice, by both, and by b twice.
};

/// `value` is value_of() the same arguments. At its kink, abs has the slope 1.
LocalDerivatives derivatives_of(Op op, double a, double b, double value);

/// Whether that entry of the curvatures can be other than 0.
bool is_curved(Op op, int entry);

}  // namespace slcl::ampl
