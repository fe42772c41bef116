#pragma once

#include <vector>

namespace slcl::ampl {

/// The functions of a .nl file, as it gives them.
struct NlExpressions {
  /// Nodes come in prefix order.
  struct Node {
    enum Leaf { number = -1, variable = -2, other = -3 };

    int opcode;  ///< The file's, or a Leaf.
    int count;   ///< Of operands; or the variable's index, where those past the model's own are defined variables.
    double value = 0.0;
  };

  /// Rows are numbered from 0, and the first objective follows the last of them.
  struct LinearTerm {
    int function;
    int variable;
    double coefficient;
  };

  static constexpr int times = 2;
  static constexpr int sum_list = 54;
  static constexpr int call = 79;

  std::vector<Node> nodes;
  std::vector<int> functions;    ///< The first node of each; -1 for an absent objective.
  std::vector<int> definitions;  ///< The first node of each defined variable.
  std::vector<LinearTerm> linear_terms;
  int depth = 0;  ///< Of the deepest expression, through the defined variables.
};

}  // namespace slcl::ampl
