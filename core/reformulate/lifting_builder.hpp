#pragma once

#include <span>
#include <utility>
#include <vector>

#include "reformulate/lifting.hpp"

namespace slcl {

/// States a lifting's variables and rows, on a copy of the outer graph.
class Lifting::Builder {
 public:
  Builder(Lifting& lifting, const Formulation& outer);

  /// The kinks are in the order of their nodes.
  void lift(std::span<const Kink> kinks);

 private:
  /// The same quantity in the lifted variables, and in the outer ones alone.
  struct Term {
    Formula lifted;
    Formula outer;
  };

  [[nodiscard]] Formula at(int node) const { return FormulaAccess::formula(graph_, node); }
  [[nodiscard]] Term term_of(int node) const { return {at(image_[node]), at(node)}; }
  [[nodiscard]] int node_of(const Formula& formula) const { return FormulaAccess::node(graph_, formula); }
  [[nodiscard]] Choice::Member member(const Formula& variable) const { return {graph_[node_of(variable)].index()}; }

  int copy(int node);
  Formula replace(const Kink& kink);
  std::pair<Formula, Formula> split(const Term& term, bool are_complementary);
  Formula replace_max(const Kink& kink);
  Term max_by_pairs(std::span<const Term> terms, bool are_complementary);
  Formula replace_select(int select);
  Formula replace_norm(const Kink& kink);
  Formula replace_edge(int node);
  void add_slacks(const Complementarity& pair);
  void add_pair(Choice::Member a, Choice::Member b);
  Formula add_variable(double lower, const Formula& fit);
  void add_row(const Condition& condition);

  Lifting& lifting_;
  const Formulation& outer_;
  Formulation& inner_;
  Graph& graph_;
  std::vector<int> image_;  ///< Of each outer node.
  std::vector<Formula> products_;
  int function_ = 0;  ///< That new rows serve.
};

}  // namespace slcl
