#include "nl_operators.hpp"

namespace slcl::ampl {
namespace {

using Operands = const std::vector<Formula>&;

/// Logic works on 1 and 0.
Formula truth(const Condition& condition) { return if_else(condition, 1.0, 0.0); }

/// The operands after the one that decides may be undefined.
Formula all_hold(Operands operands) {
  Formula rest = 1.0;
  for (auto at = operands.rbegin(); at != operands.rend(); ++at) rest = if_else(*at != 0.0, rest, 0.0);
  return rest;
}

Formula any_holds(Operands operands) {
  Formula rest = 0.0;
  for (auto at = operands.rbegin(); at != operands.rend(); ++at) rest = if_else(*at != 0.0, 1.0, rest);
  return rest;
}

Formula count_true(Operands operands) {
  Formula count;
  for (const Formula& operand : operands) count += truth(operand != 0.0);
  return count;
}

}  // namespace

#define SLCL_FORMULA(formula) [](Operands x) -> Formula { return formula; }

NlOperator nl_operator(long code) {
  constexpr int counted = NlOperator::counted;
  switch (code) {
    case 0: return {2, SLCL_FORMULA(x[0] + x[1])};
    case 1: return {2, SLCL_FORMULA(x[0] - x[1])};
    case 2: return {2, SLCL_FORMULA(x[0] * x[1])};
    case 3: return {2, SLCL_FORMULA(x[0] / x[1])};
    case 4: return {2, SLCL_FORMULA(fmod(x[0], x[1]))};
    case 5: return {2, SLCL_FORMULA(pow(x[0], x[1]))};
    case 6: return {2, SLCL_FORMULA(max(0.0, x[0] - x[1]))};
    case 11: return {counted, SLCL_FORMULA(min(x))};
    case 12: return {counted, SLCL_FORMULA(max(x))};
    case 13: return {1, SLCL_FORMULA(floor(x[0]))};
    case 14: return {1, SLCL_FORMULA(ceil(x[0]))};
    case 15: return {1, SLCL_FORMULA(abs(x[0]))};
    case 16: return {1, SLCL_FORMULA(-x[0])};
    case 20: return {2, any_holds};
    case 21: return {2, all_hold};
    case 22:
    case 68: return {2, SLCL_FORMULA(truth(x[0] < x[1]))};
    case 23:
    case 62: return {2, SLCL_FORMULA(truth(x[0] <= x[1]))};
    case 24:
    case 66: return {2, SLCL_FORMULA(truth(x[0] == x[1]))};
    case 28:
    case 63: return {2, SLCL_FORMULA(truth(x[0] >= x[1]))};
    case 29:
    case 67: return {2, SLCL_FORMULA(truth(x[0] > x[1]))};
    case 30:
    case 69: return {2, SLCL_FORMULA(truth(x[0] != x[1]))};
    case 34: return {1, SLCL_FORMULA(truth(x[0] == 0.0))};
    case 35:
    case 65:
    case 72: return {3, SLCL_FORMULA(if_else(x[0] != 0.0, x[1], x[2]))};
    case 37: return {1, SLCL_FORMULA(tanh(x[0]))};
    case 38: return {1, SLCL_FORMULA(tan(x[0]))};
    case 39: return {1, SLCL_FORMULA(sqrt(x[0]))};
    case 40: return {1, SLCL_FORMULA(sinh(x[0]))};
    case 41: return {1, SLCL_FORMULA(sin(x[0]))};
    case 42: return {1, SLCL_FORMULA(log10(x[0]))};
    case 43: return {1, SLCL_FORMULA(log(x[0]))};
    case 44: return {1, SLCL_FORMULA(exp(x[0]))};
    case 45: return {1, SLCL_FORMULA(cosh(x[0]))};
    case 46: return {1, SLCL_FORMULA(cos(x[0]))};
    case 47: return {1, SLCL_FORMULA(atanh(x[0]))};
    case 48: return {2, SLCL_FORMULA(atan2(x[0], x[1]))};
    case 49: return {1, SLCL_FORMULA(atan(x[0]))};
    case 50: return {1, SLCL_FORMULA(asinh(x[0]))};
    case 51: return {1, SLCL_FORMULA(asin(x[0]))};
    case 52: return {1, SLCL_FORMULA(acosh(x[0]))};
    case 53: return {1, SLCL_FORMULA(acos(x[0]))};
    case 54: return {counted, sum};
    case 59: return {counted, count_true};
    case 70: return {counted, all_hold};
    case 71: return {counted, any_holds};
    case 73: return {2, SLCL_FORMULA(truth(truth(x[0] != 0.0) == truth(x[1] != 0.0)))};
    default: return {};
  }
}

#undef SLCL_FORMULA

std::string refusal_of(long code) {
  const auto named = [&](const char* name) {
    return "the operator " + std::string(name) + " (" + std::to_string(code) +
           ") is discrete, and slcl does not evaluate it";
  };
  switch (code) {
    case 55: return named("div");
    case 56: return named("precision");
    case 57: return named("round");
    case 58: return named("trunc");
    case 60:
    case 61: return named("numberof");
    case 74:
    case 75: return named("alldiff");
    default: return "operator " + std::to_string(code) + " is unknown";
  }
}

}  // namespace slcl::ampl
