#pragma once

#include <functional>
#include <vector>

#include "IpTNLP.hpp"

/// As an Ipopt user would write it: minimize sense * (a + 2 b + c) subject to a^2 + b^2 <= 5, with c >= 1.
/// Whatever the sense, the solution of interest is (-1, -2, 1), where lambda = sense / 2 and z_L[2] = sense.
class Disc : public Ipopt::TNLP {
 public:
  using Index = Ipopt::Index;
  using Number = Ipopt::Number;
  using Observer = std::function<bool(Index iteration, const Ipopt::IpoptData*, Ipopt::IpoptCalculatedQuantities*)>;

  double sense = 1.0;
  double radius_squared = 5.0;
  double no_bound = 2e19;
  double objective_scale = 1.0;
  bool has_hessian = true;
  IndexStyleEnum style = C_STYLE;
  std::function<bool()> on_objective = [] { return true; };
  Observer observer;

  std::vector<double> x{1.0, 0.5, 3.0}, z_lower{0, 0, 0}, z_upper{0, 0, 0}, lambda{0};
  Ipopt::SolverReturn outcome = Ipopt::UNASSIGNED;
  int derivative_calls = 0;
  int hessian_calls = 0;

  bool get_nlp_info(Index& n, Index& m, Index& nnz_jac_g, Index& nnz_h_lag, IndexStyleEnum& index_style) override {
    n = 3;
    m = 1;
    nnz_jac_g = nnz_h_lag = 2;
    index_style = style;
    return true;
  }

  bool get_bounds_info(Index, Number* x_l, Number* x_u, Index, Number* g_l, Number* g_u) override {
    x_l[0] = x_l[1] = g_l[0] = -no_bound;
    x_u[0] = x_u[1] = x_u[2] = no_bound;
    x_l[2] = 1.0;
    g_u[0] = radius_squared;
    return true;
  }

  bool get_starting_point(Index, bool, Number* start, bool init_z, Number* z_L, Number* z_U, Index, bool init_lambda,
                          Number* y) override {
    std::copy(x.begin(), x.end(), start);
    if (init_z) std::copy(z_lower.begin(), z_lower.end(), z_L);
    if (init_z) std::copy(z_upper.begin(), z_upper.end(), z_U);
    if (init_lambda) y[0] = lambda[0];
    return true;
  }

  bool get_scaling_parameters(Number& obj_scaling, bool& use_x, Index, Number* x_scaling, bool& use_g, Index,
                              Number* g_scaling) override {
    obj_scaling = objective_scale;
    use_x = use_g = true;
    x_scaling[0] = x_scaling[1] = x_scaling[2] = 2.0;
    g_scaling[0] = 4.0;
    return true;
  }

  // The evaluations use the point that they last were told is new, so a wrong new_x gives a wrong answer.
  bool eval_f(Index, const Number* at, bool new_x, Number& f) override {
    const Number* p = point(at, new_x);
    f = sense * (p[0] + 2 * p[1] + p[2]);
    return on_objective();
  }

  bool eval_grad_f(Index, const Number* at, bool new_x, Number* gradient) override {
    ++derivative_calls;
    point(at, new_x);
    gradient[0] = gradient[2] = sense;
    gradient[1] = 2 * sense;
    return true;
  }

  bool eval_g(Index, const Number* at, bool new_x, Index, Number* g) override {
    const Number* p = point(at, new_x);
    g[0] = p[0] * p[0] + p[1] * p[1];
    return true;
  }

  bool eval_jac_g(Index, const Number* at, bool new_x, Index, Index, Index* rows, Index* columns,
                  Number* values) override {
    for (Index k = 0; k < 2; ++k) {
      if (values == nullptr) rows[k] = style, columns[k] = k + style;
      if (values != nullptr) values[k] = 2 * point(at, new_x)[k], ++derivative_calls;
    }
    return true;
  }

  bool eval_h(Index, const Number* at, bool new_x, Number, Index, const Number* y, bool, Index, Index* rows,
              Index* columns, Number* values) override {
    ++hessian_calls;
    for (Index k = 0; k < 2; ++k) {
      if (values == nullptr) rows[k] = columns[k] = k + style;
      if (values != nullptr) point(at, new_x), values[k] = 2 * y[0];
    }
    return has_hessian;
  }

  bool intermediate_callback(Ipopt::AlgorithmMode, Index iteration, Number, Number, Number, Number, Number, Number,
                             Number, Number, Index, const Ipopt::IpoptData* data,
                             Ipopt::IpoptCalculatedQuantities* quantities) override {
    return !observer || observer(iteration, data, quantities);
  }

  void finalize_solution(Ipopt::SolverReturn status, Index n, const Number* at, const Number* z_L, const Number* z_U,
                         Index, const Number*, const Number* y, Number, const Ipopt::IpoptData*,
                         Ipopt::IpoptCalculatedQuantities*) override {
    outcome = status;
    x.assign(at, at + n);
    z_lower.assign(z_L, z_L + n);
    z_upper.assign(z_U, z_U + n);
    lambda[0] = y[0];
  }

 private:
  const Number* point(const Number* at, bool new_x) {
    if (new_x) point_.assign(at, at + 3);
    return point_.data();
  }

  std::vector<double> point_;
};
