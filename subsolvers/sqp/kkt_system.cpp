#include "sqp/kkt_system.hpp"

#include <algorithm>

namespace slcl::sqp {

void KktSystem::pose(const first_order::StandardForm& form, const Hessian& hessian, ConstVector departure_jacobian) {
  form_ = &form;
  hessian_ = &hessian;
  departure_jacobian_ = departure_jacobian;
  const bool coupled = form.problem().rho > 0.0 && max_norm(departure_jacobian) > 0.0;
  size_ = form.size() + (coupled ? form.elastics() : 0);
  if (coupled) transposer_.transpose(form.problem(), form.elastics(), departure_jacobian, departure_columns_);
  gradient_scale_ = 1.0 / hessian.largest_explicit_entry();
  free_part_.resize(form.variables());
}

template <typename Visitor>
void KktSystem::visit_step_column(int k, Visitor visit) const {
  const int first_v = form_->size();
  const double rho = form_->problem().rho;
  if (k >= first_v) {
    form_->visit_row(k - first_v, departure_jacobian_, visit);
    visit(form_->elastic(k - first_v), -1.0);
    visit(k, -1.0 / rho);
    return;
  }
  for (const auto& [row, a] : form_->column(k)) visit(form_->slack(row), a);
  if (k < form_->variables()) {
    hessian_->visit_column(k, visit);
    if (!is_coupled()) return;
    for (const auto& [row, g] : departure_columns_[k]) visit(first_v + row, g);
  } else if (form_->is_elastic(k)) {
    is_coupled() ? visit(k + form_->elastics(), -1.0) : visit(k, rho);
  }
}

template <typename Visitor>
void KktSystem::visit_multiplier_column(int k, Visitor visit) const {
  if (k < form_->variables() || form_->is_elastic(k)) return visit(k, -1.0);
  const int row = k - form_->variables();
  form_->visit_row(row, form_->problem().row_entries, [&](int j, double a) { visit(j, -a); });
  if (row < form_->elastics()) visit(form_->elastic(row), -1.0);
}

// Pivoting compares B with A and G, so the equations of x and e are brought to a size that does not depend on f's.
double KktSystem::equation_scale(int k) const {
  return k < form_->variables() || (form_->is_elastic(k) && k < form_->size()) ? gradient_scale_ : 1.0;
}

bool KktSystem::factor(const std::vector<bool>& is_active) {
  factored_active_ = is_active;
  eta_file_.clear();
  matrix_.clear();
  const auto add = [&](int row, double value) { matrix_.add(row, equation_scale(row) * value); };
  for (int k = 0; k < size_; ++k) {
    k < form_->size() && is_active[k] ? visit_multiplier_column(k, add) : visit_step_column(k, add);
    matrix_.close_column();
  }
  return lu_.factor(matrix_, size_, {}, form_->problem().supervisor) == size_ && factor_terms();
}

bool KktSystem::factor_terms() {
  const UnrolledBfgs& low_rank = hessian_->low_rank_part();
  const int count = low_rank.terms();
  term_weights_.resize(count);
  if (count == 0) return true;
  if (std::ssize(solved_terms_) < count) solved_terms_.resize(count);
  matrix_.clear();
  for (int t = 0; t < count; ++t) {
    std::vector<double>& solved = solved_terms_[t];
    solved.assign(low_rank.z(t).begin(), low_rank.z(t).end());
    solved.resize(size_);
    solve_explicit(solved);
    for (int i = 0; i < count; ++i)
      matrix_.add(i, dot(low_rank.z(i), free_part_) + (i == t ? UnrolledBfgs::sign(t) : 0.0));
    matrix_.close_column();
  }
  return capacitance_.factor(matrix_, count, {.threshold = 1.0}) == count;
}

// Also leaves the solution's part in px in free_part_.
void KktSystem::solve_explicit(Vector v) {
  scale(gradient_scale_, v.first(form_->variables()));
  scale(gradient_scale_, v.subspan(form_->elastic(0), form_->elastics()));
  lu_.solve(v);
  for (int j = 0; j < form_->variables(); ++j) free_part_[j] = factored_active_[j] ? 0.0 : v[j];
}

void KktSystem::solve(Vector v) {
  solve_explicit(v);
  if (const UnrolledBfgs& low_rank = hessian_->low_rank_part(); low_rank.terms() > 0) {
    for (int t = 0; t < low_rank.terms(); ++t) term_weights_[t] = dot(low_rank.z(t), free_part_);
    capacitance_.solve(term_weights_);
    for (int t = 0; t < low_rank.terms(); ++t) add_scaled(-term_weights_[t], solved_terms_[t], v);
  }
  eta_file_.apply(v);
}

void KktSystem::solve_column(int k, bool of_multiplier, Vector solved) {
  std::ranges::fill(solved, 0.0);
  const auto add = [&](int row, double value) { solved[row] += value; };
  of_multiplier ? visit_multiplier_column(k, add) : visit_step_column(k, add);
  if (!of_multiplier && k < form_->variables()) {
    const UnrolledBfgs& low_rank = hessian_->low_rank_part();
    for (int t = 0; t < low_rank.terms(); ++t)
      add_scaled(UnrolledBfgs::sign(t) * low_rank.z(t)[k], low_rank.z(t), solved);
  }
  solve(solved);
}

bool KktSystem::exchange(int k, ConstVector solved, const std::vector<bool>& is_active) {
  const int entries = lu_.entries() + size_ * hessian_->low_rank_part().terms();
  return eta_file_.replace(k, solved, entries) || factor(is_active);
}

void KktSystem::add_product(ConstVector p, ConstVector z, Vector sum) {
  for (int k = 0; k < size_; ++k) {
    if (p[k] != 0.0) visit_step_column(k, [&](int row, double value) { sum[row] += value * p[k]; });
  }
  for (int k = 0; k < form_->size(); ++k) {
    if (z[k] != 0.0) visit_multiplier_column(k, [&](int row, double value) { sum[row] += value * z[k]; });
  }
  hessian_->low_rank_part().add_product(p, sum);
}

double KktSystem::curvature(ConstVector p) {
  hessian_->multiply(form_->x_of(p), free_part_);
  const double rho = form_->problem().rho;
  const ConstVector last = p.last(form_->elastics());  // Either v or pe.
  return dot(free_part_, p) + (is_coupled() ? 1.0 / rho : rho) * dot(last, last);
}

}  // namespace slcl::sqp
