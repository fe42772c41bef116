#include "translation.hpp"

#include <algorithm>
#include <optional>

#include "../library/imported_functions.hpp"
#include "hinges.hpp"

namespace slcl::ampl {
namespace {

using Node = NlExpressions::Node;
using Operands = std::vector<Graph::Operand>;

bool is_additive(int code) {
  return code == opcode::plus || code == opcode::minus || code == opcode::negative || code == opcode::sum_list;
}

/// For the operators that a graph has as they are.
std::optional<Op> counterpart(int code) {
  switch (code) {
    case opcode::times: return Op::product;
    case opcode::over: return Op::quotient;
    case opcode::remainder: return Op::remainder;
    case opcode::power: return Op::general_power;
    case opcode::atan2: return Op::atan2;
    case opcode::floor: return Op::floor;
    case opcode::abs: return Op::abs;
    case opcode::negation: return Op::is_zero;
    case opcode::tanh: return Op::tanh;
    case opcode::tan: return Op::tan;
    case opcode::sqrt: return Op::sqrt;
    case opcode::sinh: return Op::sinh;
    case opcode::sin: return Op::sin;
    case opcode::log10: return Op::log10;
    case opcode::log: return Op::log;
    case opcode::exp: return Op::exp;
    case opcode::cosh: return Op::cosh;
    case opcode::cos: return Op::cos;
    case opcode::atanh: return Op::atanh;
    case opcode::atan: return Op::atan;
    case opcode::asinh: return Op::asinh;
    case opcode::asin: return Op::asin;
    case opcode::acosh: return Op::acosh;
    case opcode::acos: return Op::acos;
    default: return std::nullopt;
  }
}

/// There is no recursion, as expressions can be deep.
class Translator {
 public:
  Translator(const NlExpressions& expressions, int variables, Graph& graph)
      : expressions_(expressions),
        nodes_(expressions.nodes),
        variables_(variables),
        graph_(graph),
        end_(expressions.subtree_ends()),
        translated_(nodes_.size()) {
    std::vector<int> roots = expressions.definitions;
    std::ranges::sort(roots);
    for (const int root : roots) translate(root);
  }

  int translate(int root) {
    // Sums of sums are gathered at the outermost, or a chain of n additions would hold n * n slopes.
    std::vector<bool> is_gathered(end_[root] - root);
    for (int k = root; k < end_[root]; ++k) {
      if (!is_linear(k)) continue;
      for (int at = k + 1; at < end_[k]; at = end_[at]) is_gathered[at - root] = is_linear(at);
    }
    for (int k = end_[root] - 1; k >= root; --k) {
      if (!is_gathered[k - root]) translated_[k] = is_linear(k) ? gather_sum(k) : translate_node(k);
    }
    return translated_[root];
  }

 private:
  [[nodiscard]] bool is_number(int k) const { return nodes_[k].opcode == opcode::number; }

  /// A multiple of a sum is not multiplied out, as that would change what cancels.
  [[nodiscard]] bool is_linear(int k) const {
    if (nodes_[k].opcode != opcode::times) return is_number(k) || is_additive(nodes_[k].opcode);
    return (is_number(k + 1) || is_number(end_[k + 1])) && !is_additive(nodes_[k + 1].opcode) &&
           !is_additive(nodes_[end_[k + 1]].opcode);
  }

  int gather_sum(int root) {
    Graph::Combination sum;
    for (operands_.assign(1, {root, 1.0}); !operands_.empty();) {
      const auto [k, weight] = operands_.back();
      operands_.pop_back();
      const int code = nodes_[k].opcode;
      if (!is_linear(k)) {
        sum.terms.push_back({translated_[k], weight});
      } else if (code == opcode::number) {
        sum.constant += weight * nodes_[k].value;
      } else if (code == opcode::times) {
        const auto [factor, other] = is_number(k + 1) ? std::pair(k + 1, k + 2) : std::pair(end_[k + 1], k + 1);
        operands_.push_back({other, weight * nodes_[factor].value});
      } else {
        for (int at = k + 1; at < end_[k]; at = end_[at]) {
          operands_.push_back(
              {at, code == opcode::negative || (code == opcode::minus && at > k + 1) ? -weight : weight});
        }
      }
    }
    return graph_.sum(std::move(sum));
  }

  int translate_node(int k) {
    const Node& node = nodes_[k];
    switch (node.opcode) {
      case opcode::string: return -1;
      case opcode::variable:
        return node.count < variables_ ? graph_.variable(node.count)
                                       : translated_[expressions_.definitions[node.count - variables_]];
      case opcode::call: return translate_call(k);
      default: break;
    }
    operands_.clear();
    for (int at = k + 1; at < end_[k]; at = end_[at]) operands_.push_back({translated_[at]});
    const int a = operands_.front().node;
    const int b = operands_.back().node;
    if (const std::optional<Op> op = counterpart(node.opcode)) {
      return node.count == 1 ? graph_.unary(*op, a) : graph_.binary(*op, a, b);
    }
    switch (node.opcode) {
      case opcode::ceil: return negative(graph_.unary(Op::floor, negative(a)));
      case opcode::max: return graph_.max(operands_, Wording::max);
      case opcode::excess: return graph_.max({{graph_.constant(0.0)}, {graph_.difference(a, b)}}, Wording::max);
      case opcode::min:
        for (Graph::Operand& operand : operands_) operand.node = negative(operand.node);
        return negative(graph_.max(operands_, Wording::min));
      case opcode::piecewise_linear: {
        std::vector<double> numbers;
        for (int at = k + 1; at < k + node.count; ++at) numbers.push_back(nodes_[at].value);
        return piecewise_linear(graph_, numbers, b);
      }
      case opcode::if_then_else:
      case opcode::symbolic_if:
      case opcode::implies_else: return conditional(a, operands_[1].node, b);
      default: return translate_logic(node.opcode, a, b);
    }
  }

