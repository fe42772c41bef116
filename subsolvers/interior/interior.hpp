// A primal-dual barrier method for the elastic subproblem.
#pragma once

#include "interior/proposals.hpp"
#include "interior/stepper.hpp"

namespace slcl::interior {

class Interior final : public Subsolver {
 public:
  Interior(const Traits& traits, const Options& options) : stepper_(traits, options) {}

  Report place(const Subproblem& problem, Iterate& iterate) override;
  Report solve(const Subproblem& problem, Iterate& iterate) override;
  Report step(const Subproblem& problem, Iterate& iterate) override;

 private:
  Outcome iterate_until_solved(const Subproblem& problem, Iterate& iterate);
  Outcome take_one_step(const Subproblem& problem, Iterate& iterate);

  Stepper stepper_;
  Proposals proposals_;
  bool is_placed_ = false;
};

}  // namespace slcl::interior
