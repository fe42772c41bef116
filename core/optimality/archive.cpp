#include "optimality/archive.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

// Relative. A violation of 1e-8 can be worth 1e-4 of the objective where a row touches its bound tangentially.
constexpr double clear_gain = 1e-3;
constexpr double clear_gain_at_cusp = 0.1;  // Without multipliers, it can be worth its cube root or more.
constexpr double worth_margin = 10.0;       // Multipliers give the worth of a violation only to first order.

bool is_as_feasible(const Record& record, const Record& other) {
  return record.point.error.infeasibility <= other.point.error.infeasibility;
}

bool is_closer(const Record& record, const Record& other) {
  return record.grade != other.grade
             ? record.grade > other.grade
             : record.point.worst_error() + record.excuse.any < other.point.worst_error() + other.excuse.any;
}

}  // namespace

void Archive::offer(const Record& record) {
  keep_if_best(record);
  if (closest_ && outdoes(*closest_)) closest_.reset();  // It was only a flat spot on the way.
  if (record.grade == Grade::none || outdoes(record)) return;
  if (record.grade == Grade::no_multipliers) {
    if (!fritz_john_ || is_as_feasible(record, *fritz_john_)) fritz_john_ = record;
  } else if (!closest_ || is_closer(record, *closest_)) {
    closest_ = record;
  }
}

const std::optional<Record>& Archive::lowest() const { return best_ && meets_rows(*best_) ? best_ : runner_up_; }

bool Archive::outdoes(const Record& record) const {
  const std::optional<Record>& rival = lowest();
  if (!rival) return false;
  const double size = std::max(record.point.objective_size, rival->point.objective_size);
  const double value = std::max(record.point.objective_variation, clear_gain * size);
  const double advantage = gain(*rival, record);
  if (is_as_feasible(*rival, record)) return advantage > clear_gain * value;
  if (advantage <= clear_gain * size) return false;
  double worth = 0.0;  // Of the rival's violations, at the record's multipliers.
  for (int i = 0; i < data_.constraints; ++i) {
    worth += std::abs(record.point.lambda[i] * excess(rival->point.g[i], data_.g_lower[i], data_.g_upper[i]));
  }
  return advantage > worth_margin * worth &&
         (record.grade != Grade::no_multipliers || advantage > clear_gain_at_cusp * size);
}

void Archive::keep_if_best(const Record& record) {
  const bool is_best = !best_ || (record.is_feasible && best_->is_feasible ? gain(record, *best_) >= 0.0
                                                                           : is_as_feasible(record, *best_));
  if (is_best) {
    if (best_ && meets_rows(*best_) && !meets_rows(record)) runner_up_.swap(best_);
    best_ = record;
  } else if (meets_rows(record) && (!lowest() || gain(record, *lowest()) > 0.0)) {
    runner_up_ = record;
  }
}

}  // namespace slcl
