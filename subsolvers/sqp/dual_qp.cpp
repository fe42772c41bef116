#include "sqp/dual_qp.hpp"

#include <algorithm>
#include <cmath>

namespace slcl::sqp {

namespace {

using first_order::is_finite;

// Only cycling takes more changes of the working set than these.
constexpr int base_changes = 50;
constexpr int changes_a_variable = 5;

// More changes at once cost less by one factorization than by updates. Rounds of them go on while each leaves at most
// this share of the violated bounds.
constexpr int many = 30;
constexpr double useful_round = 0.8;

constexpr double implied_violation = 1e3;  // In tolerances: what rounding can leave of a bound that others imply.
constexpr double rate_agreement = 0.1;     // Two ways to compute a true rate agree in the first digit at least.
constexpr double negligible_rate = 1e-11;  // Of the fastest. A slower one may be rounding, and would make a bad pivot.

}  // namespace

Outcome DualQp::solve(const first_order::StandardForm& form, const Hessian& hessian,
                      const first_order::StandardPoint& point, ConstVector departure_jacobian) {
  form_ = &form;
  kkt_.pose(form, hessian, departure_jacobian);
  set_.adopt(form, point.w, kkt_.size());
  constant_ = point.gradient;
  constant_.resize(kkt_.size());
  form.residual(point.w, Vector(constant_).subspan(form.variables(), form.rows()));
  multiplier_noise_ = roundoff * max_norm(form.x_of(point.gradient));
  for (const int k : dependent_rows()) set_.release(k);
  if (!kkt_.factor(set_.active())) return Outcome::stalled;
  refine();
  if (!activate_in_bulk()) return Outcome::stalled;

  // One round would do, but for the rounding that its updates gather.
  constexpr int most_rounds = 4;
  int changes_left = base_changes + changes_a_variable * form.size();
  for (int round = 0; round < most_rounds; ++round) {
    refine();
    if (!release_wrong_multipliers()) return Outcome::stalled;
    std::optional<int> violated = set_.most_violated();
    if (!violated) break;
    for (; violated; violated = set_.most_violated()) {
      if (const Outcome outcome = activate(*violated); outcome != Outcome::solved) return outcome;
      if (--changes_left < 0) return Outcome::stalled;
    }
  }
  set_.clip_multipliers();
  return is_finite(set_.p()) && is_finite(set_.z()) ? Outcome::solved : Outcome::stalled;
}

// Guesses a better start: while very many bounds are violated, and ever fewer, activates them all at once, unless that
// overdetermines the rows.
bool DualQp::activate_in_bulk() {
  for (double limit = infinity;;) {
    if (!release_wrong_multipliers()) return false;
    wrong_.clear();
    for (int k = 0; k < form_->elastic(0); ++k) {
      if (set_.violation(k) > set_.tolerance(k)) wrong_.push_back(k);
    }
    if (std::ssize(wrong_) <= many || static_cast<double>(wrong_.size()) > limit) return true;
    limit = useful_round * static_cast<double>(wrong_.size());
    for (const int k : wrong_) {
      set_.choose_side(k, set_.p()[k] > set_.step_range(k).most);
      set_.activate(k);
    }
    if (!dependent_rows().empty()) {
      for (const int k : wrong_) set_.release(k);
      refine();
      return true;
    }
    if (!kkt_.factor(set_.active())) return false;
    refine();
    refine();
  }
}

// The slacks of the rows that depend on the rest of the working set.
std::span<const int> DualQp::dependent_rows() {
  is_free_ = set_.active();
  is_free_.flip();
  dependent_.clear();
  for (const int k : chooser_.choose(*form_, is_free_)) {
    if (set_.is_active(k)) dependent_.push_back(k);
  }
  return dependent_;
}

// A step of iterative refinement, which from any p and z arrives at the minimum on the working set.
void DualQp::refine() {
  solved_ = constant_;
  kkt_.add_product(set_.p(), set_.z(), solved_);
  kkt_.solve(solved_);
  set_.advance(1.0, solved_);
}

// Frees variables, the worst first or very many at once, until the multipliers of the rest are within their ranges.
// Elastics come last, since a wrong bound may be all that makes their multipliers large.
bool DualQp::release_wrong_multipliers() {
  while (!form_->problem().supervisor->must_yield()) {
    wrong_.clear();
    for (int k = 0; k < form_->size() && (k != form_->elastic(0) || wrong_.empty()); ++k) {
      if (set_.excess(k) > multiplier_noise_) wrong_.push_back(k);
    }
    if (wrong_.empty()) break;
    if (std::ssize(wrong_) > many) {
      for (const int k : wrong_) set_.release(k);
      if (!kkt_.factor(set_.active())) return false;
      refine();
    } else if (!release(std::ranges::max(wrong_, {}, [&](int k) { return set_.excess(k); }))) {
      return false;
    }
    refine();
  }
  return true;
}

bool DualQp::release(int k) {
  set_.release(k);
  kkt_.solve_column(k, false, solved_);
  return kkt_.exchange(k, solved_, set_.active());
}

// Drives the multiplier of a violated bound until the bound holds, freeing the variables whose multipliers get to the
// ends of their ranges on the way. An elastic may get there itself, and so change sides.
Outcome DualQp::activate(int k) {
  const auto [least, most] = set_.step_range(k);
  const bool at_upper = set_.p()[k] > most;
  const double sign = at_upper ? -1.0 : 1.0;
  set_.choose_side(k, at_upper);
  for (bool has_moved = false; !form_->problem().supervisor->must_yield(); has_moved = true) {
    kkt_.solve_column(k, true, solved_);
    const double gap = std::max(at_upper ? set_.p()[k] - most : least - set_.p()[k], 0.0);
    const double full_step = is_independent(k) ? gap / -solved_[k] : infinity;
    if (std::isinf(full_step) && !has_moved && gap <= implied_violation * set_.tolerance(k)) {
      set_.tolerate(k);  // The working set implies it, but for rounding.
      return Outcome::solved;
    }
    const first_order::BlockingStep block = first_block(k, sign);
    const double step = std::min(full_step, block.step);
    if (std::isinf(step)) return Outcome::infeasible;
    if (std::isnan(step)) return Outcome::stalled;  // It would neither meet the bound nor free a variable.
    set_.advance(sign * step, solved_);
    set_.raise_multiplier(k, sign * step);
    if (full_step <= block.step) {
      set_.activate(k);
      return kkt_.exchange(k, solved_, set_.active()) ? Outcome::solved : Outcome::stalled;
    }
    if (block.variable == k) {
      set_.release(k);
      return Outcome::solved;
    }
    if (!release(block.variable)) return Outcome::stalled;
  }
  return Outcome::stopped;
}

// The rate at which p[k] follows z[k] equals the curvature along the direction, unless both are mere rounding.
bool DualQp::is_independent(int k) {
  const double rate = -solved_[k];
  if (!(rate > 0.0)) return false;
  direction_ = solved_;
  for (int j = 0; j < form_->size(); ++j) direction_[j] = set_.is_active(j) ? 0.0 : direction_[j];
  return std::abs(kkt_.curvature(direction_) - rate) <= rate_agreement * rate;
}

first_order::BlockingStep DualQp::first_block(int entering, double sign) const {
  double fastest = 1.0;
  for (int k = 0; k < form_->size(); ++k) fastest = std::max(fastest, set_.is_active(k) ? std::abs(solved_[k]) : 0.0);
  return first_order::harris_ratio_test([&](auto visit) {
    for (int k = 0; k < form_->size(); ++k) {
      const double rate = k == entering ? sign : set_.is_active(k) ? -sign * solved_[k] : 0.0;
      if (k != entering && std::abs(rate) <= negligible_rate * fastest) continue;
      const auto [least, most] = set_.multiplier_range(k);
      visit(k, std::max(rate > 0.0 ? most - set_.z()[k] : set_.z()[k] - least, 0.0), std::abs(rate), multiplier_noise_);
    }
  });
}

double DualQp::slope(ConstVector w) {
  const ConstVector z = set_.z();
  double slope = dot(z.first(form_->elastic(0)), set_.p()) - kkt_.curvature(set_.p());
  for (int k = form_->elastic(0); k < form_->size(); ++k) {
    if (w[k] != 0.0) slope -= z[k] * w[k] + form_->problem().sigma * std::abs(w[k]);
  }
  return slope;
}

void DualQp::relaxed_multipliers(Vector pi) {
  std::ranges::copy(row_multipliers(), pi.begin());
  std::ranges::fill(solved_, 0.0);
  for (int i = 0; i < form_->elastics(); ++i)
    solved_[form_->elastic(i)] = set_.is_active(form_->elastic(i)) ? 0.0 : pi[i];
  if (max_norm(solved_) == 0.0) return;
  kkt_.solve(solved_);
  for (int i = 0; i < form_->rows(); ++i) {
    const int k = form_->slack(i);
    const auto [least, most] = set_.multiplier_range(k);
    if (set_.is_active(k)) pi[i] = std::clamp(pi[i] + solved_[k], least, most);
  }
}

}  // namespace slcl::sqp
