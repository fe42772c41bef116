#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "imported_functions.hpp"
#include "nl_header.hpp"
#include "nl_operators.hpp"
#include "nl_tokens.hpp"

namespace slcl::ampl {

/// Turns the expressions of a .nl file into formulas. Throws Error, with the cause and the place.
class ExpressionParser {
 public:
  /// Keeps references to all three.
  ExpressionParser(NlTokens& tokens, const NlHeader& header, const std::vector<Formula>& variables);

  void declare_function(int function, std::string name) { function_names_[function] = std::move(name); }
  Formula read_expression();
  /// Reads a defined variable's segment, from just after its number.
  void read_definition(int definition);

 private:
  /// An operation whose operands are being read.
  struct Open {
    enum class Kind { plain, piecewise_linear, call };

    Kind kind;
    int missing;
    std::size_t first_operand;
    NlOperator plain{};
    int function = 0;
  };

  void read_node();
  void read_operator();
  void open(Open::Kind kind, int operands);
  void take(const Formula& operand);
  Formula close();
  double read_number(char key);
  const Formula& read_variable(long limit);

  NlTokens& tokens_;
  const NlHeader& header_;
  const std::vector<Formula>& variables_;
  std::vector<std::optional<Formula>> definitions_;
  std::vector<std::string> function_names_;
  ImportedFunctions imported_;

  std::vector<Open> open_;
  std::vector<Formula> stack_;
  std::vector<Formula> operands_;
  std::vector<ImportedFunctions::Arguments> arguments_;     ///< Of each open call.
  std::vector<std::array<std::vector<double>, 2>> pieces_;  ///< Of each open piecewise term: slopes and breakpoints.
};

}  // namespace slcl::ampl
