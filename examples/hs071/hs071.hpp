// Hock and Schittkowski's problem 71, with exact first and second derivatives:
//
//   minimize    x0 x3 (x0 + x1 + x2) + x2
//   subject to  x0 x1 x2 x3 >= 25,   x0^2 + x1^2 + x2^2 + x3^2 = 40,   1 <= x <= 5
#pragma once

#include <algorithm>
#include <initializer_list>

#include "slcl/nlp.hpp"

class Hs071 : public slcl::Nlp {
 public:
  using ConstVector = slcl::ConstVector;
  using Eval = slcl::Eval;
  using Vector = slcl::Vector;

  slcl::NlpInfo get_nlp_info() override {
    return {.variables = 4, .constraints = 2, .jacobian_entries = slcl::dense, .hessian_entries = slcl::dense};
  }

  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override {
    std::ranges::fill(x_lower, 1.0);
    std::ranges::fill(x_upper, 5.0);
    write(g_lower, {25.0, 40.0});
    write(g_upper, {slcl::infinity, 40.0});
  }

  void get_starting_point(Vector x) override { write(x, {1.0, 5.0, 5.0, 1.0}); }

  Eval eval_f(ConstVector x, bool /*new_x*/, double& f) override {
    f = x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
    return Eval::ok;
  }

  Eval eval_g(ConstVector x, bool /*new_x*/, Vector g) override {
    return write(g, {x[0] * x[1] * x[2] * x[3], x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3]});
  }

  Eval eval_grad_f(ConstVector x, bool /*new_x*/, Vector gradient) override {
    const double sum = x[0] + x[1] + x[2];
    return write(gradient, {x[3] * (x[0] + sum), x[0] * x[3], x[0] * x[3] + 1.0, x[0] * sum});
  }

  /// Row by row.
  Eval eval_jac_g(ConstVector x, bool /*new_x*/, Vector values) override {
    return write(values, {x[1] * x[2] * x[3], x[0] * x[2] * x[3], x[0] * x[1] * x[3], x[0] * x[1] * x[2],  //
                          2.0 * x[0], 2.0 * x[1], 2.0 * x[2], 2.0 * x[3]});
  }

  /// The lower triangle, row by row.
  Eval eval_h(ConstVector x, bool /*new_x*/, double obj_factor, ConstVector lambda, Vector values) override {
    const double s = obj_factor;
    const double p = lambda[0];
    const double diagonal = 2.0 * lambda[1];
    // clang-format off
    return write(values, {
        2.0 * s * x[3] + diagonal,
        s * x[3] + p * x[2] * x[3], diagonal,
        s * x[3] + p * x[1] * x[3], p * x[0] * x[3], diagonal,
        s * (2.0 * x[0] + x[1] + x[2]) + p * x[1] * x[2], s * x[0] + p * x[0] * x[2], s * x[0] + p * x[0] * x[1],
        diagonal});
    // clang-format on
  }

 private:
  static Eval write(Vector target, std::initializer_list<double> values) {
    std::ranges::copy(values, target.begin());
    return Eval::ok;
  }
};
