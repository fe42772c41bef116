#include "nlp/failure.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "text/text.hpp"

namespace slcl {
namespace {

constexpr std::size_t suspects_named = 4;

bool is_bad(double value) { return !std::isfinite(value); }

template <class Predicate>
std::vector<int> columns_where(const Triplets& pattern, int row, Predicate holds) {
  std::vector<int> columns;
  for (std::size_t k = 0; k < pattern.rows.size(); ++k) {
    if (pattern.rows[k] == row && holds(k)) columns.push_back(pattern.columns[k]);
  }
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  return columns;
}

/// Sets the failure's row, and returns the variables that may be to blame.
std::vector<int> narrow_down(Failure& failure, const NlpData& data, ConstVector output) {
  const auto first_bad = std::ranges::find_if(output, is_bad) - output.begin();
  std::vector<int> variables;
  if (failure.function == Function::objective || first_bad == std::ssize(output)) {
    variables.resize(data.variables);
    std::iota(variables.begin(), variables.end(), 0);
    return variables;
  }
  if (failure.function == Function::constraints) {
    failure.row = static_cast<int>(first_bad);
    return columns_where(data.jacobian, failure.row, [](std::size_t) { return true; });
  }
  failure.is_located = true;
  if (failure.function == Function::gradient) {
    for (int j = 0; j < data.variables; ++j) {
      if (is_bad(output[j])) variables.push_back(j);
    }
    return variables;
  }
  const Triplets& pattern = failure.function == Function::jacobian ? data.jacobian : data.hessian;
  failure.row = pattern.rows[first_bad];
  return columns_where(pattern, failure.row, [&](std::size_t k) { return is_bad(output[k]); });
}

std::string subject(const Failure& failure, Nlp& nlp) {
  const auto row = [&] { return failure.row < 0 ? "the constraints" : "row " + constraint_name(nlp, failure.row); };
  switch (failure.function) {
    case Function::objective: return "the value of the objective (eval_f)";
    case Function::constraints: return "the value of " + row() + " (eval_g)";
    case Function::gradient: return "the derivative of the objective (eval_grad_f)";
    case Function::jacobian: return "the derivative of " + row() + " (eval_jac_g)";
    case Function::hessian:
      return (failure.row < 0 ? "the Hessian" : "the Hessian's row for " + variable_name(nlp, failure.row)) +
             " (eval_h)";
    case Function::none: break;
  }
  return "a function";
}

}  // namespace

Failure locate_failure(Function function, const NlpData& data, ConstVector x, ConstVector output) {
  Failure failure{.function = function};
  const std::vector<int> variables = narrow_down(failure, data, output);
  failure.has_more_suspects = variables.size() > suspects_named;
  // Domains mostly end at zero or at a bound, so variables that are there are named first.
  for (const bool at_edge : {true, false}) {
    for (const int j : variables) {
      if (failure.suspects.size() == suspects_named) break;
      if (at_edge == (x[j] <= std::max(0.0, data.x_lower[j]) || x[j] >= data.x_upper[j])) {
        failure.suspects.push_back({j, x[j]});
      }
    }
  }
  return failure;
}

std::string describe(const Failure& failure, Nlp& nlp) {
  std::string text = subject(failure, nlp) + " is undefined";
  if (failure.suspects.empty()) return text;
  std::vector<std::string> suspects;
  for (const auto& [variable, value] : failure.suspects) {
    suspects.push_back(variable_name(nlp, variable) + " = " + significant(value, 6));
  }
  if (failure.has_more_suspects) suspects.emplace_back("...");
  return text + (failure.is_located ? " with respect to " : " at ") + join(suspects);
}

}  // namespace slcl
