#pragma once

#include <random>
#include <vector>

#include "reduced_gradient/partition.hpp"

namespace slcl::reduced_gradient {

/// Where a variable meets a bound along a direction.
struct Stop {
  int variable = -1;
  double bound = 0.0;
  double step = infinity;
};

/// Decides which variables leave their bounds and which bound ends a step, for any objective. An elastic is fixed at
/// 0 until it is released to one side, where its penalty is linear.
class PivotRules {
 public:
  /// The form and the partition must outlive the rules.
  PivotRules(first_order::StandardForm& form, Partition& partition) : form_(form), partition_(partition) {}

  /// Sets the cost of a unit of |e|, and bounds each elastic to the side that it is on. With an infinite cost they
  /// stay as they are.
  void set_elastic_cost(double cost, ConstVector w);
  [[nodiscard]] double elastic_cost() const { return elastic_cost_; }

  /// Of the elastics' penalty, in the variable k.
  [[nodiscard]] double penalty_slope(int k) const;

  /// Releases the nonbasics that promise the most, if that is above `least_gain`, and updates their entries of the
  /// reduced gradient. Returns whether there were any.
  bool price(ConstVector w, Vector reduced, double least_gain);

  /// A variable that is beyond a bound, by more than its tolerance, is blocked only by the other.
  [[nodiscard]] Stop ratio_test(ConstVector w, ConstVector direction) const;

  /// Puts the variable on its bound and makes it nonbasic.
  void hold(const Stop& stop, Vector w);

  /// Tells the rule against cycling whether a step went anywhere.
  void record_step(bool is_degenerate) { degenerate_steps_ = is_degenerate ? degenerate_steps_ + 1 : 0; }
  [[nodiscard]] bool may_cycle() const { return degenerate_steps_ > 20; }
  [[nodiscard]] bool is_stuck() const { return degenerate_steps_ > 100 + 10 * form_.size(); }

 private:
  [[nodiscard]] double gain(int k, ConstVector w, ConstVector reduced) const;
  void bound_elastic(int k, double side);

  first_order::StandardForm& form_;
  Partition& partition_;
  double elastic_cost_ = infinity;
  int degenerate_steps_ = 0;
  std::minstd_rand random_;
};

}  // namespace slcl::reduced_gradient
