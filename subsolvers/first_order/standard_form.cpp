#include "first_order/standard_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace slcl::first_order {

void Transposer::transpose(const Subproblem& problem, int rows, ConstVector entries, SparseColumns& columns) {
  if (start_.empty()) {
    const Pattern& pattern = problem.row_pattern;
    const int count = rows == 0 ? 0 : pattern.start[rows];
    start_.resize(problem.variables() + 1);
    for (const int column : pattern.column.first(count)) ++start_[column];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    row_.resize(count);
    position_.resize(count);
    for (int row = rows - 1; row >= 0; --row) {
      for (int at = pattern.start[row]; at < pattern.start[row + 1]; ++at) {
        const int slot = --start_[pattern.column[at]];
        row_[slot] = row;
        position_[slot] = at;
      }
    }
  }
  columns.clear();
  for (int j = 0; j < problem.variables(); ++j) {
    for (int slot = start_[j]; slot < start_[j + 1]; ++slot) columns.add(row_[slot], entries[position_[slot]]);
    columns.close_column();
  }
}

void StandardForm::pose(const Subproblem& problem) {
  problem_ = &problem;
  variables_ = problem.variables();
  rows_ = problem.rows();
  residual_.resize(rows_);

  const double elastic_reach = std::isinf(problem.sigma) ? 0.0 : infinity;
  lower_.assign(size(), -elastic_reach);
  upper_.assign(size(), elastic_reach);
  std::ranges::copy(problem.row_lower, std::ranges::copy(problem.x_lower, lower_.begin()).out);
  std::ranges::copy(problem.row_upper, std::ranges::copy(problem.x_upper, upper_.begin()).out);

  transposer_.transpose(problem, rows_, problem.row_entries, columns_);
  for (int k = variables_; k < size(); ++k) {
    columns_.add(k - (is_elastic(k) ? elastic(0) : slack(0)), is_elastic(k) ? 1.0 : -1.0);
    columns_.close_column();
  }
}

void StandardForm::drop_elastic_rows() {
  for (int i = 0; i < elastics(); ++i) {
    set_bounds(slack(i), -infinity, infinity);
    set_bounds(elastic(i), 0.0, 0.0);
  }
}

void StandardForm::set_bounds(int k, double lower, double upper) {
  lower_[k] = lower;
  upper_[k] = upper;
}

void StandardForm::start_at(ConstVector x, std::vector<double>& w) const {
  w.assign(size(), 0.0);
  std::ranges::copy(x, w.begin());
  row_values(*problem_, x, Vector(w).subspan(variables_, rows_));
  clip(Vector(w).first(elastic(0)));
}

void StandardForm::clip(Vector w) const {
  for (std::size_t k = 0; k < w.size(); ++k) w[k] = std::clamp(w[k], lower_[k], upper_[k]);
}

void StandardForm::residual(ConstVector w, Vector residual) const {
  row_values(*problem_, x_of(w), residual);
  add_scaled(-1.0, slacks_of(w), residual);
  add_scaled(1.0, elastics_of(w), residual);
}

bool StandardForm::rows_hold(ConstVector w, double share) {
  residual(w, residual_);
  for (int i = 0; i < rows_; ++i) {
    const double excess = std::abs(residual_[i]) - share * problem_->feasibility_tolerance;
    if (excess <= 0.0) continue;
    double terms = std::abs(w[slack(i)]) + std::abs(problem_->row_at_origin[i]);
    visit_row(i, problem_->row_entries,
              [&](int j, double a) { terms += std::abs(a) * (std::abs(w[j]) + std::abs(problem_->origin[j])); });
    if (!(excess <= 100.0 * epsilon * terms)) return false;
  }
  return true;
}

void StandardForm::move(ConstVector from, double step, ConstVector direction, Vector to) const {
  for (int k = 0; k < size(); ++k) {
    const double change = step * direction[k];
    const double rounding = 4.0 * epsilon * std::abs(change);
    const double value = from[k] + change;
    to[k] = value <= lower_[k] + rounding ? lower_[k] : value >= upper_[k] - rounding ? upper_[k] : value;
  }
}

void StandardForm::reduce(ConstVector gradient, ConstVector pi, Vector reduced) const {
  for (int k = 0; k < size(); ++k) reduced[k] = gradient[k] - dot(columns_[k], pi);
}

double StandardForm::optimality_error(ConstVector w, ConstVector reduced, double sigma) const {
  double error = 0.0;
  for (int k = 0; k < elastic(0); ++k) {
    const double room = reduced[k] > 0.0 ? w[k] - lower_[k] : upper_[k] - w[k];
    error = std::max(error, std::abs(reduced[k]) * std::min(room, 1.0));
  }
  for (int k = elastic(0); k < size() && std::isfinite(sigma); ++k) {
    const double slope = sigma + (w[k] > 0.0 ? reduced[k] : -reduced[k]);
    error = std::max({error, std::abs(reduced[k]) - sigma, slope * std::min(std::abs(w[k]), 1.0)});
  }
  return error;
}

void StandardForm::publish(ConstVector w, ConstVector pi, Iterate& iterate) const {
  std::ranges::copy(x_of(w), iterate.x.begin());
  std::ranges::copy(elastics_of(w), iterate.elastic.begin());
  std::ranges::copy(pi, iterate.multipliers.begin());
  for (int i = 0; i < rows_; ++i) {
    iterate.slack[i] = std::clamp(w[slack(i)], problem_->row_lower[i], problem_->row_upper[i]);
  }
}

}  // namespace slcl::first_order
