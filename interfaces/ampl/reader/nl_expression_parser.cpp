#include "nl_expression_parser.hpp"

namespace slcl::ampl {
namespace {

constexpr std::size_t deepest_expression = 100'000;  // No modelling language nests deeper; a damaged file may.
constexpr long piecewise_linear_code = 64;

}  // namespace

ExpressionParser::ExpressionParser(NlTokens& tokens, const NlHeader& header, const std::vector<Formula>& variables)
    : tokens_(tokens),
      header_(header),
      variables_(variables),
      definitions_(header.defined_variables),
      function_names_(header.functions) {}

// There is no recursion, as expressions can be deep.
Formula ExpressionParser::read_expression() {
  stack_.clear();
  do {
    if (open_.size() >= deepest_expression) {
      tokens_.fail("an expression is nested deeper than the limit of " + std::to_string(deepest_expression));
    }
    read_node();
    while (!open_.empty() && open_.back().missing == 0) take(close());
  } while (!open_.empty());
  return stack_.back();
}

void ExpressionParser::read_definition(int definition) {
  const int count = tokens_.index(tokens_.file_size(), "count");
  tokens_.integer();  // Who uses it.
  std::vector<Formula> terms;
  for (int term = 0; term < count; ++term) {
    tokens_.record();
    const Formula& variable = read_variable(header_.variables);
    terms.push_back(tokens_.real() * variable);
  }
  terms.push_back(read_expression());
  definitions_[definition] = sum(terms);
}

void ExpressionParser::read_node() {
  switch (const char key = tokens_.keyed_record()) {
    case 'v': return take(read_variable(header_.nonlinear_variables));
    case 'o': return read_operator();
    case 'n':
    case 's':
    case 'l': return take(read_number(key));
    case 'h':
      if (open_.empty() || open_.back().kind != Open::Kind::call) {
        tokens_.fail("a string is not the argument of a function");
      }
      --open_.back().missing;
      return arguments_.back().push_back(tokens_.string());
    case 'f': {
      const int function = tokens_.index(header_.functions, "function");
      if (function_names_[function].empty()) tokens_.fail("a function is not declared");
      open(Open::Kind::call, tokens_.index(tokens_.file_size(), "count"));
      open_.back().function = function;
      return arguments_.push_back({});
    }
    default: tokens_.fail("an expression was expected");
  }
}

void ExpressionParser::read_operator() {
  const long code = tokens_.integer();
  const NlOperator plain = nl_operator(code);
  if (plain.apply == nullptr && code != piecewise_linear_code) tokens_.fail(refusal_of(code));
  int count = plain.operands;
  if (count <= 0) {
    tokens_.record();
    count = tokens_.index(tokens_.file_size(), "count");
    if (count == 0) tokens_.fail("an operator has no operands");
  }
  open(plain.apply != nullptr ? Open::Kind::plain : Open::Kind::piecewise_linear, plain.apply != nullptr ? count : 1);
  open_.back().plain = plain;
  if (plain.apply != nullptr) return;
  pieces_.emplace_back();
  for (int k = 0; k < 2 * count - 1; ++k) pieces_.back()[k % 2].push_back(read_number(tokens_.keyed_record()));
}

void ExpressionParser::open(Open::Kind kind, int operands) { open_.push_back({kind, operands, stack_.size()}); }

void ExpressionParser::take(const Formula& operand) {
  stack_.push_back(operand);
  if (open_.empty()) return;
  --open_.back().missing;
  if (open_.back().kind == Open::Kind::call) arguments_.back().emplace_back();
}

Formula ExpressionParser::close() {
  const auto [kind, missing, first_operand, plain, function] = open_.back();
  open_.pop_back();
  operands_.assign(stack_.begin() + static_cast<long>(first_operand), stack_.end());
  stack_.resize(first_operand);
  if (kind == Open::Kind::plain) return plain.apply(operands_);
  const bool is_call = kind == Open::Kind::call;
  const Formula formula = is_call ? call(imported_.bind(function_names_[function], arguments_.back()), operands_)
                                  : piecewise_linear(operands_[0], pieces_.back()[1], pieces_.back()[0]);
  is_call ? arguments_.pop_back() : pieces_.pop_back();
  return formula;
}

double ExpressionParser::read_number(char key) {
  if (key == 'n') return tokens_.real();
  if (key != 's' && key != 'l') tokens_.fail("a slope or breakpoint of a piecewise-linear term is not a number");
  return static_cast<double>(key == 's' ? tokens_.short_integer() : tokens_.integer());
}

// The variable must be below the limit or else already defined.
const Formula& ExpressionParser::read_variable(long limit) {
  const int variable = tokens_.index(header_.variables + header_.defined_variables, "variable");
  if (variable < limit) return variables_[variable];
  if (variable >= header_.variables) {
    if (const std::optional<Formula>& defined = definitions_[variable - header_.variables]) return *defined;
  }
  tokens_.fail("variable " + std::to_string(variable) + " is neither defined above nor counted as nonlinear");
}

}  // namespace slcl::ampl
