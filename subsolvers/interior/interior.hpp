// A primal-dual barrier method for the elastic subproblem.
#pragma once

#include <memory>

#include "interior/barrier_schedule.hpp"
#include "interior/newton_system.hpp"
#include "slcl/subsolver.hpp"

namespace slcl::interior {

class Interior final : public Subsolver {
 public:
  explicit Interior(const Traits& traits);

  Report place(const Subproblem& problem, Iterate& iterate) override;
  Report solve(const Subproblem& problem, Iterate& iterate) override;
  Report step(const Subproblem& problem, Iterate& iterate) override;

 private:
  Outcome iterate_until_solved(const Subproblem& problem, Iterate& iterate);
  Outcome take_one_step(const Subproblem& problem, Iterate& iterate);

  bool begin(const Subproblem& problem, const Iterate& iterate, Elastics elastics);
  bool find_direction(const Subproblem& problem, double least_shift);
  bool aim(const Subproblem& problem, bool corrected, ConstVector residual);
  bool search_line(const Subproblem& problem);
  Verdict search_filter(const Subproblem& problem);
  Verdict propose(const Subproblem& problem, double length);
  Verdict correct_second_order(const Subproblem& problem);
  void move_trial(const Subproblem& problem, double length);
  void accept_trial(double length);
  [[nodiscard]] bool rows_are_infeasible(const Subproblem& problem);
  Report report(Outcome outcome);

  bool has_hessian_;
  State state_;
  NewtonSystem system_;
  BarrierSchedule schedule_;
  std::unique_ptr<Curvature> curvature_;
  Errors errors_;
  Direction direction_;
  bool is_corrected_ = false;  ///< The direction has Mehrotra's corrector in it.
  bool is_placed_ = false;
  bool is_convex_ = false;
  double origin_barrier_ = 0.0;
  double least_shift_ = 0.0;
  std::vector<double> trial_;
  std::vector<double> work_;
  std::vector<double> trial_rows_;
  std::vector<double> corrected_residual_;
};

}  // namespace slcl::interior
