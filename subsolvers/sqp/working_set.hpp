#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "first_order/standard_form.hpp"

namespace slcl::sqp {

struct BoundPair {
  double least;
  double most;
};

/// The active bounds of a QP, with its step p from a point w and its multipliers z. An elastic is
/// either active at 0, with a multiplier within sigma, or free on the side of 0 that z = -sigma or sigma stands for.
class WorkingSet {
 public:
  /// The next adopt() activates the bounds that its point lies on.
  void forget() { is_active_.clear(); }

  /// Carries the set over to another QP, whose step has `step_size` entries. The arguments must outlive its use.
  void adopt(const first_order::StandardForm& form, ConstVector w, int step_size);

  [[nodiscard]] const std::vector<bool>& active() const { return is_active_; }
  [[nodiscard]] bool is_active(int k) const { return is_active_[k]; }
  [[nodiscard]] ConstVector p() const { return p_; }
  [[nodiscard]] ConstVector z() const { return z_; }

  [[nodiscard]] BoundPair step_range(int k) const {
    if (!form_->is_elastic(k)) return {form_->lower(k) - w_[k], form_->upper(k) - w_[k]};
    if (is_active_[k]) return {-w_[k], -w_[k]};
    if (form_->problem().sigma == 0.0) return {-infinity, infinity};
    return z_[k] < 0.0 ? BoundPair{-w_[k], infinity} : BoundPair{-infinity, -w_[k]};
  }

  [[nodiscard]] BoundPair multiplier_range(int k) const {
    if (form_->is_fixed(k)) return {-infinity, infinity};
    if (form_->is_elastic(k)) return {-form_->problem().sigma, form_->problem().sigma};
    return at_upper_[k] ? BoundPair{-infinity, 0.0} : BoundPair{0.0, infinity};
  }

  /// How far the multiplier of an active variable is outside its range; not positive otherwise.
  [[nodiscard]] double excess(int k) const;

  /// How far p[k] is outside its range, and how far it may be.
  [[nodiscard]] double violation(int k) const {
    const auto [least, most] = step_range(k);
    return std::max(least - p_[k], p_[k] - most);
  }
  [[nodiscard]] double tolerance(int k) const;

  /// Leaves out those marked by tolerate() since adopt().
  [[nodiscard]] std::optional<int> most_violated() const;
  void tolerate(int k) { is_tolerated_[k] = true; }

  /// Chooses the bound that activate() and multiplier_range() refer to.
  void choose_side(int k, bool at_upper) { at_upper_[k] = at_upper; }
  void activate(int k);
  void release(int k);

  /// Subtracts step * change from the unknowns: z where a variable is active, and p elsewhere.
  void advance(double step, ConstVector change);
  void raise_multiplier(int k, double change) { z_[k] += change; }
  void clip_multipliers();

 private:
  const first_order::StandardForm* form_ = nullptr;
  ConstVector w_;
  std::vector<bool> is_active_;
  std::vector<bool> at_upper_;
  std::vector<bool> is_tolerated_;
  std::vector<double> p_;
  std::vector<double> z_;
};

}  // namespace slcl::sqp
