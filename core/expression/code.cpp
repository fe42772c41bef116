#include "expression/code.hpp"

#include <algorithm>
#include <cmath>

#include "expression/operators.hpp"

namespace slcl {
namespace {

constexpr double largest_tidy_exponent = 8.0;
constexpr int reuse_window = 32;  // A rule's twin, as cos is to sin, is not further back. It keeps the work linear.

Symbol tidy_power(Symbol base, double exponent) {
  if (exponent < 0.0) return 1.0 / tidy_power(base, -exponent);
  if (exponent == 0.0) return 1.0;
  if (exponent == 1.0) return base;
  if (exponent != std::floor(exponent)) return tidy_power(base, exponent - 0.5) * apply(Op::sqrt, base);
  const Symbol root = tidy_power(base, std::floor(0.5 * exponent));
  return std::fmod(exponent, 2.0) == 0.0 ? root * root : root * root * base;
}

bool is_result_of(Op op, Symbol symbol) {
  return symbol.code != nullptr && symbol.code->instructions()[symbol.index].op == op;
}

Symbol operand_of(Symbol symbol, int place) {
  return {symbol.code, symbol.code->instructions()[symbol.index].operands[place]};
}

}  // namespace

bool is_tidy_exponent(double exponent) {
  return std::abs(exponent) <= largest_tidy_exponent && 2.0 * exponent == std::round(2.0 * exponent);
}

int Code::write(int output, Symbol value) {
  return append({Op::output, {place_of(value), -1, -1}, static_cast<double>(output)}).index;
}

Symbol Code::append(Op op, const std::array<Symbol, 3>& operands) {
  Instruction instruction{op};
  for (int k = 0; k < row_of(op).arity; ++k) instruction.operands[k] = place_of(operands[k]);
  return row_of(op).is_costly ? reuse_or_append(instruction) : append(instruction);
}

Symbol Code::append(const Instruction& instruction) {
  instructions_.push_back(instruction);
  return {this, static_cast<int>(instructions_.size()) - 1};
}

Symbol Code::reuse_or_append(const Instruction& instruction) {
  for (auto k = std::ssize(reusable_) - 1; k >= std::max(0L, std::ssize(reusable_) - reuse_window); --k) {
    const auto& [op, operands, number] = instructions_[reusable_[k]];
    if (op == instruction.op && number == instruction.number && operands == instruction.operands) {
      return {this, reusable_[k]};
    }
  }
  reusable_.push_back(static_cast<int>(instructions_.size()));
  return append(instruction);
}

int Code::place_of(Symbol symbol) {
  return symbol.code != nullptr ? symbol.index : reuse_or_append({.op = Op::constant, .number = symbol.number}).index;
}

Symbol apply(Op op, Symbol a, Symbol b, Symbol c) {
  Code* code = a.code != nullptr ? a.code : b.code != nullptr ? b.code : c.code;
  if (code == nullptr) return row_of(op).value(a.number, b.number, c.number);
  if ((op == Op::power || op == Op::lower_power) && b.code == nullptr && is_tidy_exponent(b.number)) {
    return tidy_power(a, op == Op::power ? b.number : b.number - 1.0);
  }
  const bool is_plain_product =
      op == Op::product || (op == Op::masked_product && (a.code == nullptr || b.code == nullptr));
  if (!is_plain_product) return code->append(op, {a, b, c});
  if (b.code == nullptr) std::swap(a, b);
  if (a.is(0.0)) return a;
  return a.is(1.0) ? b : a.is(-1.0) ? -b : code->append(Op::product, {a, b});
}

Symbol operator+(Symbol a, Symbol b) {
  if (a.is(0.0) || b.is(0.0)) return a.is(0.0) ? b : a;
  if (is_result_of(Op::negate, a) || is_result_of(Op::product, a)) std::swap(a, b);
  if (is_result_of(Op::negate, b)) return apply(Op::subtract, a, operand_of(b, 0));
  if (is_result_of(Op::product, b)) return apply(Op::multiply_add, operand_of(b, 0), operand_of(b, 1), a);
  return apply(Op::add, a, b);
}

Symbol operator-(Symbol a) { return is_result_of(Op::negate, a) ? operand_of(a, 0) : apply(Op::negate, a); }
Symbol operator*(Symbol a, Symbol b) { return apply(Op::product, a, b); }
Symbol operator/(Symbol a, Symbol b) { return apply(Op::quotient, a, b); }

}  // namespace slcl
