// The callbacks and arrays of the C interface as a TNLP.
#pragma once

#include <algorithm>
#include <vector>

#include "IpStdCInterface.h"
#include "IpTNLP.hpp"

namespace slcl::ipopt {

/// C callbacks take non-const pointers, but must not write to their inputs.
struct CProblem final : Ipopt::TNLP {
  /// The arguments of IpoptSolve().
  struct Call {
    double* x = nullptr;
    double* g = nullptr;
    double* objective = nullptr;
    double* lambda = nullptr;
    double* z_lower = nullptr;
    double* z_upper = nullptr;
    UserDataPtr data = nullptr;
  };

  std::vector<double> x_lower, x_upper, g_lower, g_upper;
  int jacobian_entries = 0;
  int hessian_entries = 0;
  IndexStyleEnum style = C_STYLE;
  Eval_F_CB objective = nullptr;
  Eval_G_CB constraints = nullptr;
  Eval_Grad_F_CB gradient = nullptr;
  Eval_Jac_G_CB jacobian = nullptr;
  Eval_H_CB hessian = nullptr;
  Intermediate_CB observer = nullptr;
  double objective_factor = 1.0;
  std::vector<double> x_factors, g_factors;
  Call call;
  const Ipopt::IpoptData* current = nullptr;  ///< While the observer runs.

  bool get_nlp_info(int& n, int& m, int& nnz_jac_g, int& nnz_h_lag, IndexStyleEnum& index_style) override {
    n = static_cast<int>(x_lower.size());
    m = static_cast<int>(g_lower.size());
    nnz_jac_g = jacobian_entries;
    nnz_h_lag = hessian_entries;
    index_style = style;
    return true;
  }

  bool get_bounds_info(int /*n*/, double* x_l, double* x_u, int /*m*/, double* g_l, double* g_u) override {
    std::ranges::copy(x_lower, x_l);
    std::ranges::copy(x_upper, x_u);
    std::ranges::copy(g_lower, g_l);
    std::ranges::copy(g_upper, g_u);
    return true;
  }

  bool get_starting_point(int n, bool /*init_x*/, double* x, bool init_z, double* z_L, double* z_U, int m,
                          bool init_lambda, double* lambda) override {
    copy(call.x, n, x);
    copy(call.z_lower, init_z ? n : 0, z_L);
    copy(call.z_upper, init_z ? n : 0, z_U);
    copy(call.lambda, init_lambda ? m : 0, lambda);
    return true;
  }

  bool get_scaling_parameters(double& obj_scaling, bool& use_x_scaling, int /*n*/, double* x_scaling,
                              bool& use_g_scaling, int /*m*/, double* g_scaling) override {
    obj_scaling = objective_factor;
    use_x_scaling = !x_factors.empty();
    use_g_scaling = !g_factors.empty();
    std::ranges::copy(x_factors, x_scaling);
    std::ranges::copy(g_factors, g_scaling);
    return true;
  }

  bool eval_f(int n, const double* x, bool new_x, double& obj_value) override {
    return objective(n, input(x), new_x, &obj_value, call.data);
  }

  bool eval_grad_f(int n, const double* x, bool new_x, double* grad_f) override {
    return gradient(n, input(x), new_x, grad_f, call.data);
  }

  bool eval_g(int n, const double* x, bool new_x, int m, double* g) override {
    return constraints(n, input(x), new_x, m, g, call.data);
  }

  bool eval_jac_g(int n, const double* x, bool new_x, int m, int entries, int* rows, int* columns,
                  double* values) override {
    return jacobian(n, input(x), new_x, m, entries, rows, columns, values, call.data);
  }

  bool eval_h(int n, const double* x, bool new_x, double obj_factor, int m, const double* lambda, bool new_lambda,
              int entries, int* rows, int* columns, double* values) override {
    return hessian != nullptr && hessian(n, input(x), new_x, obj_factor, m, input(lambda), new_lambda, entries, rows,
                                         columns, values, call.data);
  }

  bool intermediate_callback(Ipopt::AlgorithmMode mode, int iter, double obj_value, double inf_pr, double inf_du,
                             double mu, double d_norm, double regularization_size, double alpha_du, double alpha_pr,
                             int ls_trials, const Ipopt::IpoptData* ip_data,
                             Ipopt::IpoptCalculatedQuantities* /*ip_cq*/) override {
    if (observer == nullptr) return true;
    current = ip_data;
    const bool goes_on = observer(mode, iter, obj_value, inf_pr, inf_du, mu, d_norm, regularization_size, alpha_du,
                                  alpha_pr, ls_trials, call.data);
    current = nullptr;
    return goes_on;
  }

  void finalize_solution(Ipopt::SolverReturn /*status*/, int n, const double* x, const double* z_L, const double* z_U,
                         int m, const double* g, const double* lambda, double obj_value,
                         const Ipopt::IpoptData* /*ip_data*/, Ipopt::IpoptCalculatedQuantities* /*ip_cq*/) override {
    copy(x, n, call.x);
    copy(z_L, n, call.z_lower);
    copy(z_U, n, call.z_upper);
    copy(g, m, call.g);
    copy(lambda, m, call.lambda);
    copy(&obj_value, 1, call.objective);
  }

 private:
  static double* input(const double* values) { return const_cast<double*>(values); }

  static void copy(const double* from, int count, double* to) {
    if (from != nullptr && to != nullptr) std::copy_n(from, count, to);
  }
};

}  // namespace slcl::ipopt
