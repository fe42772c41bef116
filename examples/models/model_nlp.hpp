#pragma once

#include <algorithm>
#include <utility>

#include "model.hpp"
#include "slcl/nlp.hpp"

namespace examples {

/// A Model for slcl.
class ModelNlp final : public slcl::Nlp {
 public:
  using ConstVector = slcl::ConstVector;
  using Eval = slcl::Eval;
  using Vector = slcl::Vector;

  explicit ModelNlp(Model model) : model_(std::move(model)) {}

  slcl::NlpInfo get_nlp_info() override {
    return {.variables = model_.variables(),
            .constraints = model_.rows(),
            .jacobian_entries = static_cast<int>(model_.jacobian_structure().rows.size()),
            .hessian_entries = static_cast<int>(model_.hessian_structure().rows.size())};
  }

  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override {
    std::ranges::copy(model_.x_lower, x_lower.begin());
    std::ranges::copy(model_.x_upper, x_upper.begin());
    std::ranges::copy(model_.g_lower, g_lower.begin());
    std::ranges::copy(model_.g_upper, g_upper.begin());
  }

  void get_starting_point(Vector x) override { std::ranges::copy(model_.start, x.begin()); }

  void get_jacobian_structure(std::span<int> rows, std::span<int> columns) override {
    std::ranges::copy(model_.jacobian_structure().rows, rows.begin());
    std::ranges::copy(model_.jacobian_structure().columns, columns.begin());
  }

  void get_hessian_structure(std::span<int> rows, std::span<int> columns) override {
    std::ranges::copy(model_.hessian_structure().rows, rows.begin());
    std::ranges::copy(model_.hessian_structure().columns, columns.begin());
  }

  void get_constraints_linearity(std::span<slcl::Linearity> rows) override {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (model_.is_linear[i]) rows[i] = slcl::Linearity::linear;
    }
  }

  Eval eval_f(ConstVector x, bool /*new_x*/, double& f) override {
    f = model_.objective_value(x.data());
    return Eval::ok;
  }

  Eval eval_g(ConstVector x, bool /*new_x*/, Vector g) override {
    model_.row_values(x.data(), g.data());
    return Eval::ok;
  }

  Eval eval_grad_f(ConstVector x, bool /*new_x*/, Vector gradient) override {
    model_.gradient(x.data(), gradient.data());
    return Eval::ok;
  }

  Eval eval_jac_g(ConstVector x, bool /*new_x*/, Vector values) override {
    model_.jacobian(x.data(), values.data());
    return Eval::ok;
  }

  Eval eval_h(ConstVector x, bool /*new_x*/, double obj_factor, ConstVector lambda, Vector values) override {
    model_.hessian(x.data(), obj_factor, lambda.data(), values.data());
    return Eval::ok;
  }

 private:
  Model model_;
};

}  // namespace examples
