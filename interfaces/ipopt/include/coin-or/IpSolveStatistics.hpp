#pragma once

#include "IpSmartPtr.hpp"

namespace slcl {
struct Result;
}

namespace Ipopt {

/// Figures of the latest solve. slcl measures errors in the user's units, so the scaled ones are the same.
class IPOPTLIB_EXPORT SolveStatistics : public ReferencedObject {
 public:
  /// Minor iterations.
  Index IterationCount() const { return iterations_; }
  Number FinalObjective() const { return objective_; }
  Number FinalScaledObjective() const { return objective_factor_ * objective_; }

  /// Processor time includes the system's share.
  Number TotalCpuTime() const { return cpu_seconds_; }
  Number TotalCPUTime() const { return cpu_seconds_; }
  Number TotalSysTime() const { return 0.0; }
  Number TotalWallclockTime() const { return wall_seconds_; }

  void NumberOfEvaluations(Index& objective, Index& constraints, Index& gradient, Index& jacobian,
                           Index& hessian) const;

  void Infeasibilities(Number& dual_inf, Number& constr_viol, Number& varbounds_viol, Number& complementarity,
                       Number& kkt_error) const;
  void Infeasibilities(Number& dual_inf, Number& constr_viol, Number& complementarity, Number& kkt_error) const;

  template <class... Numbers>
  void ScaledInfeasibilities(Numbers&... numbers) const {
    Infeasibilities(numbers...);
  }

 private:
  friend class IpoptApplication;
  SolveStatistics(const slcl::Result& result, Number objective_factor, Number cpu_seconds);

  Index iterations_;
  Index objectives_, constraints_, gradients_, jacobians_, hessians_;
  Number objective_, objective_factor_;
  Number stationarity_, infeasibility_, complementarity_;
  Number cpu_seconds_, wall_seconds_;
};

}  // namespace Ipopt
