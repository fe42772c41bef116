#include "model/model.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

using Knowledge = Point::Knowledge;

constexpr double lost_change = 2.0 * noise_reach;  // In standard deviations: both values may be off.

Bounds scaled_bounds(const std::vector<int>& kept, ConstVector factors, ConstVector lower, ConstVector upper) {
  Bounds bounds{std::vector<double>(kept.size()), std::vector<double>(kept.size())};
  for (int k = 0; k < length(kept); ++k) {
    bounds.lower[k] = factors[kept[k]] * lower[kept[k]];
    bounds.upper[k] = factors[kept[k]] * upper[kept[k]];
  }
  return bounds;
}

void gather_triplets(ConstVector triplets, const std::vector<int>& slots, Vector entries) {
  std::ranges::fill(entries, 0.0);
  for (int k = 0; k < length(slots); ++k) {
    if (slots[k] >= 0) entries[slots[k]] += triplets[k];
  }
}

}  // namespace

Model::Model(CheckedNlp& nlp, const Layout& layout, Scaling scaling)
    : nlp_(nlp),
      layout_(layout),
      scaling_(std::move(scaling)),
      x_bounds_(scaled_bounds(layout.variables, scaling_.x, nlp.data().x_lower, nlp.data().x_upper)),
      row_bounds_(scaled_bounds(layout.rows, scaling_.g, nlp.data().g_lower, nlp.data().g_upper)),
      x_unit_(layout.variables.size()) {
  for (int j = 0; j < variables(); ++j) {
    x_unit_[j] = 1.0 / scaling_.x[layout.variables[j]];
    scales_variables_ |= x_unit_[j] != 1.0;
  }
}

PointRef Model::adopt(const UserPoint& user) {
  PointRef point = spare_point();
  point->user = user;
  for (int j = 0; j < variables(); ++j) point->x[j] = user.x[layout_.variables[j]] / x_unit_[j];
  scale_values(*point);
  scale_slopes(*point);
  point->known = Knowledge::slopes;
  if (nlp_.is_noisy()) anchor_ = point;
  remember(point);
  return point;
}

PointRef Model::evaluate(ConstVector x) {
  const auto found = std::ranges::find_if(pool_, [&](const PointRef& p) { return std::ranges::equal(p->x, x); });
  if (found != pool_.end()) {
    remember(*found);
    return (*found)->known == Knowledge::undefined ? nullptr : *found;
  }
  if (!all_finite(x)) return nullptr;

  PointRef point = spare_point();
  std::ranges::copy(x, point->x.begin());
  for (int j = 0; j < variables(); ++j) {
    point->user.x[layout_.variables[j]] = x_unit_[j] * std::clamp(x[j], x_bounds_.lower[j], x_bounds_.upper[j]);
  }
  point->known = Knowledge::undefined;
  if (!point->user.evaluate_values(nlp_, has_objective())) return nullptr;
  scale_values(*point);
  point->known = Knowledge::values;
  if (anchor_) smooth_out_noise(*point);
  remember(point);
  return point;
}

bool Model::differentiate(Point& point) {
  if (point.known == Knowledge::values) {
    const bool defined = point.user.evaluate_slopes(nlp_, has_objective()) || evaluate_just_inside(point);
    if (defined) scale_slopes(point);
    point.known = defined ? Knowledge::slopes : Knowledge::undefined_slopes;
    if (defined && nlp_.is_noisy()) anchor_ = *std::ranges::find(pool_, &point, &PointRef::get);
  }
  return point.known == Knowledge::slopes;
}

PointRef Model::linearize(ConstVector x) {
  PointRef point = evaluate(x);
  return point && differentiate(*point) ? point : nullptr;
}

void Model::forget_slopes() {
  for (const PointRef& point : pool_) {
    if (point->known == Knowledge::slopes) point->known = Knowledge::values;
  }
}

bool Model::hessian(const Point& point, double objective_weight, ConstVector weights, Vector entries) {
  const NlpData& data = nlp_.data();
  user_lambda_.assign(data.constraints, 0.0);
  user_hessian_.x.clear();
  user_hessian_.entries.resize(data.hessian.rows.size());
  for (int i = 0; i < length(weights); ++i) user_lambda_[layout_.rows[i]] = -weights[i] * scaling_.g[layout_.rows[i]];
  const double factor = has_objective() ? objective_weight * data.sense * scaling_.objective : 0.0;
  if (!nlp_.hessian(point.user.x, factor, user_lambda_, user_hessian_.entries)) return false;
  if (factor != 0.0) user_hessian_.x = point.user.x;
  user_hessian_.objective_factor = std::abs(factor);

  gather_triplets(user_hessian_.entries, layout_.hessian_slot, entries);
  const CompressedRows& pattern = layout_.hessian;
  for (int j = 0; scales_variables_ && j < variables(); ++j) {
    for (int k = pattern.start[j]; k < pattern.start[j + 1]; ++k) entries[k] *= x_unit_[j] * x_unit_[pattern.column[k]];
  }
  return true;
}

