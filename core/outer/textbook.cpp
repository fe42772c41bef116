#include "outer/textbook.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "options/heuristics.hpp"

namespace slcl {
namespace {

using Kind = Iteration::Kind;

constexpr double omega_0 = 1e-3;      // Of the objective's slope. Closer solutions are wasted while y is still 0.
constexpr double omega_decay = 0.5;   // At least, from one major iterate to the next.
constexpr double largest_rho = 1e12;  // Beyond it the objective is lost in the rounding of the penalty.
constexpr double lower_error = 0.9;   // The share of the least error so far that counts as progress.
constexpr int most_idle_majors = 25;  // Multipliers that move by sigma a major can take about so long to arrive.
// Close to a solution, one that fails to help is seldom followed by better.
constexpr int most_idle_acceptable_majors = 2;

// Before the violation is minimized directly. Early exits can take over from there, so it need not wait as long.
constexpr int most_vain_rejections = 7;
constexpr int most_accelerated_rejections = 4;

double slope_at(const Point& point) { return std::max(1.0, max_norm(point.gradient)); }

}  // namespace

Textbook::Textbook(const Run& run, MajorIterate& major)
    : run_(run),
      major_(major),
      policy_(make_policy(run.settings, std::max(1, run.model.layout().elastic_rows), slope_at(*major.x()))),
      omega_(omega_0 * slope_at(*major.x())),
      rejections_(run.model, major) {}

std::optional<Ending> Textbook::place_start() {
  if (major_.place(policy_->parameters(), omega_) == Outcome::infeasible) return Ending::linear_conflict;
  PointRef placed = run_.model.linearize(major_.minor().x);
  if (!placed) return Ending::undefined;
  major_.move_to(std::move(placed));
  return std::nullopt;
}

Ending Textbook::solve_single_major() {
  const Parameters parameters{.rho = 0.0, .sigma = infinity};
  run_.progress.count_major();
  Outcome outcome = major_.solve(parameters, major_.least_omega());
  while (outcome == Outcome::solved && !run_.progress.ending() && major_.tighten()) {
    outcome = major_.solve(parameters, major_.least_omega());
  }
  if (outcome == Outcome::infeasible) return Ending::linear_conflict;
  PointRef solution = run_.model.linearize(major_.minor().x);
  if (solution) major_.advance(std::move(solution), Kind::accepted, parameters);
  return outcome == Outcome::undefined ? Ending::undefined : Ending::no_progress;
}

Textbook::Exit Textbook::iterate(double target_error) {
  rejections_.forget();
  for (;;) {
    if (const std::optional<Ending> ending = run_.progress.ending()) return *ending;
    if (const std::optional<Exit> exit = take_major(target_error)) return *exit;
  }
}

std::optional<Textbook::Exit> Textbook::take_major(double target_error) {
  const Parameters parameters = policy_->parameters();
  run_.progress.count_major();
  omega_ = next_omega();
  const Outcome outcome = solve_subproblem(parameters);  // Step 1.
  if (outcome == Outcome::infeasible) return relax_linearization(parameters);
  PointRef solution = run_.model.linearize(major_.minor().x);
  if (!solution) return Ending::undefined;

  const bool ran_away = outcome == Outcome::unbounded;
  const double share = policy_->update(ran_away ? MajorOutcome{.c = infinity} : compare(*solution, parameters.rho));
  if (share == 0.0) return reject(std::move(solution), parameters, ran_away);  // Step 3.
  if (!ran_away) return accept(share, parameters, target_error);               // Step 2.
  run_.progress.blame("a subproblem is unbounded");
  return Ending::no_progress;
}

// An omega that x_k already meets would spend a major, and shrink eta, for nothing.
Outcome Textbook::solve_subproblem(const Parameters& parameters) {
  constexpr double tightening = 0.1;  // No further than needed, as a closer solution costs minors.
  for (;; omega_ = std::max(omega_star(), tightening * omega_)) {
    const Outcome outcome = major_.solve(parameters, omega_);
    if (outcome != Outcome::solved || omega_ <= omega_star() || major_.minor().x != major_.x()->x) return outcome;
  }
}

std::optional<Textbook::Exit> Textbook::relax_linearization(const Parameters& parameters) {
  if (parameters.sigma < infinity) return Ending::linear_conflict;  // Elastic rows can always be met.
  major_.recall_subsolver();
  if (policy_->relax()) return std::nullopt;
  run_.progress.blame("the linearized rows cannot be met");
  return Ending::no_progress;
}

// x_k and y_k stay.
std::optional<Textbook::Exit> Textbook::reject(PointRef solution, const Parameters& parameters, bool ran_away) {
  run_.progress.record(run_.model, *solution, major_.minor().multipliers,
                       {.kind = Kind::rejected, .rho = parameters.rho, .sigma = parameters.sigma});
  if (parameters.rho > largest_rho) return Ending::no_progress;
  const bool may_restore = rejections_.go_on_from(*solution, ran_away) && !run_.progress.latest().is_feasible;
  const bool violation_stalls =
      rejections_.in_vain() >= most_vain_rejections || policy_->parameters().rho > largest_rho ||
      (run_.settings.accelerate && rejections_.in_a_row() >= most_accelerated_rejections && uses("early_restoration"));
  if (!may_restore || !violation_stalls) return std::nullopt;
  major_.move_to(std::move(solution));
  return Pause::violation_stalls;
}

std::optional<Textbook::Exit> Textbook::accept(double share, const Parameters& parameters, double target_error) {
  Iterate& minor = major_.minor();
  for (int j = 0; j < length(minor.x); ++j) minor.x[j] = std::lerp(major_.x()->x[j], minor.x[j], share);
  for (int i = 0; i < run_.model.rows(); ++i) {
    minor.multipliers[i] = std::lerp(major_.y()[i], minor.multipliers[i], share);
  }
  PointRef point = run_.model.linearize(minor.x);
  if (!point) return Ending::undefined;
  major_.advance(std::move(point), Kind::accepted, parameters);
  rejections_.note_acceptance();

  const double error = run_.progress.latest().point.worst_error();
  idle_majors_ = error < lower_error * least_error_ ? 0 : idle_majors_ + 1;
  least_error_ = std::min(least_error_, error);
  const bool is_acceptable = least_error_ <= run_.settings.acceptable_tol;
  if (idle_majors_ >= (is_acceptable ? most_idle_acceptable_majors : most_idle_majors) && uses("idle_majors"))
    return Ending::no_progress;
  if (error < target_error && uses("fallback_exit")) return Pause::error_fell;
  return std::nullopt;
}

MajorOutcome Textbook::compare(const Point& solution, double rho) const {
  const Iterate& minor = major_.minor();
  const ConstVector x = major_.x()->x;
  const ConstVector y = major_.y();
  MajorOutcome outcome;
  for (int i = 0; i < run_.model.layout().elastic_rows; ++i) {
    const double c = solution.g[i] - minor.slack[i];
    outcome.c = std::max(outcome.c, std::abs(c));
    outcome.dy = std::max(outcome.dy, std::abs(minor.multipliers[i] - y[i] + rho * c));
  }
  outcome.x_step = max_distance(solution.x, x) / (1.0 + max_norm(x));
  outcome.y_step = max_distance(minor.multipliers, y) / (1.0 + max_norm(y));
  return outcome;
}

// omega falls with the square of the KKT error, which keeps the convergence quadratic. That error is relative to the
// gradient, and omega is not.
double Textbook::next_omega() const {
  if (rejections_.in_a_row() > 0) return std::max(omega_star(), omega_);
  const double error = run_.progress.latest().point.worst_error();
  return std::max(omega_star(), std::min(omega_decay * omega_, slope_at(*major_.x()) * error * error));
}

}  // namespace slcl
