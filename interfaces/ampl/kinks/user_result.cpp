#include "user_result.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "../graph/node_values.hpp"
#include "../option_spec.hpp"
#include "stages.hpp"

namespace slcl::ampl {
namespace {

/// Relative to the bound, or to 1.
double violation(double value, const Declarations::Row& row) {
  const double bound = std::clamp(value, row.lower, std::max(row.lower, row.upper));
  return std::abs(value - bound) / std::max(1.0, std::abs(bound));
}

/// An extra row is blamed on the row that it serves.
std::vector<Culprit> user_culprits(const Declarations& declared, const Lifting& lifting,
                                   std::vector<Culprit> culprits) {
  std::set<int> blamed_rows;
  std::vector<Culprit> kept;
  for (Culprit& culprit : culprits) {
    const bool is_row = culprit.kind == Culprit::Kind::violated_row || culprit.kind == Culprit::Kind::conflicting_row;
    if (is_row) culprit.index = lifting.function_of_row[culprit.index];
    if (is_row ? culprit.index < declared.row_count() && blamed_rows.insert(culprit.index).second
               : culprit.index < declared.variable_count()) {
      kept.push_back(std::move(culprit));
    }
  }
  return kept;
}

}  // namespace

Result user_result(NlModel& model, const Lifting& lifting, Result lifted, const Options& options) {
  if (lifted.x.empty()) return lifted;
  const Declarations& declared = model.declared();
  Result result = std::move(lifted);
  for (std::vector<double>* values : {&result.x, &result.z_lower, &result.z_upper}) {
    values->resize(declared.variable_count());
  }
  for (std::vector<double>* values : {&result.g, &result.lambda}) values->resize(declared.row_count());
  result.culprits = user_culprits(declared, lifting, std::move(result.culprits));

  const Functions& functions = model.functions();
  NodeValues values(*functions.graph, functions.roots());
  values.move_to(result.x);
  const double tolerance = std::max({options.real(spec_of("acceptable_tol")), options.real(spec_of("tol")),
                                     options.real(spec_of("constr_viol_tol"))});
  const double objective = values[functions.objective];
  bool agrees = declared.sign() * (objective - result.objective) <= tolerance * std::max(1.0, std::abs(objective));
  result.objective = objective;
  for (int i = 0; i < declared.row_count(); ++i) {
    const double value = values[functions.rows[i]];
    agrees &= violation(value, declared.rows[i]) <= violation(result.g[i], lifting.declared.rows[i]) + tolerance;
    result.g[i] = value;
  }
  if (!agrees && (has_converged(result.status) || result.status == Status::unbounded)) {
    result.status = Status::stalled;
    result.message = "Stalled short of a solution: a function jumps here, at the threshold of an if.";
  }
  return result;
}

void check_discrete_sets(NlModel& model, const Result& result, const Options& options) {
  if (!has_converged(result.status) && result.status != Status::unbounded) return;
  const double tolerance = options.real(spec_of("constr_viol_tol"));
  for (const OrderedSet& set : model.sets()) {
    if (set.has_segments()) continue;
    std::vector<int> order = set.variables;
    std::ranges::stable_sort(order, std::greater(), [&](int j) { return std::abs(result.x[j]); });
    if (std::abs(result.x[order[1]]) <= tolerance * std::max(1.0, std::abs(result.x[order[0]]))) continue;
    throw Error("the SOS1 set " + std::to_string(set.number) +
                " (suffix sosno) is a discrete choice, which slcl does " +
                "not make, and the solution without it has both " + model.get_variable_name(order[0]) + " and " +
                model.get_variable_name(order[1]) + " nonzero; fix all but one at 0, or leave the set out");
  }
}

}  // namespace slcl::ampl
