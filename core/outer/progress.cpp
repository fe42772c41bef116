#include "outer/progress.hpp"

#include <algorithm>
#include <utility>

#include "linalg/vectors.hpp"
#include "options/heuristics.hpp"
#include "outer/kink_watcher.hpp"

namespace slcl {
namespace {

constexpr int most_undefined_hessians = 3;  // In a row. So many steps without curvature leave any isolated spot.

// Iterates for which a nearly optimal point may stay unbettered. Quasi-Newton steps are cheaper and less steady.
constexpr int newton_patience = 50;
constexpr int quasi_newton_patience = 500;

constexpr double slow_share = 0.3;  // Of the step before. Newton's steps toward an inflection shrink by a half at most.

}  // namespace

Progress::Progress(CheckedNlp& nlp, Judge& judge, const Settings& settings, Ledger& ledger, Log& log,
                   KinkWatcher* watcher, bool may_have_kinks)
    : nlp_(nlp),
      judge_(judge),
      settings_(settings),
      ledger_(ledger),
      log_(log),
      watcher_(watcher),
      may_have_kinks_(may_have_kinks),
      kinks_(nlp) {
  if (watcher != nullptr) nlp.observe_with([watcher](ConstVector x) { watcher->see_trial(x); });
}

void Progress::begin_run(HessianUse hessian_use, long budget) {
  hessian_use_ = hessian_use;
  last_minor_ = ledger_.counts.minors + std::min(budget, settings_.max_iter - ledger_.counts.minors);
  draws_.reset();
  lingering_.reset();
  last_step_.clear();
  slow_steps_ = 0;
  kinks_.begin_run();
  if (ending_ && !is_limit(*ending_)) ending_.reset();
}

void Progress::review_after(long minors, std::function<bool()> can_difference_hessian) {
  minors_before_review_ = ledger_.counts.minors + minors;
  can_difference_hessian_ = std::move(can_difference_hessian);
}

void Progress::record(Model& model, Point& point, ConstVector multipliers, Iteration iteration) {
  iteration.step = latest().point.x.empty() ? 0.0 : max_distance(latest().point.x, point.user.x);
  if (iteration.step > 0.0 && iteration.kind != Iteration::Kind::start) {
    const double before = max_norm(last_step_);
    slow_steps_ = iteration.step > slow_share * before && iteration.step < before ? slow_steps_ + 1 : 0;
    last_step_ = point.user.x;
    add_scaled(-1.0, latest().point.x, last_step_);
  }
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
  return may_have_kinks_ && !judge_.archive().closest() && is_on("zigzag") &&
         blame_kink(kinks_.see(point, latest().point, sizes())) && uses("zigzag");
}

bool Progress::blame_kink(const std::optional<Jump>& jump) {
  if (jump) blame(describe(*jump, nlp_));
  return jump.has_value();
}

std::optional<Ending> Progress::review(bool has_objective) {
  const long minors = ledger_.counts.minors;
  if (is_solved()) return Ending::solved;
  if (const std::optional<Ending> ending = has_objective ? judge_.review_descent() : std::nullopt) return ending;
  if (minors >= settings_.max_iter) return Ending::iteration_limit;
  if (has_objective && hessian_use_ == HessianUse::optional && nlp_.undefined_hessians() > most_undefined_hessians) {
    return Ending::undefined_hessian;
  }
  if (has_objective && can_difference_hessian_ && minors >= minors_before_review_ &&
      std::exchange(can_difference_hessian_, nullptr)()) {
    return Ending::slow_without_hessian;
  }
  if ((minors >= last_minor_ && uses("budget")) || (lingers() && uses("lingering"))) return Ending::no_progress;
  return std::nullopt;
}

// At the level of rounding each step draws the slopes anew, and the least of a few draws is well below the typical one.
bool Progress::is_solved() {
  const int most_idle_draws = latest().point.excuses_noise ? 2 : 8;  // Through noise, each costs many evaluations.
  if (!latest().has_converged || latest().grade == Grade::none) return false;
  return latest().excuse.any <= settings_.loose_tol() || draws_.idle_after(latest().excuse.any) >= most_idle_draws ||
         !uses("redraw");
}

bool Progress::lingers() {
  const std::optional<Record>& closest = judge_.archive().closest();
  if (!closest) lingering_.reset();
  return closest && lingering_.idle_after(closest->point.worst_error()) >=
                        (hessian_use_ == HessianUse::none ? quasi_newton_patience : newton_patience);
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
