#include "active_set/active_set.hpp"

#include "linalg/vectors.hpp"

namespace slcl::active_set {
namespace {

constexpr double smallest_radius = 1e-15;
constexpr double runaway_size = 1e20;
constexpr double sufficient_share = 1e-4;  // Of the predicted decrease.
constexpr int most_idle_steps = 3;

/// Writes the rows' values and the best elastics for a point with the given departure, and returns the objective.
double settle_elastics(const Subproblem& problem, ConstVector x, const Oracle::Values& values, Vector rows, Vector elastic) {
  row_values(problem, x, rows);
  for (int i = 0; i < problem.elastic_rows; ++i) {
    elastic[i] = 0.0;
    if (problem.sigma == infinity) continue;
    const double unpenalized = values.departure[i] - problem.y[i] / problem.rho;
    const double best = excess(unpenalized, -problem.sigma / problem.rho, problem.sigma / problem.rho);
    elastic[i] = std::clamp(best, problem.row_lower[i] - rows[i], problem.row_upper[i] - rows[i]);
    // What the softness of a working row leaves over is no use of its elastic.
    if (best == 0.0 && std::abs(elastic[i]) <= problem.feasibility_tolerance) elastic[i] = 0.0;
    rows[i] += elastic[i];
  }
  return objective_value(problem, values, elastic);
}

double optimality_error(const Subproblem& problem, const Iterate& iterate, ConstVector weights, Vector gradient) {
  add_transposed(problem.row_pattern, problem.row_entries, -1.0, iterate.multipliers, gradient);
  double error = 0.0;
  for (int j = 0; j < problem.variables(); ++j) {
    error = std::max(error, complementarity(gradient[j], iterate.x[j], problem.x_lower[j], problem.x_upper[j]));
  }
  for (int i = 0; i < problem.rows(); ++i) {
    const double pi = iterate.multipliers[i];
    error = std::max(error, complementarity(pi, iterate.slack[i], problem.row_lower[i], problem.row_upper[i]));
    if (i >= problem.elastic_rows || problem.sigma == infinity) continue;
    error = std::max({error, complementarity(problem.sigma + weights[i] - pi, std::max(0.0, iterate.elastic[i]), 0.0, infinity),
                      complementarity(problem.sigma - weights[i] + pi, std::max(0.0, -iterate.elastic[i]), 0.0, infinity)});
  }
  return error;
}

}  // namespace

Report ActiveSet::place(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  return report(meet_hard_rows(problem, iterate, false));
}

Report ActiveSet::solve(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  const Outcome outcome = meet_hard_rows(problem, iterate, problem.sigma == infinity);
  return report(outcome == Outcome::solved ? iterate_until_solved(problem, iterate) : outcome);
}

Report ActiveSet::step(const Subproblem& problem, Iterate& iterate) {
  begin(problem, iterate);
  return report(take_one_step(problem, iterate));
}

void ActiveSet::begin(const Subproblem& problem, const Iterate& iterate) {
  is_interior_step_ = false;
  radius_ = std::max(radius_, TUNE(RMIN, 1e-4));
  if (problem.start == Start::hot && has_begun_) return;
  has_begun_ = true;
  radius_ = TUNE(R0, 10.0);
  model_.guess_working_set(problem, iterate);
  trial_.resize(problem.variables());
  gradient_.resize(problem.variables());
  rows_.resize(problem.rows());
  for (auto* vector : {&weights_, &elastic_, &trial_departure_}) vector->resize(problem.elastic_rows);
}

Outcome ActiveSet::meet_hard_rows(const Subproblem& problem, Iterate& iterate, bool all_rows) {
  row_values(problem, iterate.x, rows_);
  bool are_met = true;
  for (int i = all_rows ? 0 : problem.elastic_rows; i < problem.rows(); ++i) {
    are_met &= std::abs(excess(rows_[i], problem.row_lower[i], problem.row_upper[i])) <= 10 * problem.feasibility_tolerance;
  }
  if (are_met) return Outcome::solved;
  model_.pose_projection(problem, iterate.x, all_rows);
  const Qp::End end = model_.minimize(problem, runaway_size);
  if (end == Qp::End::failed) return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::infeasible;
  model_.write_point(problem, 1.0, iterate.x);
  return end == Qp::End::solved ? Outcome::solved : Outcome::infeasible;
}

Outcome ActiveSet::iterate_until_solved(const Subproblem& problem, Iterate& iterate) {
  if (!evaluate(problem, iterate)) return Outcome::undefined;
  for (int idle = 0; optimality_error(problem, iterate, weights_, gradient_) > problem.tolerance;) {
    if (!model_.pose(problem, iterate, values_, slopes_, weights_)) return Outcome::undefined;
    if (!descend(problem, iterate)) return problem.supervisor->must_yield() ? Outcome::stopped : Outcome::stalled;
    if (!evaluate(problem, iterate)) return Outcome::undefined;
    if (problem.supervisor->should_stop(iterate)) return Outcome::stopped;
    if (objective_ < -runaway_size || max_norm(iterate.x) > runaway_size) return Outcome::unbounded;
    idle = model_.step_length() <= smallest_radius ? idle + 1 : 0;
    if (idle > most_idle_steps) return Outcome::stalled;
  }
  return Outcome::solved;
}

Outcome ActiveSet::take_one_step(const Subproblem& problem, Iterate& iterate) {
  if (!evaluate(problem, iterate) || !model_.pose(problem, iterate, values_, slopes_, problem.y)) return Outcome::undefined;
  double length = 1.0;
  for (bool is_first = true;; is_first = false) {
    if (model_.minimize(problem, radius_) == Qp::End::failed) return Outcome::stalled;
    const double step_length = model_.step_length();
    if (TUNE(DBG, 0)) printf("    radius %.1e step %.1e elastics %d\n", radius_, step_length, model_.uses_elastics());
    Verdict verdict = propose(problem, 1.0);
    if (verdict == Verdict::shorten && is_first && TUNE(ASOC, 1) && !model_.uses_elastics()) {
      const std::optional<Oracle::Values> values = problem.oracle->values(trial_);
      if (values && max_norm(values->departure) > 0.0) {
        std::ranges::copy(values->departure, trial_departure_.begin());
        if (model_.correct(problem, trial_departure_, trial_)) verdict = problem.supervisor->judge({.x = trial_});
      }
    }
    const double shortest = problem.variables() > TUNE(ASBIG, 100) ? TUNE(BTBIG, 1e-3) : TUNE(BTSMALL, 0.2);
    for (length = 1.0; verdict == Verdict::shorten && 0.5 * length > shortest;) verdict = propose(problem, length *= 0.5);
    if (verdict == Verdict::abandon) return Outcome::stalled;
    if (verdict == Verdict::accept) break;
    radius_ = TUNE(SHRINK, 0.5) * length * step_length;
  }
  is_interior_step_ = model_.step_length() < 0.99 * radius_;
  if (!is_interior_step_ && length == 1.0) radius_ *= TUNE(GROW, 2.0);
  if (length < 1.0) radius_ = std::min(radius_, std::max(TUNE(RKEEP, 0.1) * radius_, TUNE(RBACK, 2) * length * model_.step_length()));
  // With an elastic in use, the multipliers only echo sigma.
  iterate.x = trial_;
  if (!model_.uses_elastics() || TUNE(KEEPY, 0)) accept(iterate, length);
  row_values(problem, iterate.x, rows_);
  for (int i = 0; i < problem.rows(); ++i) iterate.slack[i] = std::clamp(rows_[i], problem.row_lower[i], problem.row_upper[i]);
  return Outcome::stopped;
}

bool ActiveSet::evaluate(const Subproblem& problem, Iterate& iterate) {
  const std::optional<Oracle::Values> values = problem.oracle->values(iterate.x);
  const std::optional<Oracle::Slopes> slopes = values ? problem.oracle->slopes(iterate.x) : std::nullopt;
  if (!values || !slopes) return false;
  departure_.assign(values->departure.begin(), values->departure.end());
  f_gradient_.assign(slopes->gradient.begin(), slopes->gradient.end());
  departure_jacobian_.assign(slopes->departure_jacobian.begin(), slopes->departure_jacobian.end());
  values_ = {values->f, departure_};
  slopes_ = {f_gradient_, departure_jacobian_};
  objective_ = settle_elastics(problem, iterate.x, values_, iterate.slack, iterate.elastic);
  for (int i = 0; i < problem.rows(); ++i) {
    iterate.slack[i] = std::clamp(iterate.slack[i], problem.row_lower[i], problem.row_upper[i]);
  }
  objective_gradient(problem, values_, slopes_, iterate.elastic, gradient_, weights_);
  return true;
}

// Backtracks along the model's minimizer while the model promises descent there, and else minimizes it anew nearer by.
bool ActiveSet::descend(const Subproblem& problem, Iterate& iterate) {
  for (double length = 0.0; radius_ >= smallest_radius;) {
    if (length < TUNE(ASBT, 0.05)) {
      if (model_.minimize(problem, radius_) == Qp::End::failed) return false;
      length = 1.0;
    }
    const double step_length = length * model_.step_length();
    model_.write_point(problem, length, trial_);
    const double promised = objective_ - predicted_objective(problem, length);
    const double size = 1.0 + std::abs(objective_);
    double noise = 1e-11 * size;
    for (int i = 0; i < problem.rows(); ++i) noise += std::abs(model_.multiplier(i)) * std::abs(rows_[i] - iterate.slack[i]) * (std::abs(rows_[i] - iterate.slack[i]) < 1e-8);
    const bool is_noise = length == 1.0 && std::abs(promised) <= noise;
    const std::optional<Oracle::Values> values = promised > 0.0 || is_noise ? problem.oracle->values(trial_) : std::nullopt;
    const double gain = values ? objective_ - settle_elastics(problem, trial_, *values, rows_, elastic_) : -infinity;
    if (TUNE(DBG, 0)) printf("    radius %.1e step %.1e promised %.1e gain %.1e\n", radius_, step_length, promised, gain);
    // Near a solution the change drowns in the rounding of the function, and the Newton step is trusted.
    const bool is_good = is_noise ? gain >= -100.0 * noise : gain >= sufficient_share * promised - 10 * epsilon * size;
    if (is_good && problem.oracle->slopes(trial_)) {
      is_interior_step_ = length == 1.0 && step_length < 0.99 * radius_;
      if (is_noise || gain > 0.5 * promised) radius_ = std::max(radius_, TUNE(GROW2, 3.0) * step_length);
      if (TUNE(ASRAD, 1) && length < 1.0) radius_ = 2.0 * step_length;
      accept(iterate, length);
      return true;
    }
    if (promised <= 0.0 && !is_noise) model_.drop_distant_holds(problem);
    length = promised > 0.0 ? 0.3 * length : 0.0;
    if (length < TUNE(ASBT, 0.05)) radius_ = 0.3 * step_length;
  }
  return false;
}

/// The objective at the trial point, with f and D replaced by their models.
double ActiveSet::predicted_objective(const Subproblem& problem, double length) {
  const ConstVector p = model_.step();
  for (int i = 0; i < problem.elastic_rows; ++i) {
    trial_departure_[i] = departure_[i] + length * row_dot(problem.row_pattern, departure_jacobian_, i, p);
  }
  const double f = values_.f + length * (dot(f_gradient_, p) + 0.5 * length * model_.curvature_along_step(problem));
  return settle_elastics(problem, trial_, {f, trial_departure_}, rows_, elastic_);
}

Verdict ActiveSet::propose(const Subproblem& problem, double length) {
  model_.write_point(problem, length, trial_);
  return problem.supervisor->judge({.x = trial_});
}

void ActiveSet::accept(Iterate& iterate, double length) {
  iterate.x = trial_;
  for (int i = 0; i < slcl::length(iterate.multipliers); ++i) iterate.multipliers[i] = std::lerp(iterate.multipliers[i], model_.multiplier(i), TUNE(YFULL, 0) ? 1.0 : length);
}

Report ActiveSet::report(Outcome outcome) {
  return {outcome, is_interior_step_ && model_.is_strict_minimizer(), model_.take_seconds()};
}

}  // namespace slcl::active_set
