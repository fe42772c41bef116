#include "active_set/qp.hpp"

#include "active_set/crash.hpp"
#include "linalg/vectors.hpp"

namespace slcl::active_set {
namespace {

constexpr double residual_target = 1e-11;
constexpr double overshoot = 1e-11;    // How far a free value may pass its bound unnoticed.
constexpr double largest_growth = 1e7;  // Of the inverse, in one update.
constexpr double release_share = 0.1;   // Holds go together if their multipliers are this near the worst.
constexpr int most_recentrings = 3;

}  // namespace

Qp::Qp(int variables, const Pattern& hessian, const Pattern& rows, int threads)
    : n_(variables), kkt_(variables, hessian, rows, threads), diagonal_(variables), holds_(kkt_.size(), Hold::free) {
  for (auto* vector : {&data_.lower, &data_.upper, &unknowns_, &values_, &residual_, &step_, &change_}) {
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
  int count = 0;
  for (; is_sound && count < 100 + 20 * kkt_.size() && !supervisor.must_yield(); ++count) {
    if (count == TUNE(CRASH, 60) && kkt_.size() > 300) {
      if (!restart_from_crash()) break;
      full_steps = 0;
    }
    const double error = find_residual();
    if (TUNE(DBG,0) > 1) { int fv=0,wr=0; for (int k=0;k<kkt_.size();++k) (k<n_?fv:wr)+=kkt_.is_in(k); trial_.assign(kkt_.size(),0.0); std::copy_n(unknowns_.begin(), n_, trial_.begin()); printf("        %d free %d rows %d err %.1e full %d upd %d pi %.1e obj %.10e\n", count, fv, wr, error, full_steps, kkt_.updates(), max_norm(ConstVector(unknowns_).subspan(n_)), objective_at(trial_)); }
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
  if (TUNE(DBG,0)) printf("      qp its %d shift %.1e end %d\n", count, convexifier_.shift(), (int)end);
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
    const bool is_weak = holds_[k] != Hold::free && data_.lower[k] < data_.upper[k] && std::abs(hold_multiplier(k)) < 1e-7;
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
  return convexifier_.factorize([&](double shift, double /*softness*/) -> KktMatrix& {
    for (int j = 0; j < n_; ++j) kkt_.diagonal(j) = diagonal_[j] + shift;
    for (int k = n_; k < kkt_.size(); ++k) kkt_.diagonal(k) = -softness(k);
    return kkt_.load();
  }, *supervisor_);
}

bool Qp::refactorize() {
  return kkt_.load().factorize_convex();
}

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

/// Also brings the values up to date. Returns the largest residual of the working set, relative to its terms.
double Qp::find_residual() {
  const Pattern lower = kkt_.pattern();
  const ConstVector entries = kkt_.entries();
  std::vector<double>& sizes = change_;
  for (int k = 0; k < kkt_.size(); ++k) {
    const int last = lower.start[k + 1] - 1;
    const double own = unknowns_[k];
    double sum = 0.0;
    double size = 0.0;
    for (int p = lower.start[k]; p < last; ++p) {
      const int j = lower.column[p];
      sum += entries[p] * unknowns_[j];
      size += std::abs(entries[p] * unknowns_[j]);
      residual_[j] -= entries[p] * own;
      sizes[j] += std::abs(entries[p] * own);
    }
    values_[k] = k < n_ ? own : sum - offset(k);
    const double bound = holds_[k] == Hold::upper ? data_.upper[k] : data_.lower[k];
    const double wanted = k < n_ ? -data_.gradient[k] : holds_[k] == Hold::free ? 0.0 : bound + offset(k);
    residual_[k] = wanted - sum - entries[last] * own;
    sizes[k] = size + std::abs(wanted) + std::abs(entries[last] * own);
  }
  double error = 0.0;
  for (int k = 0; k < kkt_.size(); ++k) {
    if (kkt_.is_in(k)) error = std::max(error, std::abs(residual_[k]) / (sizes[k] + 1e-3));
  }
  return error;
}

/// The first free variable or row to meet a bound along the step.
Qp::Blocker Qp::find_blocker(double longest) {
  const Pattern lower = kkt_.pattern();
  Blocker first{.length = longest};
  for (int k = 0; k < kkt_.size(); ++k) {
    change_[k] = 0.0;
    if (holds_[k] != Hold::free) continue;
    change_[k] = k < n_ ? step_[k] : row_dot(lower, kkt_.entries(), k, step_);
    const double room = std::max(0.0, change_[k] < 0.0 ? values_[k] - data_.lower[k] : data_.upper[k] - values_[k]);
    const double rate = std::abs(change_[k]);
    const bool passes = longest < infinity ? rate * longest > room + (k < n_ && room > 0.0 ? 0.0 : overshoot) : rate > overshoot;
    if (passes && room < rate * first.length) first = {k, room / rate};
  }
  return first;
}

bool Qp::step_to(const Blocker& blocker) {
  if (blocker.index < 0) {
    advance(1.0);
    return true;
  }
  indices_.clear();
  if (!search_projected(blocker.length)) {
    advance(blocker.length);
    for (int k = 0; k < kkt_.size(); ++k) {
      const double room = change_[k] < 0.0 ? values_[k] - data_.lower[k] : data_.upper[k] - values_[k];
      const double rate = std::abs(change_[k]);
      if (k == blocker.index || (rate > overshoot && room <= rate * blocker.length)) {
        hold(k, change_[k] < 0.0 ? Hold::lower : Hold::upper);
        indices_.push_back(k);
      }
    }
  }
  return close(indices_);
}

/// Looks along the step bent at the bounds for a point lower than the first blocker's, and holds all that it meets.
bool Qp::search_projected(double shortest) {
  const auto leaves = [&](int k, double length) {
    return std::abs(excess(values_[k] + length * change_[k], data_.lower[k], data_.upper[k])) > overshoot;
  };
  int blockers = 0;
  for (int k = 0; k < kkt_.size(); ++k) blockers += change_[k] != 0.0 && leaves(k, 1.0) ? 1 : 0;
  if (blockers < 4) return false;

  const auto objective = [&](double length) {
    trial_.assign(kkt_.size(), 0.0);
    for (int j = 0; j < n_; ++j) trial_[j] = std::clamp(unknowns_[j] + length * step_[j], data_.lower[j], data_.upper[j]);
    return objective_at(trial_);
  };
  const double to_beat = objective(shortest);
  for (double length = 1.0; length > std::max(1e-2, 2.0 * shortest); length *= 0.25) {
    if (objective(length) >= to_beat) continue;
    for (int k = 0; k < kkt_.size(); ++k) {
      const double value = k < n_ ? values_[k] + length * change_[k] : row_dot(kkt_.pattern(), kkt_.entries(), k, trial_) - offset(k);
      const double outside = holds_[k] == Hold::free ? excess(value, data_.lower[k], data_.upper[k]) : 0.0;
      if (std::abs(outside) <= (k < n_ ? 0.0 : overshoot)) continue;
      holds_[k] = outside < 0.0 ? Hold::lower : Hold::upper;
      indices_.push_back(k);
    }
    advance(length);
    return true;
  }
  return false;
}

/// `z` is followed by zeros for the rows.
double Qp::objective_at(ConstVector z) {
  const Pattern lower = kkt_.pattern();
  double sum = 0.0;
  for (int k = 0; k < kkt_.size(); ++k) {
    const double product = row_dot(lower, kkt_.entries(), k, z);
    if (k < n_) {
      sum += z[k] * (data_.gradient[k] + product - 0.5 * kkt_.diagonal(k) * z[k]);
    } else {
      const double value = product - offset(k);
      const double distance = holds_[k] == Hold::free ? excess(value, data_.lower[k], data_.upper[k])
                                                      : value - (holds_[k] == Hold::lower ? data_.lower[k] : data_.upper[k]);
      sum += 0.5 * distance * distance / softness(k);
    }
  }
  return sum;
}

void Qp::advance(double length) {
  add_scaled(length, step_, unknowns_);
  for (int j = 0; j < n_; ++j) unknowns_[j] = std::min(std::max(unknowns_[j], data_.lower[j]), data_.upper[j]);
  if (length * max_norm(ConstVector(step_).first(n_)) > 1e3 * overshoot) barred_.clear();
}

/// Lists the holds whose multipliers have the wrong sign and are among the largest such, the worst first.
void Qp::list_wrong_holds() {
  std::vector<double>& wrongness = step_;
  const std::vector<double>& sizes = change_;
  for (int k = 0; k < kkt_.size(); ++k) {
    const bool can_move = holds_[k] != Hold::free && data_.lower[k] < data_.upper[k];
    const double amount = !can_move ? 0.0 : holds_[k] == Hold::lower ? -hold_multiplier(k) : hold_multiplier(k);
    wrongness[k] = amount > data_.tolerance + (k < n_ ? 1e-13 * sizes[k] : 0.0) ? amount : 0.0;
  }
  for (const int k : barred_) wrongness[k] = 0.0;
  const double worst = max_norm(wrongness);
  indices_.clear();
  for (int k = 0; k < kkt_.size(); ++k) {
    if (wrongness[k] > TUNE(RELSH, 0.01) * worst) indices_.push_back(k);
  }
  if (worst > 0.0) std::iter_swap(indices_.begin(), std::ranges::max_element(indices_, {}, [&](int k) { return wrongness[k]; }));
}

/// Frees all the listed holds if the working set stays convex, and else the worst.
bool Qp::release() {
  const int worst = indices_.front();
  barred_.push_back(worst);
  if (indices_.size() > 1) {
    for (const int k : indices_) kkt_.set_in(k, k < n_);
    if (refactorize()) {
      for (const int k : indices_) set_free(k);
      return true;
    }
    for (const int k : indices_) kkt_.set_in(k, k >= n_);
  }
  if ((indices_.size() > 1 || kkt_.updates_left() == 0) && !refactorize()) return convexify();
  const double curvature = kkt_.prepare_change(worst);
  const double size = max_norm(kkt_.direction().first(n_));
  if (curvature * largest_growth <= size * size) return follow(worst, curvature);
  kkt_.commit();
  set_free(worst);
  return true;
}

/// Leaves a hold along a direction of little or negative curvature, from bound to bound until the working set is convex.
bool Qp::follow(int index, double curvature) {
  const double sign = holds_[index] == Hold::lower ? 1.0 : -1.0;
  double slope = sign * hold_multiplier(index);
  holds_[index] = Hold::free;
  for (;;) {
    std::ranges::transform(kkt_.direction(), step_.begin(), [sign](double entry) { return sign * entry; });
    if (index >= n_) step_[index] = 0.0;
    const Blocker blocker = find_blocker(infinity);
    const bool has_minimum = curvature > 0.0 && -slope < curvature * blocker.length;
    if (blocker.index >= 0 && !has_minimum) {
      advance(blocker.length);
      add_scaled(blocker.length, change_, values_);
      slope += blocker.length * curvature;
      hold(blocker.index, change_[blocker.index] < 0.0 ? Hold::lower : Hold::upper);
      if (blocker.index == index) return true;
      kkt_.set_in(blocker.index, blocker.index >= n_);
    }
    kkt_.set_in(index, index < n_);
    const bool is_convex = refactorize();
    if (!is_convex && blocker.index >= 0 && !has_minimum) {
      kkt_.set_in(index, index >= n_);
      if (refactorize()) {
        curvature = kkt_.prepare_change(index);
        continue;
      }
      kkt_.set_in(index, index < n_);
    }
    set_free(index);
    return is_convex || convexify();
  }
}

double Qp::hard_row_violation() const {
  double largest = 0.0;
  for (int k = n_; k < kkt_.size(); ++k) {
    if (data_.softness[k - n_] > 0.0) continue;
    const double violation = std::abs(excess(values_[k] + offset(k), data_.lower[k], data_.upper[k]));
    largest = std::max(largest, violation - 1e-13 * change_[k]);
  }
  return largest;
}

double Qp::softness(int index) const { return std::max(data_.softness[index - n_], convexifier_.softness()); }

double Qp::offset(int index) const { return softness(index) * data_.centre[index - n_]; }

double Qp::hold_multiplier(int index) const { return index < n_ ? -residual_[index] : -unknowns_[index]; }

}  // namespace slcl::active_set
