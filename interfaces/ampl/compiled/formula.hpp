#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

namespace slcl::ampl {

enum class Operation {
  input,
  literal,
  add,
  subtract,
  multiply,
  less,  ///< Comparisons give 1 or 0.
  less_or_equal,
  mask,  ///< `b` if `a` is 1. If `a` is 0 it is 0, even where `b` is undefined.
  divide,
  negate,
  power,
  sqrt,
  exp,
  log,
  sin,
  cos,
  tanh,
  atan
};

/// Operands are earlier instructions. For an input, `a` is its number; a power's exponent is `value`.
struct Instruction {
  Operation operation;
  int a = 0;
  int b = 0;
  double value = 0.0;

  [[nodiscard]] int operands() const {
    return operation <= Operation::literal ? 0 : operation <= Operation::divide ? 2 : 1;
  }
};

/// Builds straight-line code, in which no expression appears twice, and differentiates it into more of the same.
/// An expression is known by the number of its instruction.
class Formula {
 public:
  static constexpr int zero = 0;
  static constexpr int one = 1;

  Formula();

  int input(int number) { return intern({Operation::input, number}); }
  int literal(double value) { return intern({Operation::literal, 0, 0, value}); }
  int apply(Operation operation, int a, int b = 0);
  int power(int base, double exponent);

  /// The derivatives of an expression with respect to the first so many inputs. Those that vanish are `zero`.
  std::vector<int> gradient(int expression, int inputs);

  [[nodiscard]] std::span<const Instruction> instructions() const { return instructions_; }

 private:
  int intern(const Instruction& instruction);
  int derivative_of_function(int expression);

  std::vector<Instruction> instructions_;
  std::map<std::tuple<Operation, int, int, double>, int> known_;
};

}  // namespace slcl::ampl
