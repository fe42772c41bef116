#include "optimality/explanation.hpp"

#include "linalg/vectors.hpp"
#include "problem/user_point.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

constexpr double significant_share = 1e-5;  // Of the largest multiplier. A barrier leaves smaller ones on every row.
constexpr double binding_gap = 1e-4;        // Relative. A barrier stops about so far from a weakly active bound.

// A variable runs away if it has gone this share of the way of the furthest, or so many times its own size.
constexpr double runaway_share = 1e-3;
constexpr double surely_runaway = 1e10;

void list_conflict(CheckedNlp& nlp, const Sizes& sizes, double tolerance, Result& result) {
  const NlpData& data = nlp.data();
  const double largest = max_norm(result.lambda);
  double heaviest = 0.0;  // Of the multipliers of the scaled rows.
  for (int i = 0; i < data.constraints; ++i) heaviest = std::max(heaviest, std::abs(result.lambda[i]) * sizes.g[i]);
  for (int i = 0; i < data.constraints; ++i) {
    if (result.status == Status::infeasible && largest > 0.0 && result.lambda[i] == 0.0) continue;
    const double violation = std::abs(excess(result.g[i], data.g_lower[i], data.g_upper[i]));
    if (violation > tolerance * std::min(1.0, sizes.g[i])) {
      result.culprits.push_back({Culprit::Kind::violated_row, i, nlp.constraint_name(i), violation});
    } else if (std::abs(result.lambda[i]) * sizes.g[i] > significant_share * heaviest) {
      result.culprits.push_back(
          {Culprit::Kind::conflicting_row, i, nlp.constraint_name(i), std::abs(result.lambda[i]) / largest});
    }
  }

  UserPoint point(data);
  point.x = result.x;
  if (largest == 0.0 || !point.evaluate(nlp, false)) return;
  std::vector<double> slope(data.variables, 0.0);  // Of the violation.
  std::vector<double> terms(data.variables, 0.0);
  for (int k = 0; k < length(point.jacobian); ++k) {
    const double term = point.jacobian[k] * result.lambda[data.jacobian.rows[k]] / largest;
    slope[data.jacobian.columns[k]] += term;
    terms[data.jacobian.columns[k]] += std::abs(term);
  }
  for (int j = 0; j < data.variables; ++j) {
    const double bound = slope[j] > 0.0 ? data.x_lower[j] : data.x_upper[j];
    const bool is_on_bound = std::abs(result.x[j] - bound) <= binding_gap * std::max(sizes.x[j], std::abs(result.x[j]));
    if (is_on_bound && std::abs(slope[j]) > significant_share * std::max(heaviest / (largest * sizes.x[j]), terms[j])) {
      result.culprits.push_back({slope[j] > 0.0 ? Culprit::Kind::lower_bound : Culprit::Kind::upper_bound, j,
                                 nlp.variable_name(j), std::abs(slope[j])});
    }
  }
}

/// Lists the variables that have travelled about as far as the furthest.
void list_runaways(const CheckedNlp& nlp, const Sizes& sizes, Result& result) {
  const NlpData& data = nlp.data();
  const auto travelled = [&](int j) { return std::abs(result.x[j] - data.x_start[j]) / sizes.x[j]; };
  double furthest = 0.0;
  for (int j = 0; j < data.variables; ++j) furthest = std::max(furthest, travelled(j));
  for (int j = 0; j < data.variables; ++j) {
    const double distance = travelled(j);
    if (distance > 0.0 && distance >= std::min(surely_runaway, runaway_share * furthest)) {
      result.culprits.push_back({Culprit::Kind::runaway_variable, j, nlp.variable_name(j), result.x[j]});
    }
  }
}

/// That of the objective, and of the noisiest row.
std::string noise_list(const CheckedNlp& nlp) {
  std::vector<std::string> parts;
  if (nlp.objective_noise() > 0.0) parts.push_back(scientific(nlp.objective_noise(), 0) + " in the objective");
  int noisiest = 0;
  for (int i = 1; i < nlp.data().constraints; ++i) noisiest = nlp.row_noise(i) > nlp.row_noise(noisiest) ? i : noisiest;
  if (nlp.data().constraints > 0 && nlp.row_noise(noisiest) > 0.0) {
    parts.push_back(scientific(nlp.row_noise(noisiest), 0) + " in row " + nlp.constraint_name(noisiest));
  }
  return join(parts, " and ");
}

std::string describe(const CheckedNlp& nlp, std::string_view cause, const Result& result) {
  const auto naming = [&](const char* lead) {
    return result.culprits.empty() ? std::string(".") : lead + result.culprits.front().name + ".";
  };
  switch (result.status) {
    case Status::optimal: return "Optimal solution found.";
    case Status::nearly_optimal:
      if (!cause.empty()) return "Nearly optimal: " + std::string(cause) + ".";
      if (nlp.is_noisy())
        return "Nearly optimal: solved as far as the noise allows, which is about " + noise_list(nlp) + ".";
      return "Nearly optimal: the point meets acceptable_tol, but progress or time ran out before tol was met.";
    case Status::no_multipliers:
      return "Converged to a feasible point at which the multipliers grow without limit: the gradients of the active "
             "rows and bounds are dependent there.";
    case Status::infeasible:
      return "Infeasible: no point within the bounds meets the rows" + naming("; the most violated is ");
    case Status::locally_infeasible:
      return "Locally infeasible: the violation cannot be reduced near this point" +
             naming("; the most violated row is ");
    case Status::unbounded: return "Unbounded: the objective improves without limit" + naming(" along ");
    case Status::iteration_limit: return "Stopped at max_iter.";
    case Status::time_limit: return "Stopped at the time limit.";
    case Status::interrupted: return "Interrupted.";
    case Status::evaluation_error: return "Cannot evaluate the model: " + std::string(cause);
    default: return "Stalled short of a solution: " + std::string(cause.empty() ? "no further progress" : cause) + ".";
  }
}

}  // namespace

void explain(CheckedNlp& nlp, const Sizes& sizes, double violation_tolerance, std::string_view cause, Result& result) {
  if (result.status == Status::infeasible || result.status == Status::locally_infeasible) {
    list_conflict(nlp, sizes, violation_tolerance, result);
  } else if (result.status == Status::unbounded) {
    list_runaways(nlp, sizes, result);
  }
  std::ranges::stable_sort(result.culprits, [](const Culprit& a, const Culprit& b) {
    return a.kind != b.kind ? a.kind < b.kind : std::abs(a.amount) > std::abs(b.amount);
  });
  result.message = describe(nlp, cause, result);
}

}  // namespace slcl
