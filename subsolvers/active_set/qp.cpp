#include "active_set/qp.hpp"

#include "active_set/crash.hpp"
#include "linalg/vectors.hpp"

namespace slcl::active_set {
namespace {

constexpr double residual_target = 1e-11;
constexpr int most_recentrings = 3;
constexpr int steps_before_crash = 60;
constexpr int least_size_for_crash = 300;

}  // namespace

Qp::Qp(int variables, const Pattern& hessian, const Pattern& rows, const FactorizationSettings& settings)
    : n_(variables), kkt_(variables, hessian, rows, settings), diagonal_(variables), holds_(kkt_.size(), Hold::free) {
  for (auto* vector : {&data_.lower, &data_.upper, &unknowns_, &values_, &residual_, &sizes_, &step_, &change_}) {
    vector->resize(kkt_.size());
  }
  data_.gradient.resize(n_);
  data_.softness.resize(kkt_.size() - n_);
  data_.centre.resize(kkt_.size() - n_);
}

Vector Qp::row(int row) {
  const std::span<const int> start = kkt_.pattern().start;
  return kkt_.entries().subspan(start[n_ + row], start[n_ + row + 1] - start[n_ + row] - 1);
}

Qp::End Qp::solve(Supervisor& supervisor) {
  supervisor_ = &supervisor;
  start();
  End end = End::failed;
  bool is_sound = convexify();
  int full_steps = 0;  // In a row. The first reaches the working set's minimizer, and more refine it.
  int recentrings = 0;
  for (int count = 0; is_sound && count < 100 + 20 * kkt_.size() && !supervisor.must_yield(); ++count) {
    if (count == steps_before_crash && kkt_.size() >= least_size_for_crash) {
      if (!restart_from_crash()) break;
      full_steps = 0;
    }
    const double error = find_residual();
    if (full_steps == 3 && error > 1e3 * residual_target && (kkt_.updates() > 0 || kkt_.tighten())) {
      is_sound = refactorize() || convexify();
      full_steps = 0;
    }
    if (full_steps == 0 || (error > residual_target && full_steps < 3)) {
      step_ = residual_;
      kkt_.solve(step_);
      const Blocker blocker = find_blocker(1.0);
      is_sound = all_finite(step_) && step_to(blocker);
      full_steps = blocker.index < 0 ? full_steps + 1 : 0;
      continue;
    }

    full_steps = 0;
    list_wrong_holds();
    if (!indices_.empty()) {
      is_sound = release();
    } else if (hard_row_violation() > 0.1 * data_.feasibility_tolerance && recentrings++ < most_recentrings) {
      for (int i = 0; i < length(data_.centre); ++i) {
        if (data_.softness[i] == 0.0) data_.centre[i] = multiplier(i);
      }
    } else {
      end = hard_row_violation() > std::max(1e-7, data_.feasibility_tolerance) ? End::infeasible : End::solved;
      break;
    }
  }
  for (int j = 0; j < n_; ++j) kkt_.diagonal(j) = diagonal_[j];
  return end;
}

ConstVector Qp::response_to(ConstVector row_changes) {
  std::ranges::fill(step_, 0.0);
  std::ranges::copy(row_changes, step_.begin() + n_);
  kkt_.solve(step_);
  return step_;
}

bool Qp::is_strict_minimizer() const {
  for (int k = 0; k < kkt_.size(); ++k) {
    const bool is_weak =
        holds_[k] != Hold::free && data_.lower[k] < data_.upper[k] && std::abs(hold_multiplier(k)) < 1e-7;
    if (is_weak) return false;
  }
  return convexifier_.shift() == 0.0;
}

void Qp::start() {
  barred_.clear();
  for (int j = 0; j < n_; ++j) {
    diagonal_[j] = kkt_.diagonal(j);
    unknowns_[j] = std::clamp(0.0, data_.lower[j], data_.upper[j]);
    if (data_.lower[j] == data_.upper[j]) holds_[j] = Hold::lower;
    if (holds_[j] != Hold::free) hold(j, holds_[j]);
    kkt_.set_in(j, holds_[j] == Hold::free);
  }
  std::fill(unknowns_.begin() + n_, unknowns_.end(), 0.0);
  for (int k = n_; k < kkt_.size(); ++k) {
    const double value = row_dot(kkt_.pattern(), kkt_.entries(), k, unknowns_) - offset(k);
    if (value < data_.lower[k] - overshoot || data_.lower[k] == data_.upper[k]) holds_[k] = Hold::lower;
    if (value > data_.upper[k] + overshoot) holds_[k] = Hold::upper;
    if (holds_[k] != Hold::free && std::isinf(holds_[k] == Hold::lower ? data_.lower[k] : data_.upper[k])) {
      holds_[k] = Hold::free;
    }
    kkt_.set_in(k, holds_[k] != Hold::free);
    if (holds_[k] != Hold::free) unknowns_[k] = -data_.centre[k - n_];
  }
}

bool Qp::restart_from_crash() {
  crash(data_, kkt_, *supervisor_, holds_, unknowns_);
  barred_.clear();
  for (int k = 0; k < kkt_.size(); ++k) {
    holds_[k] == Hold::free ? set_free(k) : hold(k, holds_[k]);
    kkt_.set_in(k, (holds_[k] == Hold::free) == (k < n_));
  }
  return refactorize() || convexify();
}

bool Qp::convexify() {
  return convexifier_.factorize(
      [&](double shift, double /*softness*/) -> KktMatrix& {
        for (int j = 0; j < n_; ++j) kkt_.diagonal(j) = diagonal_[j] + shift;
        for (int k = n_; k < kkt_.size(); ++k) kkt_.diagonal(k) = -softness(k);
        return kkt_.load();
      },
      *supervisor_);
}

bool Qp::refactorize() { return kkt_.load().factorize_convex(supervisor_); }

/// Tells the factorization of new holds.
bool Qp::close(std::span<const int> indices) {
  bool is_updated = length(indices) <= std::min(4, kkt_.updates_left());
  for (const int index : indices) {
    if (is_updated) {
      const double pivot = kkt_.prepare_change(index);
      const double size = max_norm(kkt_.direction());
      is_updated = size * size < -pivot * largest_growth;
    }
    is_updated ? kkt_.commit() : kkt_.set_in(index, index >= n_);
  }
  return is_updated || refactorize() || convexify();
}

void Qp::hold(int index, Hold side) {
  holds_[index] = side;
  if (index < n_) unknowns_[index] = side == Hold::lower ? data_.lower[index] : data_.upper[index];
}

void Qp::set_free(int index) {
  holds_[index] = Hold::free;
  if (index >= n_) unknowns_[index] = 0.0;
}

double Qp::hard_row_violation() const {
  double largest = 0.0;
  for (int k = n_; k < kkt_.size(); ++k) {
    if (data_.softness[k - n_] > 0.0) continue;
    const double violation = std::abs(excess(values_[k] + offset(k), data_.lower[k], data_.upper[k]));
    largest = std::max(largest, violation - 1e-13 * sizes_[k]);
  }
  return largest;
}

double Qp::softness(int index) const { return std::max(data_.softness[index - n_], convexifier_.softness()); }

double Qp::offset(int index) const { return softness(index) * data_.centre[index - n_]; }

double Qp::hold_multiplier(int index) const { return index < n_ ? -residual_[index] : -unknowns_[index]; }

}  // namespace slcl::active_set
