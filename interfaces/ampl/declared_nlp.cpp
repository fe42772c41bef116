#include "declared_nlp.hpp"

#include <algorithm>

namespace slcl::ampl {
namespace {

using Variable = Declarations::Variable;
using Row = Declarations::Row;

template <class Item, class Value>
void copy_field(const std::vector<Item>& items, Value Item::*field, std::span<Value> target) {
  std::ranges::transform(items, target.begin(), field);
}

void copy_sparsity(const Sparsity& sparsity, std::span<int> rows, std::span<int> columns) {
  std::ranges::copy(sparsity.rows, rows.begin());
  std::ranges::copy(sparsity.columns, columns.begin());
}

}  // namespace

bool Declarations::has_crossed_bounds() const {
  const auto is_crossed = [](const auto& item) { return item.lower > item.upper; };
  return std::ranges::any_of(variables, is_crossed) || std::ranges::any_of(rows, is_crossed);
}

std::vector<double> Declarations::start() const {
  std::vector<double> x;
  for (const Variable& at : variables) x.push_back(std::max(at.lower, std::min(at.start, at.upper)));
  return x;
}

NlpInfo DeclaredNlp::get_nlp_info() {
  return {.variables = declared_.variable_count(),
          .constraints = declared_.row_count(),
          .jacobian_entries = evaluator_->jacobian_sparsity().entries(),
          .hessian_entries = has_hessian_ ? evaluator_->hessian_sparsity().entries() : no_hessian,
          .sense = declared_.sense};
}

void DeclaredNlp::get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) {
  copy_field(declared_.variables, &Variable::lower, x_lower);
  copy_field(declared_.variables, &Variable::upper, x_upper);
  copy_field(declared_.rows, &Row::lower, g_lower);
  copy_field(declared_.rows, &Row::upper, g_upper);
}

void DeclaredNlp::get_starting_point(Vector x) { copy_field(declared_.variables, &Variable::start, x); }

void DeclaredNlp::get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) {
  copy_field(declared_.variables, &Variable::z_lower, z_lower);
  copy_field(declared_.variables, &Variable::z_upper, z_upper);
  copy_field(declared_.rows, &Row::lambda, lambda);
}

void DeclaredNlp::get_jacobian_structure(std::span<int> rows, std::span<int> columns) {
  copy_sparsity(evaluator_->jacobian_sparsity(), rows, columns);
}

void DeclaredNlp::get_hessian_structure(std::span<int> rows, std::span<int> columns) {
  copy_sparsity(evaluator_->hessian_sparsity(), rows, columns);
}

void DeclaredNlp::get_constraints_linearity(std::span<Linearity> rows) {
  copy_field(declared_.rows, &Row::linearity, rows);
}

bool DeclaredNlp::get_scaling_parameters(double& objective, Vector x, Vector g) {
  objective = declared_.objective_scale;
  copy_field(declared_.variables, &Variable::scale, x);
  copy_field(declared_.rows, &Row::scale, g);
  return declared_.has_scaling;
}

}  // namespace slcl::ampl
