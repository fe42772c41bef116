#include "nl_model.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

// Last, for its macros.
#include "asl.hpp"

namespace slcl::ampl {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The library's signatures lack const, but it does not write to its inputs.
double* input(ConstVector values) { return const_cast<double*>(values.data()); }

bool is_finite(ConstVector values) {
  double zero = 0.0;
#pragma omp simd reduction(+ : zero)
  for (std::size_t k = 0; k < values.size(); ++k) zero += 0.0 * values[k];
  return zero == 0.0;
}

/// Null unless the file gives the suffix.
const double* suffix_values(ASL* asl, const char* name, int kind) {
  const SufDesc* suffix = suf_get(name, kind);
  return (suffix->kind & ASL_Sufkind_input) != 0 ? suffix->u.r : nullptr;
}

void copy_scaled(const double* values, double factor, Vector target) {
  if (values != nullptr)
    std::transform(values, values + target.size(), target.begin(), [=](double v) { return factor * v; });
}

std::string name_from(std::optional<std::vector<std::string>>& names, const std::string& path, char letter, int index) {
  if (!names) {
    names.emplace();
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
      if (line.ends_with('\r')) line.pop_back();
      names->push_back(line);
    }
  }
  const bool is_named = index < std::ssize(*names) && !(*names)[index].empty();
  return is_named ? (*names)[index] : letter + ('[' + std::to_string(index) + ']');
}

}  // namespace

NlModel::NlModel(const std::string& path, bool with_hessian, bool may_compile) : stub_(stub_of(path)) {
  NlFile file = read_nl_file(path);
  model_ = std::move(file.library);
  ASL* asl = library();
  int position = 0;  // Row by row, the order in which the entries are computed and used.
  for (int i = 0; i < n_con; ++i) {
    for (cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) entry->goff = position++;
  }
  objective_weights_.resize(n_obj);
  if (may_compile) compile(file.expressions, with_hessian);
  if (!with_hessian) return;
  hessian_entries_ = compiled_ ? compiled_->hessian_entries() : static_cast<int>(sphsetup(-1, n_obj > 0, n_con > 0, 1));
}

void NlModel::compile(const NlExpressions& expressions, bool with_hessian) {
  const ASL* asl = library();
  std::optional<Terms> terms = split_into_terms(expressions, n_var);
  if (!terms) return;
  std::vector<int> rows(nzc);
  std::vector<int> columns(nzc);
  get_jacobian_structure(rows, columns);
  compiled_ = CompiledModel::compile(std::move(*terms), n_var, rows, columns, with_hessian);
}

std::vector<std::string> NlModel::warnings() const {
  const ASL* asl = library();
  std::vector<std::string> warnings;
  if (const int integers = nbv + niv + nlvbi + nlvci + nlvoi; integers > 0) {
    warnings.push_back("the model has " + std::to_string(integers) + " integer variable(s), relaxed to continuous");
  }
  if (n_obj > 1) warnings.push_back("the model has " + std::to_string(n_obj) + " objectives; the first is used");
  return warnings;
}

bool NlModel::is_maximization() const {
  const ASL* asl = library();
  return n_obj > 0 && objtype[0] != 0;
}

NlpInfo NlModel::get_nlp_info() {
  const ASL* asl = library();
  has_f_ = has_g_ = false;
  return {.variables = n_var,
          .constraints = n_con,
          .jacobian_entries = nzc,
          .hessian_entries = hessian_entries_,
          .sense = is_maximization() ? Sense::maximize : Sense::minimize};
}

void NlModel::get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) {
  const ASL* asl = library();
  std::copy_n(LUv, n_var, x_lower.begin());
  std::copy_n(Uvx, n_var, x_upper.begin());
  std::copy_n(LUrhs, n_con, g_lower.begin());
  std::copy_n(Urhsx, n_con, g_upper.begin());
}

void NlModel::get_starting_point(Vector x) {
  const ASL* asl = library();
  copy_scaled(X0, 1.0, x);
}

void NlModel::get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) {
  ASL* asl = library();
  const double sense = is_maximization() ? -1.0 : 1.0;
  copy_scaled(suffix_values(asl, "ipopt_zL_in", ASL_Sufkind_var), sense, z_lower);
  copy_scaled(suffix_values(asl, "ipopt_zU_in", ASL_Sufkind_var), -sense, z_upper);
  copy_scaled(pi0, -sense, lambda);
}

void NlModel::get_jacobian_structure(std::span<int> rows, std::span<int> columns) {
  const ASL* asl = library();
  for (int i = 0; i < n_con; ++i) {
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
      rows[entry->goff] = i;
      columns[entry->goff] = entry->varno;
    }
  }
}

