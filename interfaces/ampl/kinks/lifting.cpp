#include "lifting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "../graph/node_values.hpp"

namespace slcl::ampl {
namespace {

/// A node of the new graph, and its value at the start.
struct Term {
  int node;
  double start;
};

class Lifter {
 public:
  Lifter(const NlModel& model, ConstVector x)
      : model_(model), old_(*model.functions().graph), values_(old_, model.functions().roots()), image_(old_.size()) {
    values_.move_to(x);
    declared_ = model.declared();
    for (int j = 0; j < declared_.variable_count(); ++j) declared_.variables[j].start = x[j];
    rows_.resize(declared_.row_count());
    lifting_.function_of_row.resize(declared_.row_count());
    std::iota(lifting_.function_of_row.begin(), lifting_.function_of_row.end(), 0);
  }

  Lifting lift(std::span<const Kink> kinks) {
    auto kink = kinks.begin();
    for (const int node : values_.nodes()) {
      image_[node] = kink != kinks.end() && kink->node == node ? replace(*kink++) : copy(node);
    }
    const Functions& functions = model_.functions();
    std::ranges::transform(functions.rows, rows_.begin(), [this](int row) { return image_[row]; });
    for (const Complementarity& pair : model_.complementarities()) add_complementarity(pair);
    for (const OrderedSet& set : model_.sets()) {
      if (!set.has_segments()) continue;
      Choice& choice = lifting_.choices.emplace_back(Choice{{}, set.width});
      for (const int variable : set.variables) choice.members.push_back({variable});
    }
    for (int i = 0; i < declared_.row_count(); ++i) {
      declared_.rows[i].linearity = graph_[rows_[i]].is_affine ? Linearity::linear : Linearity::nonlinear;
    }
    const int objective = with_penalty(image_[functions.objective]);
    lifting_.functions = {shared_graph_, declared_.variable_count(), std::move(rows_), objective};
    return std::move(lifting_);
  }

 private:
  int copy(int node) {
    std::vector<Graph::Operand> operands;
    for (const auto& [operand, weight] : old_.operands(node)) operands.push_back({image_[operand], weight});
    return graph_.like(old_[node], std::move(operands));
  }

  [[nodiscard]] Term term_of(int old_node) const { return {image_[old_node], values_[old_node]}; }

  int replace(const Kink& kink) {
    function_ = kink.function;
    switch (old_[kink.node].op) {
      case Op::abs: {
        const auto [above, below] = split(term_of(old_.operand(kink.node)), !kink.is_convex);
        return graph_.sum({{{above}, {below}}});
      }
      case Op::max: return replace_max(kink);
      case Op::select: return replace_select(kink);
      default: return replace_norm(kink);
    }
  }

  /// Returns the nodes of two new variables, not negative, whose difference is the term.
  std::pair<int, int> split(Term term, bool are_complementary) {
    const int above = add_variable(0.0, std::max(0.0, term.start));
    const int below = add_variable(0.0, std::max(0.0, -term.start));
    add_row(graph_.sum({{{term.node}, {above, -1.0}, {below}}}), 0.0, 0.0);
    if (are_complementary) add_pair({graph_[above].index}, {graph_[below].index});
    return {above, below};
  }

  int replace_max(const Kink& kink) {
    std::vector<Term> terms;
    for (const Graph::Operand& operand : old_.operands(kink.node)) terms.push_back(term_of(operand.node));
    if (!kink.is_convex || terms.size() == 2) return max_by_pairs(terms, !kink.is_convex).node;

    const bool has_floor = graph_.is_constant(terms[0].node);
    const int top = add_variable(has_floor ? terms[0].start : -infinity, values_[kink.node]);
    for (const Term& term : std::span(terms).subspan(has_floor ? 1 : 0)) {
      add_row(graph_.difference(top, term.node), 0.0, infinity);
    }
    return top;
  }

  /// max(a, b) is a, plus the part of b - a above 0.
  Term max_by_pairs(std::span<const Term> terms, bool are_complementary) {
    if (terms.size() == 1) return terms[0];
    const Term a = max_by_pairs(terms.first(terms.size() / 2), are_complementary);
    const Term b = max_by_pairs(terms.subspan(terms.size() / 2), are_complementary);
    const int excess = split({graph_.difference(b.node, a.node), b.start - a.start}, are_complementary).first;
    return {graph_.sum({{{a.node}, {excess}}}), std::max(a.start, b.start)};
  }

