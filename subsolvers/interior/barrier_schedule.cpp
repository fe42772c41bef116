#include "interior/barrier_schedule.hpp"

#include "linalg/tune.hpp"
#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

double lowered(double mu, double least_mu) { return std::max(least_mu, std::min(TUNE(KMU, 0.2) * mu, mu * std::sqrt(mu))); }

}  // namespace

void BarrierSchedule::restart(double mu) {
  mu_ = mu;
  largest_mu_ = 0.0;
  predicts_ = TUNE(ADAPT, 1) == 1;
  recent_errors_.fill(infinity);
}

bool BarrierSchedule::review(const Barrier& barrier, const Errors& errors, double least_mu) {
  if (barrier.size() == 0) {
    mu_ = least_mu;
    return false;
  }
  const double residual = std::max(errors.primal, errors.dual / errors.dual_scale);
  const double error = residual + barrier.mean_complementarity();
  if (largest_mu_ == 0.0) largest_mu_ = TUNE(MUMAX, 10) * barrier.mean_complementarity();
  const bool progresses = error < TUNE(PROG, 0.9999) * std::ranges::max(recent_errors_);
  if (predicts_ && !progresses) hold(barrier);
  const auto is_solved = [&] {
    return std::max(residual, barrier.centrality_error(mu_) / errors.dual_scale) <= TUNE(KEPS, 10) * mu_;
  };
  while (!predicts_ && mu_ > least_mu && is_solved()) {
    mu_ = lowered(mu_, least_mu);
    predicts_ = progresses && TUNE(ADAPT, 1) > 0;
  }
  mu_ = std::max(mu_, least_mu);
  if (predicts_) {
    std::shift_left(recent_errors_.begin(), recent_errors_.end(), 1);
    recent_errors_.back() = error;
    if (recent_errors_.front() == infinity && TUNE(FILL, 0)) recent_errors_.fill(error);
  }
  return predicts_;
}

void BarrierSchedule::predict(double mean, double reachable, const Errors& errors, double least_mu) {
  const double ratio = std::min(1.0, reachable / mean);
  // Complementarity must not run far ahead of the other conditions, or the iterates stick to the wrong bounds.
  const double residual = std::max(errors.primal, errors.dual / errors.dual_scale);
  const double floor = std::min(mu_, TUNE(FLOOR, 1e-3) * residual);
  mu_ = std::max({least_mu, floor, std::min(largest_mu_, std::max(TUNE(SIGMIN, 1e-4), ratio * ratio * ratio) * mean)});
}

void BarrierSchedule::hold(const Barrier& barrier) {
  if (predicts_) mu_ = std::min(largest_mu_, 0.8 * barrier.mean_complementarity());
  predicts_ = false;
}

bool BarrierSchedule::force_down(double least_mu) {
  if (mu_ <= least_mu) return false;
  mu_ = lowered(mu_, least_mu);
  predicts_ = false;
  return true;
}

}  // namespace slcl::interior
