// Ipopt's options and statuses in slcl's terms.
#pragma once

#include <string>
#include <vector>

#include "IpAlgTypes.hpp"
#include "IpReturnCodes.hpp"
#include "slcl/nlp.hpp"
#include "slcl/options.hpp"

namespace slcl::ipopt {

/// What an Ipopt program's options ask of the solver, and of this layer.
struct Translation {
  Options solver_options;
  std::vector<std::string> unused;  ///< The names that have no counterpart.

  double objective_factor = 1.0;  ///< Negative to maximize.
  double lower_infinity = -1e19;
  double upper_infinity = 1e19;
  double max_wall_time = infinity;
  int print_level = 5;
  bool has_user_scaling = false;
  bool has_linear_equalities = false;
  bool has_linear_inequalities = false;
  bool differences_gradient = false;
  bool differences_jacobian = false;
  bool wants_hessian = true;
  bool is_warm_start = false;
  bool skips_finalize = false;
  bool prints_options = false;
};

/// Throws Error for a bad value of an option that the layer reads. The rest is left to Options::validate().
Translation translate(const Options& given);

/// Each of these is for a solve under that translation.
Ipopt::ApplicationReturnStatus application_status(const Result& result, const Translation& translation);
Ipopt::SolverReturn solver_return(const Result& result, const Translation& translation);

}  // namespace slcl::ipopt
