// A sparse optimal-control problem of any size: bring an inverted pendulum upright with a limited torque.
//
//   minimize    the integral of angle^2 + 0.1 rate^2 + 0.1 torque^2
//   subject to  angle' = rate,   rate' = sin(angle) + torque,   |torque| <= 0.8
//
// Euler's rule gives three variables and two rows a step.
#pragma once

#include <cmath>

#include "slcl/nlp.hpp"

class Pendulum : public slcl::Nlp {
 public:
  using ConstVector = slcl::ConstVector;
  using Eval = slcl::Eval;
  using Vector = slcl::Vector;

  static int angle(int k) { return 3 * k; }
  static int rate(int k) { return 3 * k + 1; }
  static int torque(int k) { return 3 * k + 2; }

  double initial_angle = 0.7;
  double initial_rate = 0.0;

  Pendulum(int steps, double duration) : steps_(steps), h_(duration / steps) {}

  slcl::NlpInfo get_nlp_info() override {
    const int variables = 3 * (steps_ + 1);
    return {.variables = variables,
            .constraints = 2 * steps_,
            .jacobian_entries = 7 * steps_,
            .hessian_entries = variables};
  }

  void get_bounds_info(Vector x_lower, Vector x_upper, Vector /*g_lower*/, Vector /*g_upper*/) override {
    x_lower[angle(0)] = x_upper[angle(0)] = initial_angle;
    x_lower[rate(0)] = x_upper[rate(0)] = initial_rate;
    for (int k = 0; k <= steps_; ++k) {
      x_lower[torque(k)] = -0.8;
      x_upper[torque(k)] = 0.8;
    }
  }

  void get_constraints_linearity(std::span<slcl::Linearity> rows) override {
    for (int k = 0; k < steps_; ++k) rows[2 * k] = slcl::Linearity::linear;
  }

  Eval eval_f(ConstVector x, bool /*new_x*/, double& f) override {
    f = 0.0;
    for (std::size_t j = 0; j < x.size(); ++j) f += weight(j) * x[j] * x[j];
    return Eval::ok;
  }

  Eval eval_grad_f(ConstVector x, bool /*new_x*/, Vector gradient) override {
    for (std::size_t j = 0; j < x.size(); ++j) gradient[j] = 2.0 * weight(j) * x[j];
    return Eval::ok;
  }

  Eval eval_g(ConstVector x, bool /*new_x*/, Vector g) override {
    for (int k = 0; k < steps_; ++k) {
      g[2 * k] = x[angle(k)] + h_ * x[rate(k)] - x[angle(k + 1)];
      g[2 * k + 1] = x[rate(k)] + h_ * (std::sin(x[angle(k)]) + x[torque(k)]) - x[rate(k + 1)];
    }
    return Eval::ok;
  }

  void get_jacobian_structure(std::span<int> rows, std::span<int> columns) override {
    for (int k = 0, entry = 0; k < steps_; ++k) {
      const auto add = [&](int row, int column) {
        rows[entry] = row;
        columns[entry++] = column;
      };
      for (const int column : {angle(k), rate(k), angle(k + 1)}) add(2 * k, column);
      for (const int column : {angle(k), rate(k), torque(k), rate(k + 1)}) add(2 * k + 1, column);
    }
  }

  Eval eval_jac_g(ConstVector x, bool /*new_x*/, Vector values) override {
    for (int k = 0, entry = 0; k < steps_; ++k) {
      for (const double slope : {1.0, h_, -1.0, h_ * std::cos(x[angle(k)]), 1.0, h_, -1.0}) values[entry++] = slope;
    }
    return Eval::ok;
  }

  void get_hessian_structure(std::span<int> rows, std::span<int> columns) override {
    for (int j = 0; j < std::ssize(rows); ++j) rows[j] = columns[j] = j;
  }

  Eval eval_h(ConstVector x, bool /*new_x*/, double obj_factor, ConstVector lambda, Vector values) override {
    for (std::size_t j = 0; j < x.size(); ++j) values[j] = 2.0 * obj_factor * weight(j);
    for (int k = 0; k < steps_; ++k) values[angle(k)] -= lambda[2 * k + 1] * h_ * std::sin(x[angle(k)]);
    return Eval::ok;
  }

 private:
  [[nodiscard]] double weight(std::size_t variable) const { return variable % 3 == 0 ? h_ : 0.1 * h_; }

  int steps_;
  double h_;
};
