#include "formula.hpp"

#include <algorithm>
#include <cmath>

namespace slcl::ampl {

Formula::Formula() {
  literal(0.0);
  literal(1.0);
}

int Formula::apply(Operation operation, int a, int b) {
  using enum Operation;
  if ((operation == add || operation == multiply) && a > b) std::swap(a, b);
  if (operation == add && a == zero) return b;
  if (operation == subtract && a == zero) return apply(negate, b);
  if (operation == multiply && (a == zero || a == one)) return a == zero ? zero : b;
  if (operation == mask && (a == one || b == zero)) return b;
  if (operation == negate && instructions_[a].operation == negate) return instructions_[a].a;
  return intern({operation, a, b});
}

int Formula::power(int base, double exponent) {
  constexpr double largest_product = 8.0;  // Up to it, a few multiplications beat pow() and round as little.
  if (exponent == 0.5) return apply(Operation::sqrt, base);
  if (exponent == -0.5) return apply(Operation::divide, literal(1.0), power(base, 0.5));
  if (exponent == 0.0) return one;
  if (exponent == 1.0) return base;
  if (exponent != std::round(exponent) || std::abs(exponent) > largest_product)
    return intern({Operation::power, base, 0, exponent});
  if (exponent < 0.0) return apply(Operation::divide, one, power(base, -exponent));
  const double half = std::floor(0.5 * exponent);
  return apply(Operation::multiply, power(base, half), power(base, exponent - half));
}

// Reverse accumulation.
std::vector<int> Formula::gradient(int expression, int inputs) {
  using enum Operation;
  std::vector<int> gradient(inputs, zero);
  std::vector<int> adjoints(expression + 1, zero);
  adjoints[expression] = one;
  const auto pass = [&](Operation sign, int operand, int share) {
    adjoints[operand] = apply(sign, adjoints[operand], share);
  };
  for (int k = expression; k >= 0; --k) {
    const Instruction at = instructions_[k];
    const int adjoint = adjoints[k];
    if (adjoint == zero || at.operation == Operation::literal || at.operation == less || at.operation == less_or_equal)
      continue;
    if (at.operation == Operation::input) {
      if (at.a < inputs) gradient[at.a] = adjoint;
    } else if (at.operation == add || at.operation == subtract) {
      pass(add, at.a, adjoint);
      pass(at.operation, at.b, adjoint);
    } else if (at.operation == multiply) {
      pass(add, at.a, apply(multiply, adjoint, at.b));
      pass(add, at.b, apply(multiply, adjoint, at.a));
    } else if (at.operation == mask) {
      pass(add, at.b, apply(mask, at.a, adjoint));
    } else if (at.operation == divide) {
      const int share = apply(multiply, adjoint, apply(divide, one, at.b));
      pass(add, at.a, share);
      pass(subtract, at.b, apply(multiply, share, k));
    } else if (at.operation == negate) {
      pass(subtract, at.a, adjoint);
    } else {
      pass(add, at.a, apply(multiply, adjoint, derivative_of_function(k)));
    }
  }
  return gradient;
}

int Formula::derivative_of_function(int expression) {
  const Instruction at = instructions_[expression];
  switch (at.operation) {
    case Operation::power:  // A division is cheaper than a power, but serves only where there is no slope at 0.
      return apply(Operation::multiply, literal(at.value),
                   at.value < 1.0 ? apply(Operation::divide, expression, at.a) : power(at.a, at.value - 1.0));
    case Operation::sqrt: return apply(Operation::divide, literal(0.5), expression);
    case Operation::log: return apply(Operation::divide, one, at.a);
    case Operation::sin: return apply(Operation::cos, at.a);
    case Operation::cos: return apply(Operation::negate, apply(Operation::sin, at.a));
    case Operation::tanh: return apply(Operation::subtract, one, power(expression, 2.0));
    case Operation::atan: return apply(Operation::divide, one, apply(Operation::add, one, power(at.a, 2.0)));
    default: return expression;  // Of exp.
  }
}

int Formula::intern(const Instruction& instruction) {
  const auto [place, is_new] = known_.try_emplace(
      {instruction.operation, instruction.a, instruction.b, instruction.value}, static_cast<int>(instructions_.size()));
  if (is_new) instructions_.push_back(instruction);
  return place->second;
}

}  // namespace slcl::ampl
