#include "outer/progress.hpp"

#include <algorithm>
#include <utility>

#include "linalg/vectors.hpp"
#include "options/heuristics.hpp"
#include "outer/kink_watcher.hpp"
#include "rules/runaway.hpp"

namespace slcl {
namespace {

constexpr int most_undefined_hessians = 3;  // In a row. So many steps without curvature leave any isolated spot.

}  // namespace

Progress::Progress(CheckedNlp& nlp, Judge& judge, const Settings& settings, Ledger& ledger, Log& log,
                   KinkWatcher* watcher)
    : nlp_(nlp), judge_(judge), settings_(settings), ledger_(ledger), log_(log), watcher_(watcher), kinks_(nlp) {
  if (watcher != nullptr) nlp.observe_with([watcher](ConstVector x) { watcher->see_trial(x); });
}

void Progress::begin_run(HessianUse hessian_use, long budget) {
  hessian_use_ = hessian_use;
  last_minor_ = ledger_.counts.minors + std::min(budget, settings_.max_iter - ledger_.counts.minors);
  endgame_ = Endgame(hessian_use != HessianUse::none);
  kinks_.begin_run();
  if (ending_ && !is_limit(*ending_)) ending_.reset();
}

void Progress::review_after(long minors, std::function<bool()> can_difference_hessian) {
  minors_before_review_ = ledger_.counts.minors + minors;
  can_difference_hessian_ = std::move(can_difference_hessian);
}

void Progress::record(Model& model, Point& point, ConstVector multipliers, Iteration iteration) {
  iteration.step = latest().point.x.empty() ? 0.0 : max_distance(latest().point.x, point.user.x);
  judge_.see(model, point, multipliers);
  const bool has_objective = model.layout().scope == Scope::whole;
  if (has_objective && nlp_.undefined_hessians() > 0 && !std::exchange(has_named_hessian_, true)) {
    log_.warning(nlp_.hessian_failure() + "; going on without it there");
  }
  if (watcher_ != nullptr) {
    watcher_->see_iterate(point.user.x, latest().point.worst_error(), iteration.kind == Iteration::Kind::start);
  }
  const bool may_continue = show(iteration);
  if (!ending_) ending_ = may_continue ? review(has_objective) : Ending::interrupted;
  if (!ending_ && has_objective && zigzags(point.user)) ending_ = Ending::zigzag;
}

bool Progress::zigzags(const UserPoint& point) {
  if (watcher_ != nullptr && watcher_->sees_zigzag()) return true;
  return !judge_.archive().closest() && is_on("zigzag") && blame_kink(kinks_.see(point, latest().point, sizes())) &&
         uses("zigzag");
}

bool Progress::blame_kink(const std::optional<Jump>& jump) {
  if (jump) blame(describe(*jump, nlp_));
  return jump.has_value();
}

std::optional<Ending> Progress::review(bool has_objective) {
  const long minors = ledger_.counts.minors;
  if (has_objective && judge_.has_run_away(runaway_size)) return Ending::unbounded;
  const std::optional<Ending> endgame = endgame_.review(latest(), judge_.archive());
  if (endgame == Ending::solved) return endgame;
  if (minors >= settings_.max_iter) return Ending::iteration_limit;
  if (has_objective && hessian_use_ == HessianUse::optional && nlp_.undefined_hessians() > most_undefined_hessians) {
    return Ending::undefined_hessian;
  }
  if (has_objective && can_difference_hessian_ && minors >= minors_before_review_ &&
      std::exchange(can_difference_hessian_, nullptr)()) {
    return Ending::slow_without_hessian;
  }
  return minors >= last_minor_ && uses("budget") ? Ending::no_progress : endgame;
}

std::optional<Ending> Progress::ending() {
  if (!ending_) ending_ = ledger_.reached();
  return ending_;
}

bool Progress::show(Iteration& iteration) {
  const Assessment& point = latest().point;
  iteration.counts = ledger_.counts;
  iteration.objective = point.objective;
  iteration.error = point.error;
  iteration.x = point.x;
  iteration.g = point.g;
  iteration.lambda = point.lambda;
  iteration.z_lower = point.z_lower;
  iteration.z_upper = point.z_upper;
  const StepDetails step = std::exchange(step_, {});
  if (log_.is_enabled()) {
    Iteration row = iteration;
    row.error.stationarity = judge_.assessor().dual_infeasibility(point);
    log_.iteration(row, iteration.kind == Iteration::Kind::start ? StepDetails{} : step);
  }
  return nlp_.unchecked().intermediate_callback(iteration);
}

}  // namespace slcl
