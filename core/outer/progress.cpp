#include "outer/progress.hpp"

#include <utility>

#include "linalg/vectors.hpp"
#include "rules/runaway.hpp"

namespace slcl {
namespace {

constexpr int most_undefined_hessians = 3;  // In a row. So many steps without curvature leave any isolated spot.

}  // namespace

Progress::Progress(Nlp& user, CheckedNlp& nlp, const Settings& settings, const Limits& limits, Log& log)
    : user_(user),
      nlp_(nlp),
      settings_(settings),
      limits_(limits),
      log_(log),
      grader_(nlp, settings),
      kinks_(nlp),
      archive_(nlp.data(), settings.constr_viol_tol) {}

void Progress::begin_run(std::string_view subsolver, const Sizes& sizes, HessianUse hessian_use, long budget) {
  grader_.assessor().use_sizes(sizes);
  latest_.subsolver = subsolver;
  hessian_use_ = hessian_use;
  last_minor_ = counts_.minors + std::min(budget, settings_.max_iter - counts_.minors);
  endgame_ = Endgame(hessian_use != HessianUse::none);
  kinks_.begin_run();
  cause_.clear();
  if (ending_ && !is_limit(*ending_)) ending_.reset();
}

void Progress::review_after(long minors, std::function<bool()> should_cut_short) {
  minors_before_review_ = minors;
  should_cut_short_ = std::move(should_cut_short);
}

void Progress::record(Model& model, Point& point, ConstVector multipliers, Iteration iteration) {
  iteration.step = latest_.point.x.empty() ? 0.0 : max_distance(latest_.point.x, point.user.x);
  grader_.grade(model, point, multipliers, latest_);
  const bool has_objective = model.layout().scope == Scope::whole;
  if (has_objective) archive_.offer(latest_);
  if (has_objective && nlp_.undefined_hessians() > 0 && !std::exchange(has_named_hessian_, true)) {
    log_.warning(nlp_.hessian_failure() + "; going on without it there");
  }
  const bool may_continue = show(iteration);
  if (!ending_) ending_ = may_continue ? review(has_objective) : Ending::interrupted;
  if (!ending_ && has_objective && !archive_.closest() && blame_kink(kinks_.see(point.user, latest_.point, sizes()))) {
    ending_ = Ending::zigzag;
  }
}

bool Progress::blame_kink(const std::optional<Jump>& jump) {
  if (jump) blame(describe(*jump, nlp_));
  return jump.has_value();
}

std::optional<Ending> Progress::review(bool has_objective) {
  if (has_objective && has_run_away(runaway_size)) return Ending::unbounded;
  const std::optional<Ending> endgame = endgame_.review(latest_, archive_);
  if (endgame == Ending::solved) return endgame;
  if (counts_.minors >= settings_.max_iter) return Ending::iteration_limit;
  if (has_objective && hessian_use_ == HessianUse::optional && nlp_.undefined_hessians() > most_undefined_hessians) {
    return Ending::undefined_hessian;
  }
  if (has_objective && should_cut_short_ && counts_.minors >= minors_before_review_ &&
      std::exchange(should_cut_short_, nullptr)()) {
    return Ending::cut_short;
  }
  return counts_.minors >= last_minor_ ? Ending::budget_spent : endgame;
}

std::optional<Ending> Progress::ending() {
  if (!ending_) ending_ = limits_.reached();
  return ending_;
}

bool Progress::has_run_away(double factor) const {
  const Assessment& latest = latest_.point;
  const double sense = nlp_.data().sense;
  const double objective = sense * latest.objective / sizes().objective;
  if (objective >= -factor || !grader_.assessor().is_feasible_to_rounding(latest, settings_.acceptable_tol))
    return false;
  // So far out, rounding can hide any contradiction. Only a feasible point on the way shows that there is none.
  if (!archive_.has_feasible_point() || sense * latest.objective > sense * archive_.best()->point.objective)
    return false;
  const auto is_within = [factor](double x, double size) { return std::abs(x) <= factor * size; };
  return objective < -runaway_size || !std::ranges::equal(latest.x, sizes().x, is_within);
}

Counts Progress::counts() const {
  Counts counts = nlp_.counts();
  counts.majors = counts_.majors;
  counts.minors = counts_.minors;
  return counts;
}

Times Progress::times() const { return {limits_.seconds(), nlp_.seconds(), factorization_seconds_}; }

bool Progress::show(Iteration& iteration) {
  const Assessment& latest = latest_.point;
  iteration.counts = counts();
  iteration.objective = latest.objective;
  iteration.error = latest.error;
  iteration.x = latest.x;
  iteration.g = latest.g;
  iteration.lambda = latest.lambda;
  iteration.z_lower = latest.z_lower;
  iteration.z_upper = latest.z_upper;
  const StepDetails step = std::exchange(step_, {});
  if (log_.is_enabled()) {
    Iteration row = iteration;
    row.error.stationarity = grader_.assessor().dual_infeasibility(latest);
    log_.iteration(row, iteration.kind == Iteration::Kind::start ? StepDetails{} : step);
  }
  return user_.intermediate_callback(iteration);
}

}  // namespace slcl
