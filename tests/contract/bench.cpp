#include "contract/bench.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace slcl::testing {
namespace {

double dot(const Numbers& a, ConstVector b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

double complementarity(double multiplier, double value, double lower, double upper) {
  return std::abs(multiplier) * std::min(multiplier > 0.0 ? value - lower : upper - value, 1.0);
}

}  // namespace

Function quadratic(Matrix hessian, Numbers linear, double offset) {
  return [hessian = std::move(hessian), linear = std::move(linear), offset](const Numbers& x) {
    Expansion at{.value = offset, .gradient = linear, .hessian = hessian};
    for (std::size_t j = 0; j < x.size(); ++j) {
      at.gradient[j] += dot(hessian[j], x);
      at.value += 0.5 * (linear[j] + at.gradient[j]) * x[j];
    }
    return std::optional(at);
  };
}

Function distance_from(const Numbers& centre) {
  Matrix identity(centre.size(), Numbers(centre.size()));
  Numbers linear;
  for (std::size_t j = 0; j < centre.size(); ++j) {
    identity[j][j] = 1.0;
    linear.push_back(-centre[j]);
  }
  return quadratic(identity, linear, 0.5 * dot(centre, centre));
}

Bench::Bench(Model model, bool has_hessian) : model(std::move(model)), has_hessian_(has_hessian) {
  Model& own = this->model;
  const int n = static_cast<int>(own.start.size());
  own.lower.resize(n, -infinity);
  own.upper.resize(n, infinity);
  row_start_ = hessian_start_ = {0};
  for (Row& row : own.rows) {
    row.bend.resize(n);
    for (int j = 0; j < n; ++j) row_column_.push_back(j);
    row_start_.push_back(static_cast<int>(row_column_.size()));
    iterate.slack.push_back(std::clamp(dot(row.entries, own.start), row.lower, row.upper));
  }
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= i; ++j) hessian_column_.push_back(j);
    hessian_start_.push_back(static_cast<int>(hessian_column_.size()));
  }
  iterate.x = own.start;
  iterate.elastic.resize(own.y.size());
  iterate.multipliers.resize(own.rows.size());
}

Traits Bench::traits() const {
  Traits traits{.variables = static_cast<int>(model.start.size()),
                .rows = static_cast<int>(model.rows.size()),
                .nonlinear_rows = static_cast<int>(model.y.size()),
                .jacobian_entries = row_start_.back(),
                .hessian_entries = has_hessian_ ? hessian_start_.back() : 0,
                .has_hessian = has_hessian_};
  for (const Row& row : model.rows) traits.equalities += row.lower == row.upper ? 1 : 0;
  for (int j = 0; j < traits.variables; ++j) {
    traits.bounded_variables += std::isfinite(model.lower[j]) || std::isfinite(model.upper[j]) ? 1 : 0;
  }
  return traits;
}

const Subproblem& Bench::pose(Start start) {
  row_lower_ = row_upper_ = row_entries_ = row_at_origin_ = {};
  for (const Row& row : model.rows) {
    row_lower_.push_back(row.lower);
    row_upper_.push_back(row.upper);
    row_entries_.insert(row_entries_.end(), row.entries.begin(), row.entries.end());
    row_at_origin_.push_back(dot(row.entries, model.start));
  }
  problem_ = {.x_lower = model.lower,
              .x_upper = model.upper,
              .row_lower = row_lower_,
              .row_upper = row_upper_,
              .row_pattern = {row_start_, row_column_},
              .row_entries = row_entries_,
              .origin = model.start,
              .row_at_origin = row_at_origin_,
              .hessian_pattern = has_hessian_ ? Pattern{hessian_start_, hessian_column_} : Pattern{},
              .elastic_rows = static_cast<int>(model.y.size()),
              .y = model.y,
              .rho = model.rho,
              .sigma = model.sigma,
              .start = start,
              .tolerance = 1e-8,
              .feasibility_tolerance = 1e-9,
              .oracle = this,
              .supervisor = this};
  return problem_;
}

