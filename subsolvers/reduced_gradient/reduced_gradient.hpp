#pragma once

#include <vector>

#include "reduced_gradient/descent.hpp"
#include "reduced_gradient/simplex.hpp"
#include "slcl/subsolver.hpp"

namespace slcl::reduced_gradient {

/// The reduced-gradient method of Murtagh and Saunders (1978): quasi-Newton steps in the superbasic variables, while
/// the basic ones keep the rows and the nonbasic ones stay on their bounds.
class ReducedGradient final : public Subsolver {
 public:
  ReducedGradient(int dense_limit, int memory) : partition_(form_, dense_limit, memory) {}
  ReducedGradient(const ReducedGradient&) = delete;
  ReducedGradient& operator=(const ReducedGradient&) = delete;

  Report place(const Subproblem& problem, Iterate& iterate) override;
  Report solve(const Subproblem& problem, Iterate& iterate) override;
  Report step(const Subproblem& problem, Iterate& iterate) override;

 private:
  void begin(const Subproblem& problem, const Iterate& iterate);
  Report report(Outcome outcome);
  Outcome meet_hard_rows(Iterate& iterate);
  Outcome meet_rows_or_relax();
  bool choose_start();
  void adopt_point();
  Outcome minimize(Iterate& iterate);
  void undo_drift();
  void keep_active_rows();
  void take_few_minors();
  [[nodiscard]] bool is_near_origin();

  Subproblem milder_;
  first_order::StandardForm form_;
  Partition partition_;
  SimplexRules rules_{form_, partition_};
  Simplex simplex_{form_, partition_, rules_};
  Descent descent_{form_, partition_, rules_};
  first_order::StandardPoint point_;
  first_order::StandardPoint other_;
  first_order::StandardPoint origin_;
  bool was_shortened_ = false;  ///< Whether the last step() ended short of its point.
  std::vector<double> chord_;
};

}  // namespace slcl::reduced_gradient
