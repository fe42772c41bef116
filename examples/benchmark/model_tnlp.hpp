#pragma once

#include <algorithm>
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

  explicit ModelTnlp(const Model& model)
      : x(model.start), z_lower(x.size()), z_upper(x.size()), lambda(model.rows()), model_(model) {}

  bool get_nlp_info(int& n, int& m, int& nnz_jac_g, int& nnz_h_lag, IndexStyleEnum& index_style) override {
    n = model_.variables();
    m = model_.rows();
    nnz_jac_g = static_cast<int>(model_.jacobian_structure().rows.size());
    nnz_h_lag = static_cast<int>(model_.hessian_structure().rows.size());
    index_style = C_STYLE;
    return true;
  }

  bool get_bounds_info(int /*n*/, double* x_l, double* x_u, int /*m*/, double* g_l, double* g_u) override {
    std::ranges::copy(model_.x_lower, x_l);
    std::ranges::copy(model_.x_upper, x_u);
    std::ranges::copy(model_.g_lower, g_l);
    std::ranges::copy(model_.g_upper, g_u);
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

  bool eval_f(int /*n*/, const double* at, bool /*new_x*/, double& f) override {
    f = model_.objective_value(at);
    return true;
  }

  bool eval_grad_f(int /*n*/, const double* at, bool /*new_x*/, double* gradient) override {
    model_.gradient(at, gradient);
    return true;
  }

  bool eval_g(int /*n*/, const double* at, bool /*new_x*/, int /*m*/, double* g) override {
    model_.row_values(at, g);
    return true;
  }

  bool eval_jac_g(int /*n*/, const double* at, bool /*new_x*/, int /*m*/, int /*entries*/, int* rows, int* columns,
                  double* values) override {
    values == nullptr ? copy(model_.jacobian_structure(), rows, columns) : model_.jacobian(at, values);
    return true;
  }

  bool eval_h(int /*n*/, const double* at, bool /*new_x*/, double obj_factor, int /*m*/, const double* weights,
              bool /*new_lambda*/, int /*entries*/, int* rows, int* columns, double* values) override {
    values == nullptr ? copy(model_.hessian_structure(), rows, columns)
                      : model_.hessian(at, obj_factor, weights, values);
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
  static void copy(const Structure& structure, int* rows, int* columns) {
    std::ranges::copy(structure.rows, rows);
    std::ranges::copy(structure.columns, columns);
  }

  const Model& model_;
};

}  // namespace examples