std::optional<Expansion> Bench::expand(ConstVector x) {
  const Numbers point(x.begin(), x.end());
  if (evaluated.empty() || evaluated.back() != point) evaluated.push_back(point);
  for (std::size_t j = 0; j < x.size(); ++j) left_bounds |= !(model.lower[j] <= x[j] && x[j] <= model.upper[j]);
  for (const Row& row : std::span(model.rows).subspan(model.y.size())) {
    worst_hard_row = std::max({worst_hard_row, row.lower - dot(row.entries, x), dot(row.entries, x) - row.upper});
  }
  return model.objective(point);
}

std::optional<Oracle::Values> Bench::values(ConstVector x) {
  const std::optional<Expansion> at = expand(x);
  if (!at) return std::nullopt;
  departure_.assign(model.y.size(), 0.0);
  for (std::size_t i = 0; i < model.y.size(); ++i) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      departure_[i] += 0.5 * model.rows[i].bend[j] * std::pow(x[j] - model.start[j], 2);
    }
  }
  return Values{.f = at->value, .departure = departure_};
}

std::optional<Oracle::Slopes> Bench::slopes(ConstVector x) {
  const std::optional<Expansion> at = expand(x);
  if (!at) return std::nullopt;
  gradient_ = at->gradient;
  departure_jacobian_.clear();
  for (const Row& row : std::span(model.rows).first(model.y.size())) {
    for (std::size_t j = 0; j < x.size(); ++j) departure_jacobian_.push_back(row.bend[j] * (x[j] - model.start[j]));
  }
  return Slopes{.gradient = gradient_, .departure_jacobian = departure_jacobian_};
}

std::optional<ConstVector> Bench::curvature(ConstVector x, ConstVector weights) {
  ++curvature_calls;
  const std::optional<Expansion> at = expand(x);
  if (!at) return std::nullopt;
  curvature_.clear();
  for (std::size_t j = 0; j < x.size(); ++j) {
    for (std::size_t k = 0; k <= j; ++k) curvature_.push_back(at->hessian[j][k]);
    for (std::size_t i = 0; i < model.y.size(); ++i) curvature_.back() -= weights[i] * model.rows[i].bend[j];
  }
  return curvature_;
}

bool Bench::should_stop(const Iterate& reached) { return stop_test && stop_test(reached); }

Verdict Bench::judge(const Trial& trial) {
  return expand(trial.x) ? verdict({trial.x.begin(), trial.x.end()}) : Verdict::shorten;
}

Numbers Bench::weights() {
  values(iterate.x);
  Numbers u = model.y;
  for (std::size_t i = 0; i < u.size(); ++i) u[i] -= model.rho * (departure_[i] - iterate.elastic[i]);
  return u;
}

double Bench::row_error() const {
  double error = 0.0;
  for (std::size_t i = 0; i < model.rows.size(); ++i) {
    const Row& row = model.rows[i];
    const double value = dot(row.entries, iterate.x) + (i < model.y.size() ? iterate.elastic[i] : 0.0);
    error = std::max({error, std::abs(value - iterate.slack[i]), row.lower - value, value - row.upper});
  }
  return error;
}

double Bench::optimality_error() {
  const Numbers u = weights();
  if (!slopes(iterate.x)) return infinity;
  const std::size_t n = iterate.x.size();
  Numbers reduced = gradient_;
  double error = 0.0;
  for (std::size_t i = 0; i < model.rows.size(); ++i) {
    const Row& row = model.rows[i];
    const double pi = iterate.multipliers[i];
    error = std::max(error, complementarity(pi, iterate.slack[i], row.lower, row.upper));
    for (std::size_t j = 0; j < n; ++j) reduced[j] -= row.entries[j] * pi;
    if (i >= u.size()) continue;
    for (std::size_t j = 0; j < n; ++j) reduced[j] -= departure_jacobian_[i * n + j] * u[i];
    if (std::isinf(model.sigma)) continue;
    const double e = iterate.elastic[i];
    const double gap = std::abs(pi - u[i] - std::copysign(model.sigma, e)) * std::min(std::abs(e), 1.0);
    error = std::max({error, std::abs(pi - u[i]) - model.sigma, gap});
  }
  for (std::size_t j = 0; j < n; ++j) {
    error = std::max(error, complementarity(reduced[j], iterate.x[j], model.lower[j], model.upper[j]));
  }
  return error;
}

}  // namespace slcl::testing
