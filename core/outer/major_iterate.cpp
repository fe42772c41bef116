#include "outer/major_iterate.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "options/heuristics.hpp"
#include "outer/minor_watcher.hpp"

namespace slcl {
namespace {

constexpr double omega_share = 1e-3;  // Of `tol`, so that the test of optimality is met before a subproblem's own.
constexpr double tightening = 1e-2;   // Of omega: about what one more Newton step gains.
constexpr double level_error = 0.1;   // An error that changes by less, near a solution, is held up by omega.
constexpr double settled_y = 0.1;     // Relative. After a larger change, the curvature is not what the subsolver saw.
constexpr int most_tightenings = 5;   // They take omega below the rounding of any gradient.

double first_least_omega(const Run& run) {
  const Sizes& sizes = run.progress.sizes();
  const double unit = sizes.source == Sizes::Source::fit ? sizes.objective_floor : std::min(1.0, sizes.objective_floor);
  return omega_share * run.settings.tol * std::min(1.0, unit * run.model.objective_factor());
}

}  // namespace

MajorIterate::MajorIterate(const Run& run, PointRef start, ConstVector multipliers, Start kind)
    : run_(run),
      linearization_(run.model),
      y_(multipliers.begin(), multipliers.end()),
      start_(kind),
      least_omega_(first_least_omega(run)) {
  move_to(std::move(start));
}

Outcome MajorIterate::place(const Parameters& parameters, double omega) {
  Watcher watcher(run_.progress);
  return note(run_.subsolver.place(pose(watcher, parameters, omega), minor_));
}

Outcome MajorIterate::step(Supervisor& supervisor, const Parameters& parameters) {
  std::ranges::fill(minor_.elastic, 0.0);
  return note(run_.subsolver.step(pose(supervisor, parameters, least_omega()), minor_));
}

Outcome MajorIterate::solve(const Parameters& parameters, double omega) {
  MinorWatcher watcher(run_, parameters, y_);
  const Subproblem problem = pose(watcher, parameters, omega);
  rows_.resize(problem.rows());
  row_values(problem, minor_.x, rows_);
  for (int i = 0; i < problem.elastic_rows; ++i) {  // Start on the elastic rows, if they are elastic.
    minor_.elastic[i] = parameters.sigma < infinity ? minor_.slack[i] - rows_[i] : 0.0;
  }
  const Outcome outcome = note(run_.subsolver.solve(problem, minor_));
  start_ = Start::hot;
  return watcher.ran_away() ? Outcome::unbounded : outcome;
}

void MajorIterate::advance(PointRef point, Iteration::Kind kind, const Parameters& parameters) {
  const ConstVector nonlinear = ConstVector(y_).first(run_.model.layout().elastic_rows);
  curvature_is_positive_ &= max_distance(nonlinear, ConstVector(minor_.multipliers).first(nonlinear.size())) <=
                            settled_y * max_norm(nonlinear);
  y_ = minor_.multipliers;
  start_ = Start::hot;
  const double before = run_.progress.latest().point.worst_error();
  run_.progress.record(run_.model, *point, y_, {.kind = kind, .rho = parameters.rho, .sigma = parameters.sigma});
  const double error = run_.progress.latest().point.worst_error();
  if (error < near_solution && std::abs(error - before) <= level_error * before && uses("tighten")) tighten();
  linearization_.move_to(std::move(point));
}

void MajorIterate::move_to(PointRef point) {
  linearization_.move_to(std::move(point));
  recall_subsolver();
}

void MajorIterate::start_afresh_at(PointRef point) {
  std::ranges::fill(y_, 0.0);
  start_ = Start::cold;
  curvature_is_positive_ = false;
  move_to(std::move(point));
}

void MajorIterate::recall_subsolver() {
  minor_.x = x()->x;
  minor_.multipliers = y_;
  minor_.elastic.assign(run_.model.layout().elastic_rows, 0.0);
  minor_.slack = x()->g;
  confine(run_.model.row_bounds().lower, run_.model.row_bounds().upper, minor_.slack);
}

bool MajorIterate::tighten() {
  if (tightenings_ == most_tightenings) return false;
  ++tightenings_;
  least_omega_ *= tightening;
  return true;
}

Subproblem MajorIterate::pose(Supervisor& supervisor, const Parameters& parameters, double omega) {
  Subproblem problem = linearization_.subproblem(parameters.relaxation);
  problem.y = ConstVector(y_).first(problem.elastic_rows);
  problem.rho = parameters.rho;
  problem.sigma = parameters.sigma;
  problem.start = start_;
  problem.tolerance = omega;
  problem.feasibility_tolerance = run_.row_tolerance();
  problem.supervisor = &supervisor;
  return problem;
}

Outcome MajorIterate::note(const Report& report) {
  run_.progress.add_factorization_time(report.factorization_seconds);
  curvature_is_positive_ = report.curvature_is_positive;
  return report.outcome;
}

}  // namespace slcl
