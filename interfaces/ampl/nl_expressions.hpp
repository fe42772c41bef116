#pragma once

#include <string>
#include <vector>

namespace slcl::ampl {

/// The operators that slcl evaluates, by their numbers in Gay (2005), and the leaves.
namespace opcode {
// clang-format off
enum : int {
  string = -3, variable = -2, number = -1,
  plus = 0, minus = 1, times = 2, over = 3, remainder = 4, power = 5, excess = 6,
  min = 11, max = 12, floor = 13, ceil = 14, abs = 15, negative = 16,
  either = 20, both = 21, below = 22, at_most = 23, equal = 24, at_least = 28, above = 29, unequal = 30,
  negation = 34, if_then_else = 35,
  tanh = 37, tan = 38, sqrt = 39, sinh = 40, sin = 41, log10 = 42, log = 43, exp = 44, cosh = 45, cos = 46, atanh = 47,
  atan2 = 48, atan = 49, asinh = 50, asin = 51, acosh = 52, acos = 53, sum_list = 54,
  count = 59, count_at_least = 62, count_at_most = 63, piecewise_linear = 64, symbolic_if = 65, count_exactly = 66,
  count_below = 67, count_above = 68, count_not_exactly = 69, for_all = 70, exists = 71, implies_else = 72,
  if_and_only_if = 73, call = 79,
};
// clang-format on
}  // namespace opcode

/// The functions of a .nl file, as it gives them.
struct NlExpressions {
  /// Nodes come in prefix order.
  struct Node {
    int opcode;
    /// Of operands. For a string, its index. For a variable, its index, where those past the model's own are defined
    /// variables.
    int count;
    double value = 0.0;  ///< Of a number. For a call, the index of the function.

    [[nodiscard]] int operands() const { return opcode < 0 ? 0 : count; }
  };

  /// Rows are numbered from 0, and the first objective follows the last of them.
  struct LinearTerm {
    int function;
    int variable;
    double coefficient;
  };

  /// The first node after each node's operands.
  [[nodiscard]] std::vector<int> subtree_ends() const {
    std::vector<int> end(nodes.size());
    for (int k = static_cast<int>(nodes.size()) - 1; k >= 0; --k) {
      end[k] = k + 1;
      for (int operand = 0; operand < nodes[k].operands(); ++operand) end[k] = end[end[k]];
    }
    return end;
  }

  std::vector<Node> nodes;
  std::vector<int> functions;    ///< The first node of each; -1 for an absent objective.
  std::vector<int> definitions;  ///< The first node of each defined variable, which comes before its uses.
  std::vector<LinearTerm> linear_terms;
  std::vector<std::string> imported_names;
  std::vector<std::string> strings;
  int depth = 0;  ///< Of the deepest expression, through the defined variables.
};

}  // namespace slcl::ampl
