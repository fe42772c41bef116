// A model restated with extra variables and smooth rows in place of its kinks, complementarity and ordered sets.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "problem/checked_nlp.hpp"
#include "problem/kinks.hpp"
#include "reformulate/reformulation.hpp"
#include "slcl/formula.hpp"

namespace slcl {

/// Only `width` of the members, next to each other, may leave their anchors. On branch k they begin with member k.
struct Choice {
  struct Member {
    int variable;
    double anchor = 0.0;
  };

  /// A select whose threshold is the first member less the second.
  struct Condition {
    Formula selector;  ///< A parameter, which is the branch's number.
    int test;          ///< The node that it stands for.
    int observed;      ///< Where its nodes begin among those that the evaluator observes; see observe_select().
    int first_branch = 0;
  };

  [[nodiscard]] bool is_complementary_pair() const { return !is_ordered_set && !condition; }
  [[nodiscard]] int branches() const { return static_cast<int>(members.size()) - width + 1; }
  [[nodiscard]] bool frees(int branch, int member) const { return member >= branch && member < branch + width; }

  std::vector<Member> members;
  int width = 1;
  bool is_ordered_set = false;
  std::optional<Condition> condition{};
};

/// Appends a select, its two sides and its threshold, and returns where they begin.
int observe_select(const Graph& graph, int select, int threshold, std::vector<int>& observed);

/// A norm in polar form: component k = radius * direction k, with a direction of length 1, or at most 1. Unlike the
/// square of the norm, these rows have independent gradients at the apex.
struct Cone {
  int radius;  ///< The variables of the direction follow it.
  int first_row;
  int size;
  double order;
};

/// The lifted model, on one branch of each choice at a time. The outer variables and rows come first.
class Lifting final : public Reformulation, public FormulaNlp {
 public:
  /// As a branch: a pair is held by the penalty alone, and an ordered set not at all.
  static constexpr int undecided = -1;

  /// The kinks are in the order of their nodes. It starts from the outer point `x`.
  Lifting(CheckedNlp& outer, const Formulation& formulation, std::span<const Kink> kinks, ConstVector x);

  [[nodiscard]] Formulation& formulation() const { return FormulaAccess::formulation(*this); }
  [[nodiscard]] bool has_objective() const { return has_objective_; }  ///< Apart from the penalty.
  [[nodiscard]] const std::vector<Choice>& choices() const { return choices_; }
  [[nodiscard]] const std::vector<Cone>& cones() const { return cones_; }

  /// The objective gets the penalty times the sum of the pairs' products. False if the bounds exclude a branch.
  bool take_branches(const std::vector<int>& branches, double penalty = 0.0);
  void start_from(ConstVector x, ConstVector lambda);

  /// The extra variables get the values that fit.
  void carry_in_point(ConstVector outer, Vector inner) override;
  void carry_in_multipliers(ConstVector outer, Vector inner) override;
  void restore_point(ConstVector inner, Vector outer) override;
  void restore_multipliers(ConstVector inner, Vector outer) override;

  void get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) override;
  bool get_scaling_parameters(double& objective, Vector x, Vector g) override;
  bool intermediate_callback(const Iteration& iteration) override;
  std::string get_variable_name(int index) override;
  std::string get_constraint_name(int index) override;

 private:
  class Builder;

  CheckedNlp& outer_;
  bool has_objective_;
  std::vector<Choice> choices_;
  std::vector<Cone> cones_;
  std::vector<int> fits_;             ///< Of each extra variable: its value, as a node in the outer variables.
  std::vector<int> function_of_row_;  ///< Of each extra row: the outer row that it serves, or the objective after them.
  Formula penalty_;
  std::vector<double> lambda_;
};

}  // namespace slcl
