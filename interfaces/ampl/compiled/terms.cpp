#include "terms.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace slcl::ampl {
namespace {

using Node = NlExpressions::Node;

constexpr int most_variables = 16;        // In a term. The library does better with long sums under one function.
constexpr int most_nodes = 300;           // In a term. A larger one is seldom repeated.
constexpr int least_terms_a_family = 12;  // On average. With fewer, compiling a family does not pay.
constexpr int largest_expansion = 8;      // Of the model, by writing out its defined variables.

std::optional<Operation> operation_of(int opcode) {
  switch (opcode) {
    case opcode::plus:
    case opcode::sum_list: return Operation::add;
    case opcode::minus: return Operation::subtract;
    case opcode::times: return Operation::multiply;
    case opcode::over: return Operation::divide;
    case opcode::power: return Operation::power;
    case opcode::negative: return Operation::negate;
    case opcode::below:
    case opcode::above: return Operation::less;
    case opcode::at_most:
    case opcode::at_least: return Operation::less_or_equal;
    case opcode::if_then_else: return Operation::mask;
    case opcode::tanh: return Operation::tanh;
    case opcode::sqrt: return Operation::sqrt;
    case opcode::sin: return Operation::sin;
    case opcode::log: return Operation::log;
    case opcode::exp: return Operation::exp;
    case opcode::cos: return Operation::cos;
    case opcode::atan: return Operation::atan;
    default: return std::nullopt;
  }
}

bool is_comparison(int opcode) {
  return opcode == opcode::below || opcode == opcode::at_most || opcode == opcode::at_least || opcode == opcode::above;
}

/// A term in prefix order: a leaf with the number of its input, or an opcode with its count of operands or exponent.
using Shape = std::vector<std::pair<int, double>>;

/// `is_taken` tells whether the enclosing branches are. Masking their variables by it keeps what is undefined in a
/// branch that is not taken out of the derivatives.
int build(const Shape& shape, std::size_t& next, TermFamily& family, int is_taken = Formula::one) {
  const auto [opcode, detail] = shape[next++];
  Formula& formula = family.formula;
  const auto operand = [&](int condition) { return build(shape, next, family, condition); };
  if (opcode == opcode::variable)
    return formula.apply(Operation::mask, is_taken, formula.input(static_cast<int>(detail)));
  if (opcode == opcode::number) return formula.input(family.variables_each + static_cast<int>(detail));
  const Operation operation = operation_of(opcode).value();
  int result = operand(is_taken);
  if (opcode == opcode::power) return formula.power(result, detail);
  if (opcode == opcode::at_least || opcode == opcode::above) return formula.apply(operation, operand(is_taken), result);
  if (opcode == opcode::if_then_else) {
    const auto branch = [&](int condition) {
      const int taken = formula.apply(Operation::mask, is_taken, condition);
      return formula.apply(Operation::mask, taken, operand(taken));
    };
    const int first = branch(result);
    return formula.apply(Operation::add, first, branch(formula.apply(Operation::subtract, Formula::one, result)));
  }
  if (detail == 1.0 && opcode != opcode::sum_list) return formula.apply(operation, result);
  for (int count = 1; count < detail; ++count) result = formula.apply(operation, result, operand(is_taken));
  return result;
}

class Splitter {
 public:
  Splitter(const NlExpressions& expressions, int variables)
      : expressions_(expressions),
        nodes_(expressions.nodes),
        variables_(variables),
        end_(expressions.subtree_ends()),
        visits_left_(largest_expansion * std::ssize(nodes_)),
        most_families_(nodes_.size() / (4 * least_terms_a_family)) {}

  std::optional<Terms> split() {
    terms_.constants.resize(expressions_.functions.size());
    terms_.linear = expressions_.linear_terms;
    for (function_ = 0; function_ < std::ssize(expressions_.functions); ++function_) {
      const int root = expressions_.functions[function_];
      if (root >= 0 && !distribute(root, 1.0)) return std::nullopt;
    }
    if (term_count_ < least_terms_a_family * shapes_.size()) return std::nullopt;
    for (const auto& [shape, index] : shapes_) {
      std::size_t next = 0;
      terms_.families[index].root = build(shape, next, terms_.families[index]);
    }
    return std::move(terms_);
  }

 private:
  [[nodiscard]] bool is_number(int k) const { return nodes_[k].opcode == opcode::number; }

