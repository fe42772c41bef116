#include "sol_file.hpp"

#include <vector>

#include "number_text.hpp"

namespace slcl::ampl {
namespace {

using std::to_string;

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
std::string suffix_text(const std::string& name, double sign, const std::vector<double>& values) {
  if (values.empty()) return {};
  std::string text = "suffix 4 " + to_string(values.size()) + ' ' + to_string(name.size() + 1) + " 0 0\n" + name + '\n';
  for (std::size_t j = 0; j < values.size(); ++j) text += to_string(j) + ' ' + number_text(sign * values[j]) + '\n';
  return text;
}

}  // namespace

std::string sol_text(const NlModel& model, const Result& result, const SolVerdict& verdict) {
  const double sense = model.declared().sign();
  std::string text = verdict.message + "\n\n" + options_and_sizes(model.header(), result);
  for (const double lambda : result.lambda) text += number_text(-sense * lambda) + '\n';
  for (const double x : result.x) text += number_text(x) + '\n';
  if (!model.header().wants_suffixes) return text;

  text += "objno 0 " + to_string(verdict.code) + '\n';
  const std::string lower = suffix_text("ipopt_zL_out", sense, result.z_lower);
  const std::string upper = suffix_text("ipopt_zU_out", -sense, result.z_upper);
  return text + (verdict.order == SuffixOrder::lower_first ? lower + upper : upper + lower);
}

}  // namespace slcl::ampl
