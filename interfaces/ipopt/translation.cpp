#include "translation.hpp"

#include <algorithm>
#include <cmath>

#include "option_names.hpp"

namespace slcl::ipopt {
namespace {

using namespace Ipopt;

/// Reads options by name, and remembers which it has been asked for.
class Reader {
 public:
  explicit Reader(const Options& given) : given_(given) {}

  double real(const char* name, double fallback, double lower = -infinity, double upper = infinity) {
    if (!take(name)) return fallback;
    return given_.real({.name = name, .default_value = {}, .help = {}, .lower = lower, .upper = upper});
  }

  bool flag(const char* name) { return take(name) && given_.boolean({.name = name, .default_value = {}, .help = {}}); }

  /// The first choice is the default.
  std::string_view choice(const char* name, std::initializer_list<const char*> choices) {
    if (!take(name)) return *choices.begin();
    const std::string chosen = given_.text({.name = name,
                                            .type = OptionSpec::Type::choice,
                                            .default_value = {},
                                            .help = {},
                                            .choices = {choices.begin(), choices.end()}});
    return *std::ranges::find(choices, chosen);
  }

  [[nodiscard]] bool has_taken(std::string_view name) const { return std::ranges::count(taken_, name) > 0; }

 private:
  bool take(std::string_view name) {
    if (given_.find(name) == nullptr) return false;
    taken_.push_back(name);
    return true;
  }

  const Options& given_;
  std::vector<std::string_view> taken_;
};

/// The options that slcl takes as they are, but that matter here too.
void observe_shared_options(Reader read, Translation& translation) {
  translation.print_level = static_cast<int>(read.real("print_level", translation.print_level, 0.0, J_ALL));
  translation.max_wall_time = read.real("max_wall_time", infinity);
  translation.wants_hessian = read.choice("hessian_approximation", {"exact", "limited-memory"}) == "exact";
  translation.is_warm_start = read.flag("warm_start_init_point");
}

void translate_scaling(Reader& read, Translation& translation) {
  translation.objective_factor = read.real("obj_scaling_factor", 1.0, -1e300, 1e300);
  if (translation.objective_factor == 0.0) throw Error("option obj_scaling_factor cannot be 0");
  const std::string_view method =
      read.choice("nlp_scaling_method", {"gradient-based", "equilibration-based", "automatic", "user-scaling", "none"});
  translation.has_user_scaling = method == "user-scaling";
  if (method == "none" && std::abs(translation.objective_factor) == 1.0) {
    translation.solver_options.set("nlp_scaling_method", "none");
  }
}

void translate_derivatives(Reader& read, Translation& translation) {
  translation.has_linear_equalities = read.flag("jac_c_constant");
  translation.has_linear_inequalities = read.flag("jac_d_constant");
  translation.differences_gradient =
      read.choice("gradient_approximation", {"exact", "finite-difference-values"}) != "exact";
  translation.differences_jacobian =
      read.choice("jacobian_approximation", {"exact", "finite-difference-values"}) != "exact";
  const std::string_view test =
      read.choice("derivative_test", {"none", "first-order", "second-order", "only-second-order"});
  if (test != "none") translation.solver_options.set("derivative_test", test == "first-order" ? test : "second-order");
}

std::pair<ApplicationReturnStatus, SolverReturn> statuses(const Result& result, const Translation& translation) {
  switch (result.status) {
    case Status::optimal: return {Solve_Succeeded, SUCCESS};
    case Status::nearly_optimal:
    case Status::no_multipliers: return {Solved_To_Acceptable_Level, STOP_AT_ACCEPTABLE_POINT};
    case Status::infeasible:
    case Status::locally_infeasible: return {Infeasible_Problem_Detected, LOCAL_INFEASIBILITY};
    case Status::unbounded: return {Diverging_Iterates, DIVERGING_ITERATES};
    case Status::iteration_limit: return {Maximum_Iterations_Exceeded, MAXITER_EXCEEDED};
    case Status::time_limit:
      if (result.times.total >= translation.max_wall_time) return {Maximum_WallTime_Exceeded, WALLTIME_EXCEEDED};
      return {Maximum_CpuTime_Exceeded, CPUTIME_EXCEEDED};
    case Status::interrupted: return {User_Requested_Stop, USER_REQUESTED_STOP};
    case Status::stalled: return {Search_Direction_Becomes_Too_Small, STOP_AT_TINY_STEP};
    case Status::evaluation_error: return {Invalid_Number_Detected, INVALID_NUMBER_DETECTED};
    case Status::invalid_problem: return {Invalid_Problem_Definition, INTERNAL_ERROR};
    case Status::out_of_memory: return {Insufficient_Memory, OUT_OF_MEMORY};
  }
  return {Internal_Error, INTERNAL_ERROR};
}

}  // namespace

Translation translate(const Options& given) {
  Translation translation;
  Reader read(given);
  observe_shared_options(read, translation);
  translate_scaling(read, translation);
  translate_derivatives(read, translation);
  translation.lower_infinity = read.real("nlp_lower_bound_inf", translation.lower_infinity);
  translation.upper_infinity = read.real("nlp_upper_bound_inf", translation.upper_infinity);
  translation.skips_finalize = read.flag("skip_finalize_solution_call");
  translation.prints_options = read.flag("print_user_options");
  const double dual_tolerance =
      std::min(read.real("dual_inf_tol", infinity, 0.0), read.real("compl_inf_tol", infinity, 0.0));

  for (const auto& [name, value, origin] : given.entries()) {
    if (read.has_taken(name) || needs_no_action(name)) continue;
    if (has_no_counterpart(name)) {
      translation.unused.push_back(name);
    } else {
      translation.solver_options.set(name, value, origin);
    }
  }
  // slcl's tol bounds both errors.
  if (dual_tolerance < read.real("tol", 1e-8)) translation.solver_options.set("tol", dual_tolerance);
  return translation;
}

ApplicationReturnStatus application_status(const Result& result, const Translation& translation) {
  return statuses(result, translation).first;
}

SolverReturn solver_return(const Result& result, const Translation& translation) {
  return statuses(result, translation).second;
}

}  // namespace slcl::ipopt
