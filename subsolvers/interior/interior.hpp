// A primal-dual barrier method for the elastic subproblem.
#pragma once

#include "interior/filter_line_search.hpp"
#include "interior/merit_line_search.hpp"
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
  FilterLineSearch filter_line_search_;
  DepartureFilter departure_filter_;
  MeritLineSearch merit_line_search_;
  std::vector<double> work_;
  bool is_placed_ = false;
};

}  // namespace slcl::interior
