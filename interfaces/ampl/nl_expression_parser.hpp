#pragma once

#include <vector>

#include "nl_expressions.hpp"
#include "nl_header.hpp"

namespace slcl::ampl {

/// How deep operators may nest, through defined variables too.
inline constexpr int deepest_expression = 100'000;

/// Appends the expressions of a .nl file to `expressions`. Throws Error, with the cause and the place.
class ExpressionParser {
 public:
  ExpressionParser(NlTokens& tokens, const NlHeader& header, NlExpressions& expressions);

  [[nodiscard]] int next_node() const { return static_cast<int>(expressions_.nodes.size()); }

  /// Returns the depth, which is 0 for a constant.
  int read_expression();

  /// Reads a defined variable's segment, from just after its number.
  void read_definition(int definition);

 private:
  struct OpenOperator {
    int operands = 0;  ///< Still to come.
    int opcode = opcode::plus;
  };

  void add_node(int code, int count, double value = 0.0) { expressions_.nodes.push_back({code, count, value}); }
  void read_operator();
  void read_call();
  int read_variable(long limit);

  NlTokens& tokens_;
  const NlHeader& header_;
  NlExpressions& expressions_;
  std::vector<int> definition_depth_;  ///< 0 until it is read.
  std::vector<OpenOperator> pending_;
};

}  // namespace slcl::ampl