  /// Looks through a defined variable.
  [[nodiscard]] int resolve(int k) const {
    const bool is_defined = nodes_[k].opcode == opcode::variable && nodes_[k].count >= variables_;
    return is_defined ? resolve(expressions_.definitions[nodes_[k].count - variables_]) : k;
  }

  /// Carries a coefficient down through sums and constant factors, to the terms.
  bool distribute(int k, double coefficient) {
    k = resolve(k);
    const Node& node = nodes_[k];
    if (--visits_left_ < 0) return false;
    if (node.opcode == opcode::number) terms_.constants[function_] += coefficient * node.value;
    if (node.opcode == opcode::variable) terms_.linear.push_back({function_, node.count, coefficient});
    if (node.opcode < 0 || !operation_of(node.opcode))
      return node.opcode == opcode::number || node.opcode == opcode::variable;

    const int left = k + 1;
    const int right = end_[left];
    if (node.opcode == opcode::negative) return distribute(left, -coefficient);
    if (node.opcode == opcode::minus) return distribute(left, coefficient) && distribute(right, -coefficient);
    if (node.opcode == opcode::times && is_number(left)) return distribute(right, coefficient * nodes_[left].value);
    if (node.opcode == opcode::times && is_number(right)) return distribute(left, coefficient * nodes_[right].value);
    if (node.opcode == opcode::over && is_number(right)) return distribute(left, coefficient / nodes_[right].value);
    if (node.opcode != opcode::plus && node.opcode != opcode::sum_list) return add_term(k, coefficient);
    for (int operand = left; operand < end_[k]; operand = end_[operand]) {
      if (!distribute(operand, coefficient)) return false;
    }
    return true;
  }

  bool add_term(int k, double coefficient) {
    shape_.clear();
    term_variables_.clear();
    term_numbers_.clear();
    if (!describe(k)) return false;
    const auto [place, is_new] = shapes_.try_emplace(shape_, terms_.families.size());
    TermFamily& family = is_new ? terms_.families.emplace_back() : terms_.families[place->second];
    family.variables_each = static_cast<int>(term_variables_.size());
    family.numbers_each = static_cast<int>(term_numbers_.size());
    family.functions.push_back(function_);
    family.coefficients.push_back(coefficient);
    family.variables.insert(family.variables.end(), term_variables_.begin(), term_variables_.end());
    family.numbers.insert(family.numbers.end(), term_numbers_.begin(), term_numbers_.end());
    ++term_count_;
    return shapes_.size() <= most_families_;
  }

  bool describe(int k) {
    k = resolve(k);
    const Node& node = nodes_[k];
    if (--visits_left_ < 0 || shape_.size() > most_nodes) return false;
    if (node.opcode == opcode::number) {
      shape_.emplace_back(opcode::number, term_numbers_.size());
      term_numbers_.push_back(node.value);
      return true;
    }
    if (node.opcode == opcode::variable) {
      const auto known = std::ranges::find(term_variables_, node.count);
      shape_.emplace_back(opcode::variable, known - term_variables_.begin());
      if (known == term_variables_.end()) term_variables_.push_back(node.count);
      return term_variables_.size() <= most_variables;
    }
    if (!operation_of(node.opcode)) return false;
    if (node.opcode == opcode::if_then_else && !is_comparison(nodes_[k + 1].opcode)) return false;
    if (node.opcode == opcode::power) {
      const int exponent = end_[k + 1];
      shape_.emplace_back(opcode::power, nodes_[exponent].value);
      return is_number(exponent) && std::isfinite(nodes_[exponent].value) && describe(k + 1);
    }
    shape_.emplace_back(node.opcode, node.count);
    for (int operand = k + 1; operand < end_[k]; operand = end_[operand]) {
      if (!describe(operand)) return false;
    }
    return true;
  }

  const NlExpressions& expressions_;
  const std::vector<Node>& nodes_;
  int variables_;
  std::vector<int> end_;  ///< Of each node's subtree.
  long visits_left_;
  std::size_t most_families_;
  Terms terms_;
  std::size_t term_count_ = 0;
  std::map<Shape, std::size_t> shapes_;
  int function_ = 0;
  Shape shape_;
  std::vector<int> term_variables_;
  std::vector<double> term_numbers_;
};

}  // namespace

std::optional<Terms> split_into_terms(const NlExpressions& expressions, int variables) {
  return Splitter(expressions, variables).split();
}

}  // namespace slcl::ampl
