#include "active_set/crash.hpp"

#include "linalg/vectors.hpp"
#include "newton/barrier.hpp"
#include "newton/inertia_correction.hpp"

namespace slcl::active_set {
namespace {

constexpr int most_steps = 80;       // Several times what Mehrotra's method usually takes.
constexpr double target_mu = 1e-13;  // Gaps and multipliers then tell even weakly active bounds apart.
constexpr double useful_mu = 1e-7;   // Above it, the guess is no better than the one it would replace.

constexpr double first_mu = 0.1;             // As in the subsolver `interior`. Each gap starts at this over its slope.
constexpr double boundary_fraction = 0.995;  // No function can be singular here, so steps may go close.

// Limits on the centring parameter: mu always falls, but not so fast that the iterates leave the central path.
constexpr double least_centring = 1e-3;
constexpr double most_centring = 0.9;
constexpr double shortest_predictor = 0.05;  // The corrector of a shorter one does more harm than good.

/// The predictor-corrector method of Mehrotra (1992), without a line search. `values_` are the variables and the rows'
/// slacks.
class Crash {
 public:
  Crash(const QpData& data, WorkingSetKkt& kkt)
      : data_(data), kkt_(kkt), n_(length(data.gradient)), size_(kkt.size()), values_(size_), unknowns_(size_) {
    const auto cost = [&](int k) { return k < n_ ? std::max(1.0, std::abs(data.gradient[k])) : 1.0; };
    for (int k = 0; k < size_; ++k) {
      values_[k] = pushed_inside(0.0, data.lower[k], data.upper[k], first_mu / cost(k));
      barrier_.add(k, data.lower[k], data.upper[k]);
      kkt.set_in(k, k < n_ ? can_move(k) : data.lower[k] > -infinity || data.upper[k] < infinity);
    }
    barrier_.restart(values_, 0,
                     [](int /*index*/, double /*sign*/, double gap, double /*z*/) { return first_mu / gap; });
  }

  [[nodiscard]] double mu() const { return barrier_.mean_complementarity(); }

  bool step(Supervisor& supervisor) {
    if (!factorize(supervisor)) return false;
    std::copy_n(values_.begin(), n_, unknowns_.begin());
    residual_.assign(size_, 0.0);
    add_symmetric(kkt_.pattern(), kkt_.entries(), unknowns_, residual_);
    add_scaled(1.0, data_.gradient, residual_);
    for (int k = n_; k < size_; ++k) residual_[k] += kkt_.diagonal(k) * data_.centre[k - n_] - values_[k];

    const double mean = mu();
    const Barrier::StepLimits reach = aim(0.0, false);
    const double target = mean * std::clamp(barrier_.centring_parameter(reach), least_centring, most_centring);
    const Barrier::StepLimits limits = aim(target, std::min(reach.primal, reach.dual) > shortest_predictor);
    if (!all_finite(solution_)) return false;
    add_scaled(limits.primal, change_, values_);
    add_scaled(limits.primal, solution_, unknowns_);
    barrier_.advance(values_, limits, target);
    return true;
  }

  /// A bound is active if its multiplier has come to exceed its gap.
  void write(std::span<ActiveStatus> working_set, Vector unknowns) {
    barrier_curvature_.assign(size_, 0.0);
    barrier_.add_curvature(barrier_curvature_);
    for (int k = 0; k < size_; ++k) {
      const ActiveStatus nearer =
          values_[k] - data_.lower[k] <= data_.upper[k] - values_[k] ? ActiveStatus::lower : ActiveStatus::upper;
      working_set[k] = barrier_curvature_[k] > 1.0 || !can_move(k) ? nearer : ActiveStatus::free;
      unknowns[k] = k < n_ ? std::clamp(values_[k], data_.lower[k], data_.upper[k]) : unknowns_[k];
    }
  }

 private:
  [[nodiscard]] bool can_move(int k) const { return data_.lower[k] < data_.upper[k]; }
  [[nodiscard]] double slack_regularization(int k) const {
    return barrier_curvature_[k] > 0.0 ? 1.0 / barrier_curvature_[k] : 0.0;
  }

  bool factorize(Supervisor& supervisor) {
    barrier_curvature_.assign(size_, 0.0);
    barrier_.add_curvature(barrier_curvature_);
    return inertia_correction_.factorize(
        [&](double shift, double regularization) -> KktMatrix& {
          KktMatrix& matrix = kkt_.load();
          for (int k = 0; k < size_; ++k)
            matrix.diagonal(k) += k < n_ ? barrier_curvature_[k] + shift : -slack_regularization(k) - regularization;
          return matrix;
        },
        supervisor);
  }

  Barrier::StepLimits aim(double target, bool corrected) {
    change_.assign(size_, 0.0);
    barrier_.aim(target, corrected, change_);
    solution_.resize(size_);
    for (int k = 0; k < size_; ++k) {
      solution_[k] = -residual_[k] - (k < n_ ? change_[k] : slack_regularization(k) * (change_[k] - unknowns_[k]));
    }
    kkt_.solve(solution_);
    for (int k = 0; k < size_; ++k) {
      change_[k] = k < n_ ? solution_[k] : slack_regularization(k) * (unknowns_[k] + solution_[k] - change_[k]);
    }
    return barrier_.fraction_to_boundary(change_, boundary_fraction);
  }

  const QpData& data_;
  WorkingSetKkt& kkt_;
  int n_;
  int size_;
  Barrier barrier_;
  InertiaCorrection inertia_correction_{0.0};
  std::vector<double> values_;
  std::vector<double> unknowns_;
  std::vector<double> barrier_curvature_;
  std::vector<double> residual_;
  std::vector<double> solution_;
  std::vector<double> change_;
};

}  // namespace

void crash(const QpData& data, WorkingSetKkt& kkt, Supervisor& supervisor, std::span<ActiveStatus> working_set,
           Vector unknowns) {
  Crash method(data, kkt);
  for (int count = 0; count < most_steps && method.mu() > target_mu && !supervisor.must_yield(); ++count) {
    if (!method.step(supervisor)) break;
  }
  if (method.mu() <= useful_mu) method.write(working_set, unknowns);
}

}  // namespace slcl::active_set
