#include "outer/kink_detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr long window = 80;  // Evaluations with no halving of the error. It doubles after each look that finds nothing.

// Steps across a kink may still lead to a smooth solution, so a run goes on while a window makes more than this share
// of its whole change in the objective. The share grows, so that a steady crawl ends too.
constexpr double useful_share = 1e-3;
constexpr double share_growth = 8.0;

constexpr double short_step = 1e-2;     // Relative. A longer one is not held up by anything.
constexpr double probe_reach = 1e-5;    // Relative. A failed line search ends far closer to its kink.
constexpr double blocking_share = 0.3;  // Of the residual. A smaller jump cannot turn the way down.

}  // namespace

std::optional<Jump> KinkDetector::see(const UserPoint& point, const Assessment& assessment, const Sizes& sizes) {
  if (!run_.first_objective) run_.first_objective = assessment.objective;
  if (run_.error.idle_after(assessment.worst_error()) == 0) {
    run_.idle_windows = 0;
    begin_window(assessment);
    return std::nullopt;
  }
  const long left = run_.evaluations + (window << run_.inspections) - evaluations();
  if (left <= window / 2) note_step(point, assessment, sizes);
  if (left > 0) return std::nullopt;

  const double share = useful_share * std::pow(share_growth, run_.idle_windows++);
  std::optional<Jump> jump;
  if (run_.sharpness > 0.0 && std::abs(assessment.objective - run_.objective) <=
                                  share * std::abs(assessment.objective - *run_.first_objective)) {
    jump = inspect(assessment, sizes);
    ++run_.inspections;
  }
  begin_window(assessment);
  return jump;
}

std::optional<Jump> KinkDetector::inspect(const Assessment& assessment, const Sizes& sizes) {
  if (nlp_.is_noisy()) return std::nullopt;
  const NlpData& data = nlp_.data();
  UserPoint here(data);
  here.x = assessment.x;
  if (run_.has_previous && points_->previous.x == here.x) {
    here = points_->previous;
  } else if (!here.evaluate(nlp_, true)) {
    return std::nullopt;
  }
  const std::vector<double> slopes = residual(here, assessment, sizes);
  const double steepest = max_norm(slopes);
  if (nlp_.is_noisy() || !(steepest > 0.0)) return std::nullopt;
  const SlopeWeights weights{sizes.x, assessment.lambda};
  if (run_.sharpness > 0.0) {
    std::optional<Jump> jump = find_jump(nlp_, points_->from, points_->to, weights, blocking_share * steepest);
    if (jump) return jump;
  }

  // The steps may have crossed no kink, and only have ended at one.
  UserPoint behind(data);
  UserPoint ahead(data);
  for (int j = 0; j < data.variables; ++j) {
    const double step = probe_reach * std::max(sizes.x[j], data.extent(j, here.x[j])) * slopes[j] / steepest;
    behind.x[j] = std::clamp(here.x[j] + step, data.x_lower[j], data.x_upper[j]);
    ahead.x[j] =
        std::clamp(here.x[j] - 2.0 * step, data.x_lower[j], data.x_upper[j]);  // No midpoint falls on the kink.
  }
  if (!behind.evaluate(nlp_, true) || !ahead.evaluate(nlp_, true)) return std::nullopt;
  return find_jump(nlp_, std::move(behind), std::move(ahead), weights, blocking_share * steepest);
}

void KinkDetector::begin_window(const Assessment& assessment) {
  run_.evaluations = evaluations();
  run_.objective = assessment.objective;
  run_.has_previous = false;
  run_.sharpness = 0.0;
}

void KinkDetector::note_step(const UserPoint& point, const Assessment& assessment, const Sizes& sizes) {
  auto& [previous, from, to] = points_ ? *points_ : points_.emplace(nlp_.data());
  const double length = std::exchange(run_.has_previous, true)
                            ? relative_distance(previous.x, point.x, sizes.x, nlp_.data().x_origin)
                            : 0.0;
  if (length > 0.0 && length <= short_step) {
    const double sharpness = largest_change(nlp_.data(), previous, point, {sizes.x, assessment.lambda}).size / length;
    if (sharpness > run_.sharpness) {
      run_.sharpness = sharpness;
      from = previous;
      to = point;
    }
  }
  previous = point;
}

// What the multipliers leave of the gradient, times the variables' sizes.
std::vector<double> KinkDetector::residual(const UserPoint& point, const Assessment& assessment,
                                           const Sizes& sizes) const {
  const NlpData& data = nlp_.data();
  std::vector<double> slopes = point.gradient;
  scale(data.sense, slopes);
  for (int k = 0; k < length(point.jacobian); ++k) {
    slopes[data.jacobian.columns[k]] += point.jacobian[k] * assessment.lambda[data.jacobian.rows[k]];
  }
  for (int j = 0; j < data.variables; ++j) {
    const double room = slopes[j] > 0.0 ? point.x[j] - data.x_lower[j] : data.x_upper[j] - point.x[j];
    slopes[j] *= room > probe_reach * sizes.x[j] ? sizes.x[j] : 0.0;
  }
  return slopes;
}

}  // namespace slcl
