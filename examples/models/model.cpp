#include "model.hpp"

#include <algorithm>
#include <numeric>

namespace examples {

int Model::add_variable(double initial, double lower, double upper) {
  start.push_back(initial);
  x_lower.push_back(lower);
  x_upper.push_back(upper);
  costs_.push_back(0.0);
  return variables() - 1;
}

int Model::add_row(double lower, double upper) {
  g_lower.push_back(lower);
  g_upper.push_back(upper);
  is_linear.push_back(true);
  return rows() - 1;
}

void Model::add_linear(int row, int variable, double coefficient) {
  if (row == objective) {
    costs_[variable] += coefficient;
  } else {
    jacobian_.add(row, variable);
    coefficients_.push_back(coefficient);
  }
}

void Model::finish() {
  Structure of_gradient;
  for (const auto& terms : objective_terms_) terms->add_structures(of_gradient, hessian_);
  for (const auto& terms : row_terms_) terms->add_structures(jacobian_, hessian_);
}

double Model::objective_value(const double* x) const {
  double sum = std::inner_product(costs_.begin(), costs_.end(), x, 0.0);
  for (const auto& terms : objective_terms_) terms->add_values(x, &sum);
  return sum;
}

void Model::row_values(const double* x, double* g) const {
  std::fill_n(g, rows(), 0.0);
  for (std::size_t k = 0; k < coefficients_.size(); ++k)
    g[jacobian_.rows[k]] += coefficients_[k] * x[jacobian_.columns[k]];
  for (const auto& terms : row_terms_) terms->add_values(x, g);
}

void Model::gradient(const double* x, double* gradient) const {
  std::ranges::copy(costs_, gradient);
  for (const auto& terms : objective_terms_) terms->add_gradient(x, gradient);
}

void Model::jacobian(const double* x, double* entries) const {
  entries = std::ranges::copy(coefficients_, entries).out;
  for (const auto& terms : row_terms_) terms->write_jacobian(x, entries);
}

void Model::hessian(const double* x, double objective_factor, const double* lambda, double* entries) const {
  for (const auto& terms : objective_terms_) terms->write_hessian(x, &objective_factor, entries);
  for (const auto& terms : row_terms_) terms->write_hessian(x, lambda, entries);
}

}  // namespace examples
