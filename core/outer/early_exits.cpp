// The majors that end their subproblem at its first good step, and what follows when those stop paying.
#include <utility>

#include "linalg/vectors.hpp"
#include "outer/outer_loop.hpp"
#include "outer/restoration.hpp"

namespace slcl {
namespace {

constexpr double sigma_over_y = 1e4;  // So large that an elastic is used only where the rows cannot be met.
constexpr double largest_y = 1e6;
constexpr int most_creeping_majors = 6;
constexpr int most_restorations = 10;

class FilterWatcher final : public Watcher {
 public:
  FilterWatcher(Progress& progress, Filter& filter) : Watcher(progress), filter_(filter) {}
  Verdict judge(const Trial& trial) override { return must_yield() ? Verdict::abandon : filter_.judge(trial); }

 private:
  Filter& filter_;
};

}  // namespace

OuterLoop::Ending OuterLoop::early_exit_major() {
  const Parameters parameters{.rho = run_.settings.initial_rho,
                              .sigma = sigma_over_y * (1.0 + std::min(max_norm(y_), largest_y))};
  FilterWatcher watcher(run_.progress, filter_);
  filter_.begin(origin());
  std::ranges::fill(iterate_.elastic, 0.0);
  const Outcome outcome = note(run_.subsolver.step(pose(watcher, parameters, least_omega()), iterate_));
  if (outcome == Outcome::infeasible) return Status::infeasible;
  PointRef accepted = outcome == Outcome::stopped ? run_.model.linearize(iterate_.x) : nullptr;
  if (!accepted) return fall_back();

  const bool creeps = creeps_to(*accepted);
  start_ = Start::hot;
  run_.progress.count_major();
  run_.progress.count_minor();
  move_to(std::move(accepted), Iteration::Kind::early_exit, parameters);
  const bool stalls = stall_detector_.has_stalled(origin().f, latest().error.infeasibility, latest().worst_error());
  return creeps || stalls ? fall_back() : std::nullopt;
}

// Where the linearized rows cannot be met, major after major leaves the violation as it is and swells the multipliers.
bool OuterLoop::creeps_to(const Point& accepted) {
  const bool creeps = max_norm(iterate_.multipliers) > sigma_over_y && !run_.progress.is_feasible(latest()) &&
                      std::abs(filter_.violation(accepted) / filter_.violation(origin()) - 1.0) < 0.02;
  creeping_majors_ = creeps ? creeping_majors_ + 1 : 0;
  return creeping_majors_ >= most_creeping_majors;
}

// Restores feasibility if that is what lacks, and else turns to the textbook iteration until the error has fallen.
OuterLoop::Ending OuterLoop::fall_back() {
  if (run_.progress.ending()) return std::nullopt;
  const bool is_feasible = run_.progress.is_feasible(latest());
  const double acceptable = run_.settings.acceptable_tol;
  if (is_feasible && latest().optimality() <= acceptable && resume_error_ < acceptable) return Status::stalled;

  stall_detector_ = StallDetector(acceptable);
  creeping_majors_ = 0;
  const bool has_just_restored = start_ != Start::hot && restorations_ > 0;
  if (!is_feasible && filter_.has_seen_trials() && !has_just_restored && ++restorations_ <= most_restorations) {
    filter_.bar(origin());
    return restore(0.1 * filter_.violation(origin()));
  }
  return_to_origin();
  exits_early_ = false;
  resume_error_ = filter_.has_seen_trials() ? 0.1 * std::min(resume_error_, latest().worst_error()) : 0.0;
  return std::nullopt;
}

OuterLoop::Ending OuterLoop::restore(double target_violation) {
  PointRef point = linearization_.origin();
  iterate_.x = point->x;
  const Ending ending = Restoration(run_).restore(point, iterate_, [&](const Point& candidate) {
    return filter_.violation(candidate) <= target_violation && filter_.admits(candidate);
  });
  linearization_.move_to(std::move(point));
  std::ranges::fill(y_, 0.0);
  return_to_origin();
  start_ = Start::cold;
  rejections_ = 0;
  curvature_is_positive_ = false;
  return ending;
}

}  // namespace slcl
