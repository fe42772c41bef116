#include "outer/outer_loop.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "outer/minor_watcher.hpp"

namespace slcl {
namespace {

using Kind = Iteration::Kind;

constexpr double omega_0 = 1e-1;
constexpr double largest_rho = 1e12;
constexpr int most_idle_majors = 25;

}  // namespace

OuterLoop::OuterLoop(const Run& run, PointRef start, ConstVector multipliers, Start kind, bool early_exits)
    : run_(run),
      linearization_(run.model),
      y_(multipliers.begin(), multipliers.end()),
      start_(kind),
      policy_(make_policy(run.settings, std::max(1, run.model.layout().elastic_rows))),
      omega_(omega_0),
      filter_(run.model, *start),
      stall_detector_(run.settings.acceptable_tol),
      exits_early_(early_exits),
      resume_error_(early_exits ? infinity : 0.0) {
  linearization_.move_to(std::move(start));
  return_to_origin();
}

Status OuterLoop::solve() {
  run_.progress.record(run_.model, *linearization_.origin(), y_, {.kind = Kind::start});
  Ending ending = run_.progress.ending();
  if (!ending) ending = place_start();
  if (!ending && run_.model.layout().scope == Scope::linear_rows) ending = restore(0.0).value_or(Status::optimal);
  if (!ending && run_.model.layout().elastic_rows == 0) ending = solve_single_major();
  while (!ending && !run_.progress.ending()) ending = exits_early_ ? early_exit_major() : textbook_major();
  return run_.progress.ending().value_or(ending.value_or(Status::stalled));
}

OuterLoop::Ending OuterLoop::place_start() {
  Watcher watcher(run_.progress);
  const Outcome outcome = note(run_.subsolver.place(pose(watcher, policy_->parameters(), omega_), iterate_));
  if (outcome == Outcome::infeasible) return Status::infeasible;
  PointRef placed = run_.model.linearize(iterate_.x);
  if (!placed) return Status::evaluation_error;
  linearization_.move_to(std::move(placed));
  return_to_origin();
  return std::nullopt;
}

// With no nonlinear rows the subproblem is the problem, and the stop test ends it at a solution.
Status OuterLoop::solve_single_major() {
  const Parameters parameters{.rho = 0.0, .sigma = infinity};
  run_.progress.count_major();
  const Outcome outcome = solve_subproblem(parameters, least_omega());
  if (outcome == Outcome::infeasible) return Status::infeasible;
  PointRef solution = run_.model.linearize(iterate_.x);
  if (solution) move_to(std::move(solution), Kind::accepted, parameters);
  return outcome == Outcome::undefined ? Status::evaluation_error : Status::stalled;
}

OuterLoop::Ending OuterLoop::textbook_major() {
  const Parameters parameters = policy_->parameters();
  run_.progress.count_major();
  omega_ = next_omega();
  const Outcome outcome = solve_subproblem(parameters, omega_);  // Step 1.
  if (outcome == Outcome::infeasible) return relax_linearization(parameters);
  PointRef solution = run_.model.linearize(iterate_.x);
  if (!solution) return Status::evaluation_error;

  const bool ran_away = outcome == Outcome::unbounded;
  const double share = policy_->update(ran_away ? MajorOutcome{.c = infinity} : compare(*solution, parameters.rho));
  if (share == 0.0) return reject(std::move(solution), parameters, ran_away);  // Step 3.
  if (!ran_away) return accept(share, parameters);                             // Step 2.
  run_.progress.blame("a subproblem is unbounded");
  return Status::stalled;
}

OuterLoop::Ending OuterLoop::relax_linearization(const Parameters& parameters) {
  if (parameters.sigma < infinity) return Status::infeasible;  // Elastic rows can always be met.
  return_to_origin();
  if (policy_->relax()) return std::nullopt;
  run_.progress.blame("the linearized rows cannot be met");
  return Status::stalled;
}

// x_k and y_k stay. The next subproblem starts from this one's solution, which is nearer its own.
OuterLoop::Ending OuterLoop::reject(PointRef solution, const Parameters& parameters, bool ran_away) {
  run_.progress.record(run_.model, *solution, iterate_.multipliers,
                       {.kind = Kind::rejected, .rho = parameters.rho, .sigma = parameters.sigma});
  if (parameters.rho >= largest_rho) return Status::stalled;
  const bool violation_stalls = ++rejections_ >= (run_.settings.accelerate ? 4 : 8);
  if (ran_away) return_to_origin();
  if (ran_away || !violation_stalls || run_.progress.is_feasible(latest())) return std::nullopt;
  linearization_.move_to(std::move(solution));
  return restore(0.0);
}

OuterLoop::Ending OuterLoop::accept(double share, const Parameters& parameters) {
  for (int j = 0; j < length(iterate_.x); ++j) iterate_.x[j] = std::lerp(origin().x[j], iterate_.x[j], share);
  for (int i = 0; i < length(y_); ++i) iterate_.multipliers[i] = std::lerp(y_[i], iterate_.multipliers[i], share);
  PointRef point = run_.model.linearize(iterate_.x);
  if (!point) return Status::evaluation_error;
  move_to(std::move(point), Kind::accepted, parameters);
  rejections_ = 0;

  const double error = latest().worst_error();
  if (error < resume_error_) {
    exits_early_ = true;
    filter_.clear();
  }
  idle_majors_ = error < 0.9 * least_error_ ? 0 : idle_majors_ + 1;
  least_error_ = std::min(least_error_, error);
  const bool is_acceptable = least_error_ <= run_.settings.acceptable_tol;
  return idle_majors_ < (is_acceptable ? 2 : most_idle_majors) ? std::nullopt : Ending(Status::stalled);
}

Subproblem OuterLoop::pose(Supervisor& supervisor, const Parameters& parameters, double omega) {
  Subproblem problem = linearization_.subproblem(parameters.relaxation);
  problem.y = ConstVector(y_).first(problem.elastic_rows);
  problem.rho = parameters.rho;
  problem.sigma = parameters.sigma;
  problem.start = start_;
  problem.tolerance = omega;
  problem.feasibility_tolerance = 0.1 * run_.settings.constr_viol_tol;
  problem.supervisor = &supervisor;
  return problem;
}

Outcome OuterLoop::solve_subproblem(const Parameters& parameters, double omega) {
  MinorWatcher watcher(run_, parameters, y_);
  const Subproblem problem = pose(watcher, parameters, omega);
  std::vector<double> rows(problem.rows());
  row_values(problem, iterate_.x, rows);
  for (int i = 0; i < problem.elastic_rows; ++i) {  // Start on the elastic rows, if they are elastic.
    iterate_.elastic[i] = parameters.sigma < infinity ? iterate_.slack[i] - rows[i] : 0.0;
  }
  const Outcome outcome = note(run_.subsolver.solve(problem, iterate_));
  start_ = Start::hot;
  return watcher.ran_away() ? Outcome::unbounded : outcome;
}

Outcome OuterLoop::note(const Report& report) {
  run_.progress.add_factorization_time(report.factorization_seconds);
  curvature_is_positive_ = report.curvature_is_positive;
  return report.outcome;
}

MajorOutcome OuterLoop::compare(const Point& solution, double rho) const {
  MajorOutcome outcome;
  for (int i = 0; i < run_.model.layout().elastic_rows; ++i) {
    const double c = solution.g[i] - iterate_.slack[i];
    outcome.c = std::max(outcome.c, std::abs(c));
    outcome.dy = std::max(outcome.dy, std::abs(iterate_.multipliers[i] - y_[i] + rho * c));
  }
  outcome.x_step = max_distance(solution.x, origin().x) / (1.0 + max_norm(origin().x));
  outcome.y_step = max_distance(iterate_.multipliers, y_) / (1.0 + max_norm(y_));
  return outcome;
}

void OuterLoop::move_to(PointRef point, Kind kind, const Parameters& parameters) {
  y_ = iterate_.multipliers;
  run_.progress.record(run_.model, *point, y_, {.kind = kind, .rho = parameters.rho, .sigma = parameters.sigma});
  linearization_.move_to(std::move(point));
}

void OuterLoop::return_to_origin() {
  iterate_.x = origin().x;
  iterate_.multipliers = y_;
  iterate_.elastic.assign(run_.model.layout().elastic_rows, 0.0);
  iterate_.slack = origin().g;
  confine(run_.model.row_bounds().lower, run_.model.row_bounds().upper, iterate_.slack);
}

// omega falls with the square of the KKT error, which keeps the convergence quadratic.
double OuterLoop::next_omega() const {
  const double omega_star = 10 * least_omega();
  if (!run_.settings.accelerate) return omega_star;
  const double error = latest().worst_error();
  return std::max(omega_star, rejections_ > 0 ? omega_ : std::min(0.2 * omega_, error * error));
}

/// Well below what `tol` comes to in the scaled model, so that the test in the user's units is met first.
double OuterLoop::least_omega() const {
  return 1e-3 * run_.settings.tol * std::min(1.0, run_.model.scaling().objective);
}

}  // namespace slcl
