#include "sol_file.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "number_text.hpp"
// Last, for its macros.
#include "asl.hpp"

namespace slcl::ampl {
namespace {

using std::to_string;

/// To a modeller, who computes bounds from data, crossed ones are a proof of infeasibility.
bool has_crossed_bounds(const ASL* asl) {
  return std::inner_product(LUv, LUv + n_var, Uvx, false, std::logical_or(), std::greater()) ||
         std::inner_product(LUrhs, LUrhs + n_con, Urhsx, false, std::logical_or(), std::greater());
}

int solve_result_number(const ASL* asl, Status status) {
  switch (status) {
    case Status::optimal: return 0;
    case Status::nearly_optimal: return 100;
    case Status::no_multipliers: return 101;
    case Status::infeasible: return 200;
    case Status::locally_infeasible: return 201;
    case Status::unbounded: return 300;
    case Status::iteration_limit: return 400;
    case Status::time_limit: return 401;
    case Status::interrupted: return 402;
    case Status::stalled: return 500;
    case Status::evaluation_error: return 501;
    case Status::invalid_problem: return has_crossed_bounds(asl) ? 202 : 502;
    case Status::out_of_memory: return 503;
  }
  return 599;
}

std::string message(const Result& result) {
  std::string summary = "slcl " SLCL_VERSION ": " + std::string(to_string(result.status)) + ": " + result.message;
  std::ranges::replace(summary, '\n', ' ');  // An empty line would end the message.
  const auto& [majors, minors, f, gradient, g, jacobian, hessian] = result.counts;
  return summary + "\nmajor=" + to_string(majors) + " minor=" + to_string(minors) + " f=" + to_string(f) +
         " grad=" + to_string(gradient) + " c=" + to_string(g) + " jac=" + to_string(jacobian) +
         " hess=" + to_string(hessian) + " seconds=" + number_text(result.times.total) + "\n\n";
}

/// Echoes the options from the first line of the .nl file, and counts what follows.
std::string options_and_sizes(const ASL* asl, const Result& result) {
  std::vector<long> numbers(ampl_options, ampl_options + ampl_options[0] + 1);
  if (numbers.size() < 4) numbers = {3, 1, 1, 0};
  const bool has_tolerance = numbers[2] == 3;
  if (has_tolerance) numbers[0] += 2;
  numbers.insert(numbers.end(), {n_con, std::ssize(result.lambda), n_var, std::ssize(result.x)});

  std::string text = "Options\n";
  for (const long number : numbers) text += to_string(number) + '\n';
  return has_tolerance ? text + number_text(ampl_vbtol) + '\n' : text;
}

void append_suffix(std::string& text, const std::string& name, double sign, const std::vector<double>& values) {
  if (values.empty()) return;
  text += "suffix " + to_string(ASL_Sufkind_var | ASL_Sufkind_real) + ' ' + to_string(values.size()) + ' ' +
          to_string(name.size() + 1) + " 0 0\n" + name + '\n';
  for (std::size_t j = 0; j < values.size(); ++j) text += to_string(j) + ' ' + number_text(sign * values[j]) + '\n';
}

}  // namespace

std::string sol_text(NlModel& model, const Result& result) {
  const ASL* asl = model.library();
  const double sense = model.get_nlp_info().sense == Sense::maximize ? -1.0 : 1.0;
  std::string text = message(result) + options_and_sizes(asl, result);
  for (const double lambda : result.lambda) text += number_text(-sense * lambda) + '\n';
  for (const double x : result.x) text += number_text(x) + '\n';
  text += "objno 0 " + to_string(solve_result_number(asl, result.status)) + '\n';
  if ((asl->i.flags & 1) != 0) {  // The reader wants suffixes.
    append_suffix(text, "ipopt_zL_out", sense, result.z_lower);
    append_suffix(text, "ipopt_zU_out", -sense, result.z_upper);
  }
  return text;
}

}  // namespace slcl::ampl
