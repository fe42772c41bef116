#include "nl_expression_parser.hpp"

#include <algorithm>

namespace slcl::ampl {
namespace {

using std::to_string;

/// By opcode, the number of operands: n for a counted list, p for a piecewise-linear term, and a dot for what is
/// unassigned or refused.
constexpr std::string_view operand_counts =
    "2222222..."
    ".nn1111..."
    "22222...22"
    "2...13.111"
    "1111111121"
    "1111n....n"
    "..22p32222"
    "nn32";

std::string refusal(long code) {
  const auto named = [&](const char* name) {
    return "the operator " + std::string(name) + " (" + to_string(code) +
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
    default: return "operator " + to_string(code) + " is unknown";
  }
}

}  // namespace

ExpressionParser::ExpressionParser(NlTokens& tokens, const NlHeader& header, NlExpressions& expressions)
    : tokens_(tokens), header_(header), expressions_(expressions), definition_depth_(header.defined_variables) {
  expressions.functions.assign(header.rows + 1, -1);
  expressions.definitions.resize(header.defined_variables);
  expressions.imported_names.resize(header.functions);
}

// There is no recursion, as the depth is what is in question.
int ExpressionParser::read_expression() {
  int depth = 0;
  for (pending_.assign(1, {1}); !pending_.empty();) {
    const OpenOperator open = pending_.back();
    if (pending_.back().operands-- == 0) {
      pending_.pop_back();
      continue;
    }
    const int level = static_cast<int>(pending_.size());
    const char key = tokens_.keyed_record();
    if (open.opcode == opcode::piecewise_linear && open.operands > 1 && key != 'n' && key != 's' && key != 'l') {
      tokens_.fail("a slope or breakpoint of a piecewise-linear term is not a number");
    }
    switch (key) {
      case 'n': add_node(opcode::number, 0, tokens_.real()); break;
      case 's': add_node(opcode::number, 0, static_cast<double>(tokens_.short_integer())); break;
      case 'l': add_node(opcode::number, 0, static_cast<double>(tokens_.integer())); break;
      case 'h':
        if (open.opcode != opcode::call) tokens_.fail("a string is not the argument of a function");
        add_node(opcode::string, static_cast<int>(expressions_.strings.size()));
        expressions_.strings.push_back(tokens_.string());
        break;
      case 'v': depth = std::max(depth, level + read_variable(header_.nonlinear_variables)); break;
      case 'o': read_operator(); break;
      case 'f': read_call(); break;
      default: tokens_.fail("an expression was expected");
    }
    expressions_.depth = std::max({expressions_.depth, depth, level});
    if (expressions_.depth > deepest_expression) {
      tokens_.fail("an expression is nested deeper than the limit of " + to_string(deepest_expression));
    }
  }
  return depth;
}

void ExpressionParser::read_definition(int definition) {
  const int terms = tokens_.index(tokens_.file_size(), "count");
  tokens_.integer();  // Who uses it.
  expressions_.definitions[definition] = next_node();
  add_node(opcode::sum_list, terms + 1);
  int depth = 0;
  for (int term = 0; term < terms; ++term) {
    tokens_.record();
    add_node(opcode::times, 2);
    depth = std::max(depth, read_variable(header_.variables));
    add_node(opcode::number, 0, tokens_.real());
  }
  definition_depth_[definition] = 1 + std::max(depth, read_expression());
}

void ExpressionParser::read_operator() {
  const long code = tokens_.integer();
  const char kind = code >= 0 && code < std::ssize(operand_counts) ? operand_counts[code] : '.';
  if (kind == '.') tokens_.fail(refusal(code));
  int count = kind - '0';
  if (kind == 'n' || kind == 'p') {
    tokens_.record();
    count = (kind == 'p' ? 2 : 1) * tokens_.index(tokens_.file_size(), "count");
    if (count == 0) tokens_.fail("an operator has no operands");
  }
  pending_.push_back({count, static_cast<int>(code)});
  add_node(static_cast<int>(code), count);
}

void ExpressionParser::read_call() {
  const int function = tokens_.index(header_.functions, "function");
  if (expressions_.imported_names[function].empty()) tokens_.fail("a function is not declared");
  pending_.push_back({tokens_.index(tokens_.file_size(), "count"), opcode::call});
  add_node(opcode::call, pending_.back().operands, function);
}

// The variable must be below the limit or else already defined. Returns the depth of its definition.
int ExpressionParser::read_variable(long limit) {
  const int variable = tokens_.index(header_.variables + header_.defined_variables, "variable");
  const int depth = variable < header_.variables ? 0 : definition_depth_[variable - header_.variables];
  if (variable >= limit && depth == 0) {
    tokens_.fail("variable " + to_string(variable) + " is neither defined above nor counted as nonlinear");
  }
  add_node(opcode::variable, variable);
  return depth;
}

}  // namespace slcl::ampl
