// Newton's method on a working set, within a trust region.
#pragma once

#include <optional>
#include <vector>

#include "active_set/merit_function.hpp"
#include "active_set/newton_model.hpp"
#include "slcl/subsolver.hpp"

namespace slcl::active_set {

class ActiveSet final : public Subsolver {
 public:
  ActiveSet(const Traits& traits, const Options& options) : model_(FactorizationSettings::read(traits, options)) {}

  Report place(const Subproblem& problem, Iterate& iterate) override;
  Report solve(const Subproblem& problem, Iterate& iterate) override;
  Report step(const Subproblem& problem, Iterate& iterate) override;

 private:
  void begin(const Subproblem& problem, const Iterate& iterate);
  Outcome meet_hard_rows(const Subproblem& problem, Iterate& iterate, bool all_rows);
  Outcome iterate_until_solved(const Subproblem& problem, Iterate& iterate);
  Outcome take_one_step(const Subproblem& problem, Iterate& iterate);
  std::optional<Outcome> take_descent_step(const Subproblem& problem, Iterate& iterate);
  bool take_watchdog_step(const Subproblem& problem, Iterate& iterate);
  bool descend(const Subproblem& problem);
  double note_step(const Subproblem& problem, double length, int trials);
  Verdict propose_whole_step(const Subproblem& problem);
  void take_multipliers(Iterate& iterate) const;
  Report report(Outcome outcome);

  NewtonModel model_;
  MeritFunction merit_;
  double radius_ = 0.0;          ///< 0 before the first call.
  bool is_newton_step_ = false;  ///< Neither the trust region nor a search cut the last step short.
  int short_steps_ = 0;          ///< That a search or the trust region cut, less the watchdog steps that failed.
  double watchdog_radius_ = 0.0;
  Iterate checkpoint_;                ///< The start of a watchdog step.
  std::vector<double> dual_weights_;  ///< u as the last model foresaw it, which is spared rho times that model's error.
  std::vector<double> trial_;
  std::vector<double> rows_;
};

}  // namespace slcl::active_set
