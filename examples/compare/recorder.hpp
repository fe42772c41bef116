#pragma once

#include <algorithm>

#include "comparison.hpp"

namespace examples {

/// Passes everything on to a problem, and notes the least error so far after each iteration.
class Recorder final : public slcl::Nlp {
 public:
  using ConstVector = slcl::ConstVector;
  using Eval = slcl::Eval;
  using Indices = std::span<int>;
  using Vector = slcl::Vector;

  Recorder(slcl::Nlp& problem, std::vector<Run::Point>& history) : nlp_(problem), history_(history) {}

  bool intermediate_callback(const slcl::Iteration& iteration) override {
    note(iteration.counts, iteration.error);
    return nlp_.intermediate_callback(iteration);
  }

  void finalize_solution(const slcl::Result& result) override {
    note(result.counts, result.error);
    nlp_.finalize_solution(result);
  }

  slcl::NlpInfo get_nlp_info() override { return nlp_.get_nlp_info(); }
  void get_bounds_info(Vector xl, Vector xu, Vector gl, Vector gu) override { nlp_.get_bounds_info(xl, xu, gl, gu); }
  void get_starting_point(Vector x) override { nlp_.get_starting_point(x); }
  void get_starting_multipliers(Vector zl, Vector zu, Vector y) override { nlp_.get_starting_multipliers(zl, zu, y); }
  void get_jacobian_structure(Indices rows, Indices columns) override { nlp_.get_jacobian_structure(rows, columns); }
  void get_hessian_structure(Indices rows, Indices columns) override { nlp_.get_hessian_structure(rows, columns); }
  void get_constraints_linearity(std::span<slcl::Linearity> rows) override { nlp_.get_constraints_linearity(rows); }
  bool get_scaling_parameters(double& f, Vector x, Vector g) override { return nlp_.get_scaling_parameters(f, x, g); }
  std::string get_variable_name(int index) override { return nlp_.get_variable_name(index); }
  std::string get_constraint_name(int index) override { return nlp_.get_constraint_name(index); }
  Eval eval_f(ConstVector x, bool new_x, double& f) override { return nlp_.eval_f(x, new_x, f); }
  Eval eval_g(ConstVector x, bool new_x, Vector g) override { return nlp_.eval_g(x, new_x, g); }
  Eval eval_grad_f(ConstVector x, bool new_x, Vector values) override { return nlp_.eval_grad_f(x, new_x, values); }
  Eval eval_jac_g(ConstVector x, bool new_x, Vector values) override { return nlp_.eval_jac_g(x, new_x, values); }
  Eval eval_h(ConstVector x, bool new_x, double obj_factor, ConstVector lambda, Vector values) override {
    return nlp_.eval_h(x, new_x, obj_factor, lambda, values);
  }

 private:
  void note(const slcl::Counts& counts, const slcl::KktError& error) {
    const double least = std::min(history_.empty() ? slcl::infinity : history_.back().error, kkt_error(error));
    if (least < slcl::infinity) history_.push_back({static_cast<double>(evaluations(counts)), least});
  }

  slcl::Nlp& nlp_;
  std::vector<Run::Point>& history_;
};

}  // namespace examples