void Model::to_user_multipliers(ConstVector y, Vector lambda) const {
  const double unit = 1.0 / scaling_.objective;
  std::ranges::fill(lambda, 0.0);
  for (int i = 0; i < rows(); ++i) lambda[layout_.rows[i]] -= y[i] * scaling_.g[layout_.rows[i]] * unit;
}

void Model::from_user_multipliers(ConstVector lambda, Vector y) const {
  for (int i = 0; i < rows(); ++i) y[i] = -lambda[layout_.rows[i]] * scaling_.objective / scaling_.g[layout_.rows[i]];
}

// A root has a value on its bound but no slope. The point then stands for one a rounding error inside.
bool Model::evaluate_just_inside(Point& point) {
  const NlpData& data = nlp_.data();
  UserPoint inside = point.user;
  for (const int j : layout_.variables) {
    const double width = data.x_upper[j] - data.x_lower[j];
    const double nudge =
        std::min(2 * epsilon * std::max(std::min(1.0 / scaling_.x[j], width), std::abs(inside.x[j])), 0.5 * width);
    inside.x[j] += inside.x[j] == data.x_lower[j] ? nudge : inside.x[j] == data.x_upper[j] ? -nudge : 0.0;
  }
  if (inside.x == point.user.x || !inside.evaluate(nlp_, has_objective())) return false;
  point.user = std::move(inside);
  scale_values(point);
  return true;
}

// A change that is lost in the noise is taken from the slopes at both ends, by the trapezoidal rule. Long steps make
// those far more accurate, so a line search can go on where values alone would stop it.
void Model::smooth_out_noise(Point& point) {
  const PointRef from = anchor_;
  const double objective_noise = has_objective() ? scaling_.objective * nlp_.objective_noise() : 0.0;
  const auto row_noise = [&](int i) { return scaling_.g[layout_.rows[i]] * nlp_.row_noise(layout_.rows[i]); };
  const auto is_lost = [](double change, double noise) { return std::abs(change) < lost_change * noise; };
  bool has_lost_change = is_lost(point.f - from->f, objective_noise);
  for (int i = 0; i < rows(); ++i) has_lost_change |= is_lost(point.g[i] - from->g[i], row_noise(i));
  if (!has_lost_change || !differentiate(point)) return;

  const auto smooth = [&](double& value, double before, double change, double noise) {
    if (!is_lost(value - before, noise)) return;
    value = std::clamp(before + change, value - noise_reach * noise, value + noise_reach * noise);
  };
  double change = 0.0;
  for (int j = 0; j < variables(); ++j)
    change += 0.5 * (from->gradient[j] + point.gradient[j]) * (point.x[j] - from->x[j]);
  smooth(point.f, from->f, change, objective_noise);
  const CompressedRows& pattern = layout_.jacobian;
  for (int i = 0; i < rows(); ++i) {
    change = 0.0;
    for (int k = pattern.start[i]; k < pattern.start[i + 1]; ++k) {
      change +=
          0.5 * (from->jacobian[k] + point.jacobian[k]) * (point.x[pattern.column[k]] - from->x[pattern.column[k]]);
    }
    smooth(point.g[i], from->g[i], change, row_noise(i));
  }
}

PointRef Model::spare_point() {
  for (const PointRef& point : pool_) {
    if (point.use_count() == 1) return point;
  }
  PointRef point = std::make_shared<Point>(nlp_.data());
  point->x.resize(variables());
  point->gradient.resize(variables());
  point->g.resize(rows());
  point->jacobian.resize(layout_.jacobian.entries());
  pool_.push_back(point);
  return point;
}

void Model::remember(const PointRef& point) {
  if (point != latest_[0]) latest_[1] = std::exchange(latest_[0], point);
}

void Model::scale_values(Point& point) const {
  point.f = has_objective() ? nlp_.data().sense * scaling_.objective * point.user.f : 0.0;
  for (int i = 0; i < rows(); ++i) point.g[i] = scaling_.g[layout_.rows[i]] * point.user.g[layout_.rows[i]];
}

void Model::scale_slopes(Point& point) const {
  const double factor = has_objective() ? nlp_.data().sense * scaling_.objective : 0.0;
  for (int j = 0; j < variables(); ++j) {
    point.gradient[j] = factor * x_unit_[j] * point.user.gradient[layout_.variables[j]];
  }
  gather_triplets(point.user.jacobian, layout_.jacobian_slot, point.jacobian);
  const CompressedRows& pattern = layout_.jacobian;
  for (int i = 0; i < rows(); ++i) {
    const double row_factor = scaling_.g[layout_.rows[i]];
    if (row_factor == 1.0 && !scales_variables_) continue;
    for (int k = pattern.start[i]; k < pattern.start[i + 1]; ++k) {
      point.jacobian[k] *= row_factor * x_unit_[pattern.column[k]];
    }
  }
}

}  // namespace slcl
