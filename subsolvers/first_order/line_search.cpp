#include "first_order/line_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "first_order/vectors.hpp"

namespace slcl::first_order {
namespace {

constexpr int most_trials = 40;
constexpr double sufficient_decrease = 1e-4;
constexpr double sufficient_flattening = 0.9;

/// The share of a step at which a parabola is least, given the changes that its slope predicts and that it makes.
double parabola_share(double predicted, double actual) {
  return std::clamp(0.5 * predicted / (predicted - actual), 0.1, 0.5);
}

double slope_change(const Point& from, const Point& to, ConstVector direction) {
  double change = 0.0;
  for (std::size_t k = 0; k < direction.size(); ++k) change += (to.gradient[k] - from.gradient[k]) * direction[k];
  return change;
}

}  // namespace

// A value near zero may be the difference of terms as large as the earlier values.
double LineSearch::noise(double value) const { return 1e-10 * (std::abs(value) + std::min(largest_value_, 1.0)); }

double LineSearch::search(const StandardForm& form, const Point& from, const Ray& ray, Point& to) {
  largest_value_ = std::max(largest_value_, std::abs(from.value));
  met_only_undefined_ = false;
  if (!is_finite(ray.direction)) return 0.0;
  trial_.w.resize(from.w.size());
  double best_step = 0.0;
  double best_change = 0.0;
  double step = std::min({1.0, trusted_step(form, from.w, ray.direction), ray.longest_step});
  bool has_shortened = false;

  for (int trials = 0; trials < most_trials && !form.problem().supervisor->must_yield(); ++trials) {
    form.move(from.w, step, ray.direction, trial_.w);
    if (trial_.w == from.w) break;
    bool defined = evaluate_value(form, trial_);
    const double change = trial_.value - from.value + step * ray.penalty_slope;
    const bool decreased = change <= std::min(sufficient_decrease * step * ray.slope, best_change);
    const bool unclear = std::max(change - best_change, -step * ray.slope) <= noise(from.value);
    defined = defined && (!(decreased || unclear) || evaluate_gradient(form, trial_));
    met_only_undefined_ = !defined && (trials == 0 || met_only_undefined_);

    double share = defined ? parabola_share(step * ray.slope, change) : 0.3;
    if (defined && (decreased || unclear)) {
      const double rise = slope_change(from, trial_, ray.direction) / -ray.slope;  // 1 at the minimum.
      if (!unclear || rise <= 1.0 + sufficient_flattening) {
        std::swap(to, trial_);
        if (rise >= 1.0 - sufficient_flattening || step >= ray.longest_step || has_shortened ||
            has_run_away(form, to)) {
          return step;
        }
        trial_.w.resize(from.w.size());
        best_step = step;
        best_change = std::min(change, 0.0);
        step = std::min(10.0 * step, ray.longest_step);
        continue;
      }
      share = std::max(1.0 / rise, 0.02);
    }
    if (best_step > 0.0) break;
    step *= share;
    has_shortened = true;
  }
  return best_step;
}

double trusted_step(const StandardForm& form, ConstVector w, ConstVector direction) {
  return 2.0 * (1.0 + max_norm(form.x_of(w))) / max_norm(form.x_of(direction));
}

double offer_points(const StandardForm& form, ConstVector origin, Vector end, std::vector<double>& chord) {
  chord.assign(end.begin(), end.end());
  add_scaled(-1.0, origin, chord);
  for (double share = std::min(1.0, trusted_step(form, origin, chord)); share > 0.0; share *= 0.25) {
    if (share < 1.0) form.move(origin, share, chord, end);
    const Verdict verdict = form.problem().supervisor->judge({.x = form.x_of(end)});
    if (verdict != Verdict::shorten) return verdict == Verdict::accept ? share : 0.0;
  }
  return 0.0;
}

}  // namespace slcl::first_order