void NlModel::get_hessian_structure(std::span<int> rows, std::span<int> columns) {
  if (compiled_) return compiled_->hessian_structure(rows, columns);
  const ASL* asl = library();
  for (int j = 0; j < n_var; ++j) {  // The columns of the upper triangle are the rows of the lower.
    for (auto k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; ++k) {
      rows[k] = j;
      columns[k] = static_cast<int>(sputinfo->hrownos[k]);
    }
  }
}

void NlModel::get_constraints_linearity(std::span<Linearity> rows) {
  const ASL* asl = library();
  std::ranges::fill(rows.subspan(nlc + nlnc), Linearity::linear);
}

bool NlModel::get_scaling_parameters(double& objective, Vector x, Vector g) {
  const auto take = [&](int kind, Vector factors) {
    const double* given = suffix_values(library(), "scaling_factor", kind);
    copy_scaled(given, 1.0, factors);
    if (given != nullptr) std::ranges::replace(factors, 0.0, 1.0);  // Zero stands for "not set".
    return given != nullptr;
  };
  const bool has_objective_factor = take(ASL_Sufkind_obj, {&objective, 1});
  const bool has_variable_factors = take(ASL_Sufkind_var, x);
  return take(ASL_Sufkind_con, g) || has_variable_factors || has_objective_factor;
}

std::string NlModel::get_variable_name(int index) { return name_from(variable_names_, stub_ + ".col", 'x', index); }

std::string NlModel::get_constraint_name(int index) { return name_from(row_names_, stub_ + ".row", 'g', index); }

template <class Call>
bool NlModel::evaluate(bool new_x, Call call) {
  ASL* asl = library();
  if (new_x) has_f_ = has_g_ = false;
  if (guarded(asl, [&] { call(asl); })) return true;
  has_f_ = has_g_ = false;
  std::rewind(Stderr);  // Drops the complaint.
  xunknown();
  x0kind = ASL_first_x;  // Or the library would take its half-finished work at this x for a finished one.
  return false;
}

Eval NlModel::eval_f(ConstVector x, bool new_x, double& f) {
  if (compiled_ && std::isfinite(f = compiled_->objective(x))) return Eval::ok;
  has_f_ = evaluate(new_x, [&](ASL* asl) { f = n_obj > 0 ? objval(0, input(x), nullptr) : 0.0; });
  return has_f_ ? Eval::ok : Eval::undefined;
}

Eval NlModel::eval_g(ConstVector x, bool new_x, Vector g) {
  if (compiled_ && is_finite(compiled_->rows(x, g))) return Eval::ok;
  has_g_ = evaluate(new_x, [&](ASL* asl) { conval(input(x), g.data(), nullptr); });
  if (has_g_) return Eval::ok;
  const ASL* asl = library();
  if (co_index >= 0 && co_index < n_con && cv_index == 0) g[co_index] = not_a_number;  // Names the row.
  return Eval::undefined;
}

Eval NlModel::eval_grad_f(ConstVector x, bool new_x, Vector gradient) {
  if (compiled_ && is_finite(compiled_->gradient(x, gradient))) return Eval::ok;
  const auto call = [&](ASL* asl) {
    if (n_obj > 0) objgrd(0, input(x), gradient.data(), nullptr);
  };
  return evaluate(new_x, call) ? Eval::ok : Eval::undefined;
}

Eval NlModel::eval_jac_g(ConstVector x, bool new_x, Vector values) {
  if (compiled_ && is_finite(compiled_->jacobian(x, values))) return Eval::ok;
  if (evaluate(new_x, [&](ASL* asl) { jacval(input(x), values.data(), nullptr); })) return Eval::ok;
  const ASL* asl = library();
  if (co_index < 0 || co_index >= n_con || cv_index != 0) return Eval::undefined;
  for (const cgrad* entry = Cgrad[co_index]; entry != nullptr; entry = entry->next) {
    if (entry->varno < nlvc) values[entry->goff] = not_a_number;  // Names the row and its nonlinear variables.
  }
  return Eval::undefined;
}

Eval NlModel::eval_h(ConstVector x, bool new_x, double obj_factor, ConstVector lambda, Vector values) {
  if (compiled_) {
    compiled_->hessian(x, obj_factor, lambda, values);
    return Eval::ok;
  }
  // The library takes second derivatives where it last evaluated.
  double f = 0.0;
  if ((new_x || !has_f_) && eval_f(x, new_x, f) != Eval::ok) return Eval::undefined;
  if (!has_g_ && !lambda.empty()) {
    spare_rows_.resize(lambda.size());
    if (eval_g(x, false, spare_rows_) != Eval::ok) return Eval::undefined;
  }
  if (!objective_weights_.empty()) objective_weights_[0] = obj_factor;
  const auto call = [&](ASL* asl) {
    sphes(values.data(), -1, n_obj > 0 ? objective_weights_.data() : nullptr, n_con > 0 ? input(lambda) : nullptr);
  };
  return evaluate(false, call) ? Eval::ok : Eval::undefined;
}

}  // namespace slcl::ampl
