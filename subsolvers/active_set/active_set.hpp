// Newton's method on a working set, within a trust region.
#pragma once

#include <optional>
#include <vector>

#include "active_set/newton_model.hpp"
#include "slcl/subsolver.hpp"

namespace slcl::active_set {

class ActiveSet final : public Subsolver {
 public:
  explicit ActiveSet(const Traits& traits) : model_(traits.threads) {}

  Report place(const Subproblem& problem, Iterate& iterate) override;
  Report solve(const Subproblem& problem, Iterate& iterate) override;
  Report step(const Subproblem& problem, Iterate& iterate) override;

 private:
  void begin(const Subproblem& problem, const Iterate& iterate);
  Outcome meet_hard_rows(const Subproblem& problem, Iterate& iterate, bool all_rows);
  Outcome iterate_until_solved(const Subproblem& problem, Iterate& iterate);
  Outcome take_one_step(const Subproblem& problem, Iterate& iterate);
  bool evaluate(const Subproblem& problem, Iterate& iterate);
  bool descend(const Subproblem& problem, Iterate& iterate);
  double predicted_objective(const Subproblem& problem, double length);
  Verdict propose(const Subproblem& problem, double length);
  void accept(Iterate& iterate, double length);
  Report report(Outcome outcome);

  NewtonModel model_;
  bool has_begun_ = false;
  bool is_interior_step_ = false;  ///< The last step was not cut short by the trust region.
  double radius_ = 0.0;
  double objective_ = 0.0;
  Oracle::Values values_;
  Oracle::Slopes slopes_;
  std::vector<double> departure_;  ///< Copies behind values_ and slopes_, which outlive trials.
  std::vector<double> f_gradient_;
  std::vector<double> departure_jacobian_;
  std::vector<double> gradient_;
  std::vector<double> weights_;
  std::vector<double> trial_;
  std::vector<double> trial_departure_;
  std::vector<double> rows_;
  std::vector<double> elastic_;
};

}  // namespace slcl::active_set
