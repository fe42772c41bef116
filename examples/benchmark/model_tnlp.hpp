#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "IpTNLP.hpp"
#include "models/model.hpp"

namespace examples {

/// A Model for Ipopt or for slcl's Ipopt layer. Like most TNLPs, it does not say which rows are linear.
class ModelTnlp final : public Ipopt::TNLP {
 public:
  /// The start, and after a solve the solution.
  std::vector<double> x, z_lower, z_upper, lambda;
  double objective_value = 0.0;

  explicit ModelTnlp(Model& model)
      : x(model.start), z_lower(x.size()), z_upper(x.size()), lambda(model.info.constraints), model_(model) {}

  bool get_nlp_info(int& n, int& m, int& nnz_jac_g, int& nnz_h_lag, IndexStyleEnum& index_style) override {
    n = model_.info.variables;
    m = model_.info.constraints;
    nnz_jac_g = model_.info.jacobian_entries;
    nnz_h_lag = model_.info.hessian_entries;
    index_style = C_STYLE;
    return true;
  }

  bool get_bounds_info(int n, double* x_l, double* x_u, int m, double* g_l, double* g_u) override {
    model_.get_bounds_info(span(x_l, n), span(x_u, n), span(g_l, m), span(g_u, m));
    return true;
  }

  bool get_starting_point(int /*n*/, bool init_x, double* x_start, bool init_z, double* z_L, double* z_U, int /*m*/,
                          bool init_lambda, double* lambda_start) override {
    if (init_x) std::ranges::copy(x, x_start);
    if (init_z) std::ranges::copy(z_lower, z_L);
    if (init_z) std::ranges::copy(z_upper, z_U);
    if (init_lambda) std::ranges::copy(lambda, lambda_start);
    return true;
  }

  bool eval_f(int n, const double* at, bool new_x, double& f) override {
    return model_.eval_f(span(at, n), new_x, f) == slcl::Eval::ok;
  }

  bool eval_grad_f(int n, const double* at, bool new_x, double* gradient) override {
    return model_.eval_grad_f(span(at, n), new_x, span(gradient, n)) == slcl::Eval::ok;
  }

  bool eval_g(int n, const double* at, bool new_x, int m, double* g) override {
    return model_.eval_g(span(at, n), new_x, span(g, m)) == slcl::Eval::ok;
  }

  bool eval_jac_g(int n, const double* at, bool new_x, int /*m*/, int entries, int* rows, int* columns,
                  double* values) override {
    if (values != nullptr) return model_.eval_jac_g(span(at, n), new_x, span(values, entries)) == slcl::Eval::ok;
    model_.get_jacobian_structure(span(rows, entries), span(columns, entries));
    return true;
  }

  bool eval_h(int n, const double* at, bool new_x, double obj_factor, int m, const double* weights, bool /*new_lambda*/,
              int entries, int* rows, int* columns, double* values) override {
    if (values != nullptr) {
      return model_.eval_h(span(at, n), new_x, obj_factor, span(weights, m), span(values, entries)) == slcl::Eval::ok;
    }
    model_.get_hessian_structure(span(rows, entries), span(columns, entries));
    return true;
  }

  void finalize_solution(Ipopt::SolverReturn /*status*/, int n, const double* solution, const double* z_L,
                         const double* z_U, int m, const double* /*g*/, const double* multipliers, double obj_value,
                         const Ipopt::IpoptData* /*ip_data*/, Ipopt::IpoptCalculatedQuantities* /*ip_cq*/) override {
    x.assign(solution, solution + n);
    z_lower.assign(z_L, z_L + n);
    z_upper.assign(z_U, z_U + n);
    lambda.assign(multipliers, multipliers + m);
    objective_value = obj_value;
  }

 private:
  template <class Item>
  static std::span<Item> span(Item* items, int count) {
    return {items, static_cast<std::size_t>(count)};
  }

  Model& model_;
};

}  // namespace examples
