#include "sol_file.hpp"

#include <algorithm>
#include <vector>

#include "number_text.hpp"

namespace slcl::ampl {
namespace {

using std::to_string;

/// To a modeller, who computes bounds from data, crossed ones are a proof of infeasibility.
bool has_crossed_bounds(const Declarations& declared) {
  const auto is_crossed = [](const auto& item) { return item.lower > item.upper; };
  return std::ranges::any_of(declared.variables, is_crossed) || std::ranges::any_of(declared.rows, is_crossed);
}

int solve_result_number(const Declarations& declared, Status status) {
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
    case Status::invalid_problem: return has_crossed_bounds(declared) ? 202 : 502;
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
std::string options_and_sizes(const NlHeader& header, const Result& result) {
  const std::vector<long> options = header.options.size() < 3 ? std::vector<long>{1, 1, 0} : header.options;
  const bool has_tolerance = options[1] == 3;
  std::string text = "Options\n" + to_string(options.size() + (has_tolerance ? 2 : 0)) + '\n';
  for (const long option : options) text += to_string(option) + '\n';
  for (const long size : {header.rows, std::ssize(result.lambda), header.variables, std::ssize(result.x)}) {
    text += to_string(size) + '\n';
  }
  return has_tolerance ? text + number_text(*header.bound_tolerance) + '\n' : text;
}

/// The kind 4 is that of a real suffix on variables.
void append_suffix(std::string& text, const std::string& name, double sign, const std::vector<double>& values) {
  if (values.empty()) return;
  text += "suffix 4 " + to_string(values.size()) + ' ' + to_string(name.size() + 1) + " 0 0\n" + name + '\n';
  for (std::size_t j = 0; j < values.size(); ++j) text += to_string(j) + ' ' + number_text(sign * values[j]) + '\n';
}

}  // namespace

std::string sol_text(const NlModel& model, const Result& result) {
  const double sense = model.declared().sign();
  std::string text = message(result) + options_and_sizes(model.header(), result);
  for (const double lambda : result.lambda) text += number_text(-sense * lambda) + '\n';
  for (const double x : result.x) text += number_text(x) + '\n';
  text += "objno 0 " + to_string(solve_result_number(model.declared(), result.status)) + '\n';
  if (model.header().wants_suffixes) {
    append_suffix(text, "ipopt_zL_out", sense, result.z_lower);
    append_suffix(text, "ipopt_zU_out", -sense, result.z_upper);
  }
  return text;
}

}  // namespace slcl::ampl
