#include "outer/progress.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double runaway_size = 1e20;
constexpr double near_solution = 1e-3;

}  // namespace

Progress::Progress(Nlp& user, CheckedNlp& nlp, const Settings& settings, const Limits& limits, Log& log)
    : user_(user),
      nlp_(nlp),
      settings_(settings),
      limits_(limits),
      log_(log),
      assessor_(nlp.data()),
      archive_(nlp.data().sense) {
  latest_.point.lambda.resize(nlp.data().constraints);
}

void Progress::begin_run(std::string_view subsolver, long budget) {
  last_minor_ = counts_.minors + std::min(budget, settings_.max_iter - counts_.minors);
  latest_.subsolver = subsolver;
  cause_ = {};
  if (ending_ && !is_limit(*ending_)) ending_.reset();
}

void Progress::record(Model& model, Point& point, ConstVector multipliers, Iteration iteration) {
  const Assessment& latest = latest_.point;
  iteration.step = latest.x.empty() ? 0.0 : max_distance(latest.x, point.user.x);
  assess(model, point, multipliers);
  const bool has_objective = model.layout().scope == Scope::whole;
  latest_.is_feasible = latest.error.infeasibility <= std::max(settings_.constr_viol_tol, settings_.acceptable_tol);
  latest_.grade = grade_latest(model.scaling());
  if (has_objective) archive_.offer(latest_);
  const bool may_continue = show(iteration);
  if (ending_) return;

  if (!may_continue) {
    ending_ = Ending::interrupted;
  } else if (has_objective && has_run_away(runaway_size)) {
    ending_ = Ending::unbounded;
  } else if (is_solution(latest.error) && is_solution(assessor_.harsh_error(latest, model.scaling()))) {
    ending_ = Ending::solved;
  } else if (counts_.minors >= settings_.max_iter) {
    ending_ = Ending::iteration_limit;
  } else if (counts_.minors >= last_minor_) {
    ending_ = Ending::budget_spent;
  }
}

std::optional<Ending> Progress::ending() {
  if (!ending_) ending_ = limits_.reached();
  return ending_;
}

bool Progress::has_run_away(double size) const {
  const Assessment& latest = latest_.point;
  if (!latest_.is_feasible || !archive_.best() || latest.objective != archive_.best()->point.objective) return false;
  const double objective = nlp_.data().sense * latest.objective;
  return objective < -runaway_size || (objective < -size && max_norm(latest.x) > size);
}

bool Progress::is_solution(const KktError& error) const {
  return error.infeasibility <= settings_.constr_viol_tol && error.stationarity <= settings_.tol &&
         error.complementarity <= settings_.tol;
}

Counts Progress::counts() const {
  Counts counts = nlp_.counts();
  counts.majors = counts_.majors;
  counts.minors = counts_.minors;
  return counts;
}

Times Progress::times() const { return {limits_.seconds(), nlp_.seconds(), factorization_seconds_}; }

void Progress::assess(Model& model, Point& point, ConstVector multipliers) {
  Assessment& latest = latest_.point;
  model.to_user_multipliers(multipliers, latest.lambda);
  assessor_.assess(point.user, latest);
  // Where the objective is stationary by itself, zero multipliers serve, however poor the estimates.
  if (latest.error.infeasibility <= settings_.constr_viol_tol && !is_solution(latest.error) &&
      max_norm(point.gradient) == 0.0) {
    std::ranges::fill(latest.lambda, 0.0);
    assessor_.assess(point.user, latest);
  }
  // Forward differences are too coarse to confirm a solution.
  if (latest.worst_error() < std::max(near_solution, 10 * settings_.tol) && nlp_.use_central_differences()) {
    model.forget_slopes();
    if (model.differentiate(point)) assessor_.assess(point.user, latest);
  }
}

Grade Progress::grade_latest(const Scaling& scaling) {
  const Assessment& latest = latest_.point;
  const double acceptable = std::max(settings_.acceptable_tol, settings_.tol);
  if (latest.worst_error() > std::max({near_solution, acceptable, settings_.constr_viol_tol})) return Grade::none;
  const double size = assessor_.multiplier_size(latest, scaling);
  least_multiplier_size_ = std::min(least_multiplier_size_, size);
  if (!latest_.is_feasible || latest.optimality() > acceptable) return Grade::none;

  // Where no multipliers exist, the estimates keep growing as the error falls, instead of settling.
  const bool keep_growing = size > std::clamp(1e3 * least_multiplier_size_, 1e5, 1e8);
  const double uncertainty = assessor_.uncertainty(latest);
  if (keep_growing || (uncertainty > acceptable && std::max(size, max_norm(latest.lambda)) > 1e3))
    return Grade::no_multipliers;
  if (uncertainty > acceptable) return Grade::none;
  return is_solution(latest.error) && uncertainty <= settings_.tol ? Grade::optimal : Grade::nearly_optimal;
}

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
  log_.iteration(iteration);
  return user_.intermediate_callback(iteration);
}

}  // namespace slcl
