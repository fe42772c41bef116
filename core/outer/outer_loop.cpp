#include "outer/outer_loop.hpp"

#include <utility>

#include "linalg/tune.hpp"
#include "linalg/vectors.hpp"
#include "outer/minor_watcher.hpp"

namespace slcl {
namespace {

using Kind = Iteration::Kind;

constexpr double first_omega = 1e-1;
constexpr double largest_rho = 1e12;
constexpr int most_restorations = 10;
constexpr int most_idle_majors = 25;

class FilterWatcher final : public Watcher {
 public:
  FilterWatcher(Progress& progress, Filter& filter) : Watcher(progress), filter_(filter) {}
  Verdict judge(const Trial& trial) override { return must_yield() ? Verdict::abandon : filter_.judge(trial); }

 private:
  Filter& filter_;
};

}  // namespace

OuterLoop::OuterLoop(const Run& run, PointRef start, ConstVector multipliers, Start kind, bool early_exits)
    : run_(run),
      linearization_(run.model),
      y_(multipliers.begin(), multipliers.end()),
      start_(kind),
      policy_(make_policy(run.settings, std::max(1, run.model.layout().elastic_rows))),
      omega_(first_omega),
      filter_(run.model, *start),
      stall_detector_(run.settings.acceptable_tol),
      may_exit_early_(early_exits),
      exits_early_(early_exits) {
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

// With no nonlinear rows the subproblem is the problem.
Status OuterLoop::solve_single_major() {
  const Parameters parameters{.rho = 0.0, .sigma = infinity};
  run_.progress.count_major();
  const double omega = 1e-3 * run_.settings.tol * std::min(1.0, run_.model.scaling().objective);
  const Outcome outcome = solve_subproblem(parameters, omega);
  if (outcome == Outcome::infeasible) return Status::infeasible;
  PointRef solution = run_.model.linearize(iterate_.x);
  if (solution) move_to(std::move(solution), Kind::accepted, parameters);
  return outcome == Outcome::undefined ? Status::evaluation_error : Status::stalled;
}

// The subproblem ends at the first point that the filter accepts. No elastic is meant to be used, so sigma is large.
OuterLoop::Ending OuterLoop::early_exit_major() {
  const Parameters parameters{.rho = run_.settings.initial_rho, .sigma = TUNE(SIG, 1e4) * (1.0 + std::min(max_norm(y_), TUNE(YCAP, 1e6)))};
  FilterWatcher watcher(run_.progress, filter_);
  filter_.begin(*linearization_.origin());
  std::ranges::fill(iterate_.elastic, 0.0);
  const double omega = 1e-3 * run_.settings.tol * std::min(1.0, run_.model.scaling().objective);
  const Outcome outcome = note(run_.subsolver.step(pose(watcher, parameters, omega), iterate_));
  if (outcome == Outcome::infeasible) return Status::infeasible;
  PointRef accepted = outcome == Outcome::stopped ? run_.model.linearize(iterate_.x) : nullptr;
  if (!accepted && filter_.is_unused()) {  // The subsolver proposes no steps.
    may_exit_early_ = exits_early_ = false;
    return_to_origin();
  }
  if (!accepted) return exits_early_ ? fall_back() : std::nullopt;

  // Where the linearized rows cannot be met, the steps creep and the multipliers swell.
  const double violation = filter_.violation(*linearization_.origin());
  const bool creeps = std::abs(filter_.violation(*accepted) - violation) < TUNE(CREEP, 0.03) * violation &&
                      max_norm(iterate_.multipliers) > TUNE(CREEPY, 1e4) && !run_.progress.is_feasible(latest());
  creeping_majors_ = creeps ? creeping_majors_ + 1 : 0;
  start_ = Start::hot;
  run_.progress.count_major();
  run_.progress.count_minor();
  move_to(std::move(accepted), Kind::early_exit, parameters);
  const double objective = linearization_.origin()->f;
  const bool stalled = stall_detector_.has_stalled(objective, latest().error.infeasibility, latest().worst_error());
  return stalled || creeping_majors_ >= TUNE(CREEPN, 5) ? fall_back() : std::nullopt;
}

// Early exits have stopped paying. Restore feasibility if that is what lacks; else turn to the textbook iteration.
OuterLoop::Ending OuterLoop::fall_back() {
  if (run_.progress.ending()) return std::nullopt;
  const bool is_feasible = run_.progress.is_feasible(latest());
  const bool is_acceptable = is_feasible && latest().optimality() <= run_.settings.acceptable_tol;
  if (is_acceptable && resume_error_ < run_.settings.acceptable_tol) return Status::stalled;
  stall_detector_ = StallDetector(run_.settings.acceptable_tol);
  creeping_majors_ = 0;
  const bool has_stepped = start_ == Start::hot || restorations_ == 0;
  if (!is_feasible && has_stepped && ++restorations_ <= most_restorations) {
    filter_.bar(*linearization_.origin());
    return restore(0.1 * filter_.violation(*linearization_.origin()));
  }
  return_to_origin();
  exits_early_ = false;
  resume_error_ = 0.1 * std::min(resume_error_, latest().worst_error());
  return std::nullopt;
}

OuterLoop::Ending OuterLoop::textbook_major() {
  // Step 1.
  const Parameters parameters = policy_->parameters();
  run_.progress.count_major();
  omega_ = next_omega();
  const Outcome outcome = solve_subproblem(parameters, omega_);
  if (run_.progress.ending()) return std::nullopt;
  if (outcome == Outcome::infeasible) {
    if (parameters.sigma < infinity) return Status::infeasible;
    return_to_origin();
    return policy_->relax() ? std::nullopt : Ending(Status::stalled);
  }
  PointRef solution = run_.model.linearize(iterate_.x);
  if (!solution) return Status::evaluation_error;

  // Steps 2 and 3.
  MajorOutcome result = compare(*solution, parameters.rho);
  const bool ran_away = outcome == Outcome::unbounded;
  if (ran_away) result.c = infinity;
  const double share = policy_->update(result);
  if (share == 0.0) {
    run_.progress.record(run_.model, *solution, iterate_.multipliers,
                         {.kind = Kind::rejected, .rho = parameters.rho, .sigma = parameters.sigma});
    const bool violation_stalls = ++rejections_ >= (run_.settings.accelerate ? 4 : 8);
    if (parameters.rho >= largest_rho) return Status::stalled;
    if (ran_away) return_to_origin();
    if (ran_away || !violation_stalls || run_.progress.is_feasible(latest())) return std::nullopt;
    linearization_.move_to(std::move(solution));
    return restore(0.0);
  }
  if (ran_away) return Status::stalled;
  if (share < 1.0) {
    const Point& origin = *linearization_.origin();
    for (int j = 0; j < length(origin.x); ++j) iterate_.x[j] = std::lerp(origin.x[j], iterate_.x[j], share);
    for (int i = 0; i < length(y_); ++i) iterate_.multipliers[i] = std::lerp(y_[i], iterate_.multipliers[i], share);
    solution = run_.model.linearize(iterate_.x);
    if (!solution) return Status::evaluation_error;
  }
  rejections_ = 0;
  move_to(std::move(solution), Kind::accepted, parameters);

  const double error = latest().worst_error();
  if (may_exit_early_ && error < resume_error_) {
    exits_early_ = true;
    filter_.clear();
  }
  idle_majors_ = error < 0.9 * least_error_ ? 0 : idle_majors_ + 1;
  least_error_ = std::min(least_error_, error);
  return idle_majors_ < (least_error_ <= run_.settings.acceptable_tol ? 2 : most_idle_majors) ? std::nullopt : Ending(Status::stalled);
}

OuterLoop::Ending OuterLoop::restore(double target_violation) {
  PointRef point = linearization_.origin();
  iterate_.x = point->x;
  const auto end = Restoration(run_).restore(point, iterate_, [&](const Point& candidate) {
    return filter_.violation(candidate) <= target_violation && filter_.admits(candidate);
  });
  linearization_.move_to(std::move(point));
  std::ranges::fill(y_, 0.0);
  return_to_origin();
  start_ = Start::cold;
  rejections_ = 0;
  curvature_is_positive_ = false;
  switch (end) {
    case Restoration::End::restored:
      return std::nullopt;
    case Restoration::End::stationary:
      return Status::locally_infeasible;
    case Restoration::End::hard_rows_conflict:
      return Status::infeasible;
    case Restoration::End::failed:
      break;
  }
  return Status::stalled;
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
  MinorWatcher watcher(run_, parameters);
  const Subproblem problem = pose(watcher, parameters, omega);
  watcher.watch(problem);
  // Start on the elastic rows wherever that is possible.
  std::vector<double> rows(problem.rows());
  row_values(problem, iterate_.x, rows);
  for (int i = 0; i < problem.elastic_rows; ++i) {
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
  const Point& origin = *linearization_.origin();
  MajorOutcome outcome;
  for (int i = 0; i < run_.model.layout().elastic_rows; ++i) {
    const double c = solution.g[i] - iterate_.slack[i];
    outcome.c = std::max(outcome.c, std::abs(c));
    outcome.dy = std::max(outcome.dy, std::abs(iterate_.multipliers[i] - y_[i] + rho * c));
  }
  outcome.x_step = max_distance(solution.x, origin.x) / (1.0 + max_norm(origin.x));
  outcome.y_step = max_distance(iterate_.multipliers, y_) / (1.0 + max_norm(y_));
  return outcome;
}

void OuterLoop::move_to(PointRef point, Kind kind, const Parameters& parameters) {
  y_ = iterate_.multipliers;
  run_.progress.record(run_.model, *point, y_, {.kind = kind, .rho = parameters.rho, .sigma = parameters.sigma});
  linearization_.move_to(std::move(point));
}

void OuterLoop::return_to_origin() {
  const Point& origin = *linearization_.origin();
  const Bounds& bounds = run_.model.row_bounds();
  iterate_.x = origin.x;
  iterate_.multipliers = y_;
  iterate_.elastic.assign(run_.model.layout().elastic_rows, 0.0);
  iterate_.slack.resize(y_.size());
  for (int i = 0; i < length(y_); ++i) iterate_.slack[i] = std::clamp(origin.g[i], bounds.lower[i], bounds.upper[i]);
}

// omega falls with the square of the KKT error, which keeps the convergence quadratic.
double OuterLoop::next_omega() const {
  const double omega_star = 0.01 * run_.settings.tol * std::min(1.0, run_.model.scaling().objective);
  if (!run_.settings.accelerate) return omega_star;
  const double error = latest().worst_error();
  return std::max(omega_star, rejections_ > 0 ? omega_ : std::min(0.2 * omega_, error * error));
}

}  // namespace slcl