  int replace_select(const Kink& kink) {
    const Term threshold = term_of(old_.operand(old_.operand(kink.node)));
    const auto [above, below] = split(threshold, false);
    const int selector = add_variable(0.0, values_[old_.operand(kink.node)]);
    const int select = graph_.select(selector, image_[old_.operand(kink.node, 1)], image_[old_.operand(kink.node, 2)]);
    lifting_.choices.push_back({.members = {{graph_[above].index}, {graph_[below].index}},
                                .condition = Choice::Condition{graph_[selector].index, select, threshold.node}});
    return select;
  }

  int replace_norm(const Kink& kink) {
    const int size = static_cast<int>(kink.components.size());
    const double length = values_[kink.node];
    lifting_.cones.push_back({declared_.variable_count(), declared_.row_count(), size});
    const int radius = add_variable(0.0, length);
    Graph::Combination squares;
    for (const auto& [component, weight] : kink.components) {
      const int direction =
          add_variable(-infinity, length > 0.0 ? weight * values_[component] / length : 1.0 / std::sqrt(size));
      add_row(graph_.sum({{{image_[component], weight}, {graph_.binary(Op::product, radius, direction), -1.0}}}), 0.0,
              0.0);
      squares.terms.push_back({graph_.power(direction, 2.0)});
    }
    add_row(graph_.sum(std::move(squares)), kink.is_convex ? -infinity : 1.0, 1.0);
    return radius;
  }

  // The row's value goes into slacks, on which a method does far better than on the row itself (Fletcher, Leyffer,
  // Ralph and Scholtes, 2006).
  void add_complementarity(const Complementarity& pair) {
    function_ = pair.row;
    const Declarations::Variable x = declared_.variables[pair.variable];
    const bool may_be_positive = declared_.rows[pair.row].upper > 0.0 && x.lower > -infinity;
    const bool may_be_negative = declared_.rows[pair.row].lower < 0.0 && x.upper < infinity;
    const double start = values_[model_.functions().rows[pair.row]];
    Graph::Combination body{{{rows_[pair.row]}}};
    if (may_be_positive) {
      body.terms.push_back({add_variable(0.0, std::max(0.0, start)), -1.0});
      add_pair({pair.variable, x.lower}, {graph_[body.terms.back().node].index});
    }
    if (may_be_negative) {
      const int room = add_variable(0.0, std::max(0.0, x.upper - x.start));
      add_row(graph_.sum({{{graph_.variable(pair.variable)}, {room}}}), x.upper, x.upper);
      body.terms.push_back({add_variable(0.0, std::max(0.0, -start))});
      add_pair({graph_[room].index}, {graph_[body.terms.back().node].index});
    }
    rows_[pair.row] = graph_.sum(std::move(body));
    declared_.rows[pair.row].lower = declared_.rows[pair.row].upper = 0.0;
  }

  /// Neither member goes below its anchor.
  void add_pair(Choice::Member a, Choice::Member b) {
    const auto distance = [this](Choice::Member member) {
      return graph_.sum({{{graph_.variable(member.variable)}}, -member.anchor});
    };
    lifting_.choices.push_back({.members = {a, b}});
    products_.terms.push_back({graph_.binary(Op::product, distance(a), distance(b))});
  }

  int with_penalty(int objective) {
    if (products_.terms.empty()) return objective;
    lifting_.penalty = declared_.variable_count();
    const int penalty = graph_.binary(Op::product, add_variable(0.0, 0.0), graph_.sum(std::move(products_)));
    return graph_.sum({{{objective}, {penalty, declared_.sign()}}});
  }

  /// Returns its node.
  int add_variable(double lower, double start) {
    declared_.variables.push_back({.lower = lower, .start = std::isfinite(start) ? start : 0.0});
    return graph_.variable(declared_.variable_count() - 1);
  }

  void add_row(int node, double lower, double upper) {
    rows_.push_back(node);
    declared_.rows.push_back({lower, upper});
    lifting_.function_of_row.push_back(function_);
  }

  const NlModel& model_;
  const Graph& old_;
  NodeValues values_;
  std::vector<int> image_;  ///< Of each old node.
  std::shared_ptr<Graph> shared_graph_ = std::make_shared<Graph>(old_.imported());
  Graph& graph_ = *shared_graph_;
  Lifting lifting_;
  Declarations& declared_ = lifting_.declared;
  std::vector<int> rows_;
  Graph::Combination products_;
  int function_ = 0;  ///< That new rows serve.
};

}  // namespace

Lifting lift(const NlModel& model, std::span<const Kink> kinks, ConstVector x) { return Lifter(model, x).lift(kinks); }

}  // namespace slcl::ampl
