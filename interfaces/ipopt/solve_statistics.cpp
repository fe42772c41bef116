#include <algorithm>

#include "IpSolveStatistics.hpp"
#include "slcl/result.hpp"

namespace Ipopt {

SolveStatistics::SolveStatistics(const slcl::Result& result, Number objective_factor, Number cpu_seconds)
    : iterations_(static_cast<Index>(result.counts.minors)),
      objectives_(static_cast<Index>(result.counts.f)),
      constraints_(static_cast<Index>(result.counts.g)),
      gradients_(static_cast<Index>(result.counts.gradient)),
      jacobians_(static_cast<Index>(result.counts.jacobian)),
      hessians_(static_cast<Index>(result.counts.hessian)),
      objective_(result.objective),
      objective_factor_(objective_factor),
      stationarity_(result.error.stationarity),
      infeasibility_(result.error.infeasibility),
      complementarity_(result.error.complementarity),
      cpu_seconds_(cpu_seconds),
      wall_seconds_(result.times.total) {}

void SolveStatistics::NumberOfEvaluations(Index& objective, Index& constraints, Index& gradient, Index& jacobian,
                                          Index& hessian) const {
  objective = objectives_;
  constraints = constraints_;
  gradient = gradients_;
  jacobian = jacobians_;
  hessian = hessians_;
}

void SolveStatistics::Infeasibilities(Number& dual_inf, Number& constr_viol, Number& complementarity,
                                      Number& kkt_error) const {
  dual_inf = stationarity_;
  constr_viol = infeasibility_;
  complementarity = complementarity_;
  kkt_error = std::max({stationarity_, infeasibility_, complementarity_});
}

void SolveStatistics::Infeasibilities(Number& dual_inf, Number& constr_viol, Number& varbounds_viol,
                                      Number& complementarity, Number& kkt_error) const {
  varbounds_viol = 0.0;
  Infeasibilities(dual_inf, constr_viol, complementarity, kkt_error);
}

}  // namespace Ipopt
