#include "outer/filter.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr double violation_margin = 1e-5;
constexpr double objective_margin = 1e-8;
constexpr double armijo_fraction = 1e-8;
constexpr double negligible_step = 10 * epsilon;
constexpr int most_trials = 40;

double rounding(double value) { return 10 * epsilon * std::abs(value); }

}  // namespace

Filter::Filter(Model& model, const Point& start)
    : model_(model),
      small_violation_(1e-4 * std::max(1.0, violation(start))),
      largest_violation_(1e2 * std::max(1.0, violation(start))) {}

void Filter::begin(const Point& origin) {
  origin_ = &origin;
  trials_ = 0;
}

Verdict Filter::judge(const Trial& trial) {
  if (trial.barrier_weight != barrier_weight_) clear();  // The objective has changed.
  barrier_weight_ = trial.barrier_weight;
  has_seen_trials_ = true;

  double step_size = 0.0;
  double slope = barrier_weight_ * trial.barrier_slope;
  for (int j = 0; j < model_.variables(); ++j) {
    const double change = trial.x[j] - origin_->x[j];
    step_size = std::max(step_size, std::abs(change) / (1.0 + std::abs(origin_->x[j])));
    slope += origin_->gradient[j] * change;
  }
  if (trials_++ == 0) first_step_size_ = step_size;

  const PointRef point = model_.evaluate(trial.x);
  if (!point) return decline(step_size);
  const Entry from{violation(*origin_, trial.origin_slack), origin_->f + barrier_weight_ * trial.origin_barrier};
  // A barrier method's slacks can begin further from the rows than the rows are from their bounds.
  if (!std::exchange(has_seen_slacks_, true)) largest_violation_ = std::max(largest_violation_, 2.0 * from.violation);
  const Entry to{violation(*point, trial.slack), point->f + barrier_weight_ * trial.barrier};
  const double gain = from.objective - to.objective + rounding(from.objective);

  const bool is_negligible = first_step_size_ <= negligible_step;
  const bool promises_descent = slope < 0.0 && std::pow(-slope, 2.3) > std::pow(from.violation, 1.1);
  const bool descends = promises_descent && gain >= -armijo_fraction * slope;
  const bool improves =
      promises_descent && from.violation <= small_violation_
          ? descends
          : to.violation < (1.0 - violation_margin) * from.violation || gain >= objective_margin * from.violation;
  if (!(is_negligible || (improves && admits(to))) || !model_.differentiate(*point)) return decline(step_size);
  if (!descends && !is_negligible) entries_.push_back(from);
  return Verdict::accept;
}

bool Filter::admits(const Point& point) const { return admits(Entry{violation(point), point.f}); }

void Filter::bar(const Point& point) { entries_.push_back({violation(point), point.f}); }

double Filter::violation(const Point& point, ConstVector slack) const {
  const Bounds& bounds = model_.row_bounds();
  double sum = 0.0;
  for (int i = 0; i < model_.rows(); ++i) {
    sum += std::abs(slack.empty() ? excess(point.g[i], bounds.lower[i], bounds.upper[i]) : point.g[i] - slack[i]);
  }
  return sum;
}

bool Filter::admits(const Entry& entry) const {
  return entry.violation <= largest_violation_ && std::ranges::all_of(entries_, [&](const Entry& old) {
           return entry.violation <= (1.0 - violation_margin) * old.violation ||
                  entry.objective <= old.objective - objective_margin * old.violation + rounding(old.objective);
         });
}

Verdict Filter::decline(double step_size) {
  const bool too_short = step_size < 1e-6 * std::min(1.0, first_step_size_) || step_size <= negligible_step;
  return too_short || trials_ >= most_trials ? Verdict::abandon : Verdict::shorten;
}

}  // namespace slcl
