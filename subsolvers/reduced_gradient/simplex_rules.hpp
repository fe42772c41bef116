#pragma once

#include <random>
#include <vector>

#include "reduced_gradient/partition.hpp"

namespace slcl::reduced_gradient {

/// Of a solve with the basis, relative to its largest entry.
inline constexpr double solve_rounding = 1e-10;

/// Where a variable meets a bound along a direction.
struct Stop {
  int variable = -1;
  double bound = 0.0;
  double step = infinity;
};

/// Decides which variables leave their bounds and which bound ends a step, for any objective. An elastic is fixed at
/// 0 until it is released to one side, where its penalty is linear.
class SimplexRules {
 public:
  /// The form and the partition must outlive the rules.
  SimplexRules(first_order::StandardForm& form, Partition& partition) : form_(form), partition_(partition) {}

  /// Sets the cost of a unit of |e|, and bounds each elastic to the side that it is on. With an infinite cost they
  /// stay as they are.
  void set_elastic_cost(double cost, ConstVector w);
  [[nodiscard]] double elastic_cost() const { return elastic_cost_; }

  /// Of the elastics' penalty, in the variable k.
  [[nodiscard]] double penalty_slope(int k) const;

  /// Releases the nonbasics with the largest reduced costs, if those are above `least_cost`, and updates their entries
  /// of the reduced gradient. Returns whether there were any.
  bool price(ConstVector w, Vector reduced, double least_cost);

  /// A variable that is beyond a bound, by more than its tolerance, is blocked only by the other.
  [[nodiscard]] Stop ratio_test(ConstVector w, ConstVector direction) const;

  /// Puts the variable on its bound and makes it nonbasic.
  void make_nonbasic(const Stop& stop, Vector w);

  /// Tells the rule against cycling whether a step went anywhere.
  void record_step(bool is_degenerate) { degenerate_steps_ = is_degenerate ? degenerate_steps_ + 1 : 0; }
  [[nodiscard]] bool may_cycle() const { return degenerate_steps_ > suspect_steps; }
  [[nodiscard]] bool is_stuck() const { return degenerate_steps_ > base_steps + steps_a_variable * form_.size(); }

 private:
  // Degenerate steps in a row: more than an ordinary degenerate vertex takes, and more than random pricing needs.
  static constexpr int suspect_steps = 20;
  static constexpr int base_steps = 100;
  static constexpr int steps_a_variable = 10;

  [[nodiscard]] double reduced_cost(int k, ConstVector w, ConstVector reduced) const;
  void bound_elastic(int k, double side);

  first_order::StandardForm& form_;
  Partition& partition_;
  double elastic_cost_ = infinity;
  int degenerate_steps_ = 0;
  std::minstd_rand random_;
};

}  // namespace slcl::reduced_gradient