  int translate_logic(int code, int a, int b) {
    const auto test = [this](Op op, int left, int right) { return graph_.unary(op, graph_.difference(left, right)); };
    switch (code) {
      case opcode::below:
      case opcode::count_above: return test(Op::is_negative, a, b);
      case opcode::above:
      case opcode::count_below: return test(Op::is_negative, b, a);
      case opcode::at_most:
      case opcode::count_at_least: return test(Op::is_not_positive, a, b);
      case opcode::at_least:
      case opcode::count_at_most: return test(Op::is_not_positive, b, a);
      case opcode::equal:
      case opcode::count_exactly: return test(Op::is_zero, a, b);
      case opcode::unequal:
      case opcode::count_not_exactly: return truth(graph_.difference(a, b));
      case opcode::if_and_only_if: return test(Op::is_zero, truth(a), truth(b));
      case opcode::count:
        for (Graph::Operand& operand : operands_) operand.node = truth(operand.node);
        return graph_.sum({operands_});
      default: return short_circuit(code == opcode::both || code == opcode::for_all);
    }
  }

  /// Whether all the operands hold, or any. Those after the one that decides may be undefined.
  int short_circuit(bool needs_all) {
    int rest = graph_.constant(needs_all ? 1.0 : 0.0);
    const int decided = graph_.constant(needs_all ? 0.0 : 1.0);
    for (auto at = operands_.rbegin(); at != operands_.rend(); ++at) {
      rest = needs_all ? graph_.select(at->node, rest, decided) : graph_.select(at->node, decided, rest);
    }
    return rest;
  }

  int conditional(int condition, int if_true, int if_false) {
    const Op op = graph_[condition].op;
    const std::optional<int> hinges = op == Op::is_negative || op == Op::is_not_positive
                                          ? condition_as_hinges(graph_, graph_.operand(condition), if_true, if_false)
                                          : std::nullopt;
    return hinges ? *hinges : graph_.select(condition, if_true, if_false);
  }

  int translate_call(int k) {
    std::vector<ImportedFunctions::Argument> arguments;
    operands_.clear();
    for (int at = k + 1; at < end_[k]; at = end_[at]) {
      arguments.emplace_back();
      if (nodes_[at].opcode == opcode::string) {
        arguments.back() = expressions_.strings[nodes_[at].count];
      } else {
        operands_.push_back({translated_[at]});
      }
    }
    const std::string& name = expressions_.imported_names[static_cast<int>(nodes_[k].value)];
    return graph_.call(graph_.imported()->prepare_call(name, arguments), operands_);
  }

  int negative(int node) { return graph_.scaled(node, -1.0); }
  int truth(int node) { return graph_.unary(Op::is_zero, graph_.unary(Op::is_zero, node)); }

  const NlExpressions& expressions_;
  const std::vector<Node>& nodes_;
  int variables_;
  Graph& graph_;
  std::vector<int> end_;
  std::vector<int> translated_;
  Operands operands_;
};

}  // namespace

bool may_have_kinks(const NlExpressions& expressions) {
  const std::vector<Node>& nodes = expressions.nodes;
  const std::vector<int> end = expressions.subtree_ends();
  for (int k = 0; k < std::ssize(nodes); ++k) {
    switch (nodes[k].opcode) {
      case opcode::abs:
      case opcode::min:
      case opcode::max:
      case opcode::excess:
      case opcode::piecewise_linear:
      case opcode::if_then_else:
      case opcode::symbolic_if:
      case opcode::sqrt: return true;
      case opcode::power:
        if (nodes[end[k + 1]].value == 0.5) return true;
        break;
      default: break;
    }
  }
  return false;
}

Functions translate(const NlExpressions& expressions, int variables) {
  const auto graph =
      std::make_shared<Graph>(expressions.imported_names.empty() ? nullptr : std::make_shared<ImportedFunctions>());
  std::vector<Graph::Combination> sums(expressions.functions.size());
  for (const auto& [function, variable, coefficient] : expressions.linear_terms) {
    sums[function].terms.push_back({graph->variable(variable), coefficient});
  }
  Translator translator(expressions, variables, *graph);
  Functions functions{graph, variables, {}};
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (expressions.functions[k] >= 0) sums[k].terms.push_back({translator.translate(expressions.functions[k])});
    functions.rows.push_back(graph->sum(std::move(sums[k])));
  }
  functions.objective = functions.rows.back();
  functions.rows.pop_back();
  return functions;
}

}  // namespace slcl::ampl
