// Ipopt's options in slcl's terms, for every front end that takes them.
#pragma once

#include <string>
#include <vector>

#include "slcl/nlp.hpp"
#include "slcl/options.hpp"

namespace slcl::ipopt {

/// What an Ipopt program's options ask of the solver, and of the front end.
struct Translation {
  [[nodiscard]] bool has_run_out_of_wall_time(const Result& result) const {
    return result.times.total >= max_wall_time;
  }

  Options solver_options;
  std::vector<std::string> unused;  ///< The names that have no counterpart.

  double objective_factor = 1.0;  ///< Negative to maximize.
  double lower_infinity = -1e19;
  double upper_infinity = 1e19;
  double max_wall_time = infinity;
  int print_level = 5;
  int file_print_level = 5;
  std::string output_file;
  bool has_user_scaling = false;
  bool shuns_user_scaling = false;  ///< One of Ipopt's own methods is asked for by name.
  bool has_linear_equalities = false;
  bool has_linear_inequalities = false;
  bool differences_gradient = false;
  bool differences_jacobian = false;
  bool wants_hessian = true;
  bool is_warm_start = false;
  bool skips_finalize = false;
  bool prints_options = false;
  bool appends_to_file = false;
};

/// Throws Error for a bad value of an option that is read here. The rest is left to Options::validate().
Translation translate(const Options& given);

/// Follows words such as "this is".
std::string notice_of_unused(const Translation& translation);

}  // namespace slcl::ipopt
