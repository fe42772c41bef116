#pragma once

#include <memory>
#include <vector>

#include "evaluator.hpp"

namespace slcl::ampl {

/// All that a model declares beside its functions. The signs are those of Result.
struct Declarations {
  struct Variable {
    double lower = -infinity;
    double upper = infinity;
    double start = 0.0;
    double z_lower = 0.0;
    double z_upper = 0.0;
    double scale = 1.0;
  };
  struct Row {
    double lower = 0.0;
    double upper = 0.0;
    Linearity linearity = Linearity::nonlinear;
    double lambda = 0.0;
    double scale = 1.0;
  };

  [[nodiscard]] int variable_count() const { return static_cast<int>(variables.size()); }
  [[nodiscard]] int row_count() const { return static_cast<int>(rows.size()); }

  /// The factor that makes the objective one to minimize.
  [[nodiscard]] double sign() const { return sense == Sense::maximize ? -1.0 : 1.0; }

  /// To a modeller, who computes bounds from data, crossed ones are a proof of infeasibility.
  [[nodiscard]] bool has_crossed_bounds() const;

  /// Within the bounds.
  [[nodiscard]] std::vector<double> start() const;

  Sense sense = Sense::minimize;
  std::vector<Variable> variables;
  std::vector<Row> rows;
  bool has_scaling = false;
  double objective_scale = 1.0;
};

/// An Nlp made of declarations and an evaluator.
class DeclaredNlp : public Nlp {
 public:
  [[nodiscard]] const Declarations& declared() const { return declared_; }
  [[nodiscard]] bool has_hessian() const { return has_hessian_; }

  NlpInfo get_nlp_info() override;
  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override;
  void get_starting_point(Vector x) override;
  void get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) override;
  void get_jacobian_structure(std::span<int> rows, std::span<int> columns) override;
  void get_hessian_structure(std::span<int> rows, std::span<int> columns) override;
  void get_constraints_linearity(std::span<Linearity> rows) override;
  bool get_scaling_parameters(double& objective, Vector x, Vector g) override;

  Eval eval_f(ConstVector x, bool new_x, double& f) override { return evaluator_->objective(x, new_x, f); }
  Eval eval_g(ConstVector x, bool new_x, Vector g) override { return evaluator_->rows(x, new_x, g); }
  Eval eval_grad_f(ConstVector x, bool new_x, Vector gradient) override {
    return evaluator_->gradient(x, new_x, gradient);
  }
  Eval eval_jac_g(ConstVector x, bool new_x, Vector values) override { return evaluator_->jacobian(x, new_x, values); }
  Eval eval_h(ConstVector x, bool new_x, double obj_factor, ConstVector lambda, Vector values) override {
    return evaluator_->hessian(x, new_x, obj_factor, lambda, values);
  }

 protected:
  Declarations declared_;
  std::shared_ptr<Evaluator> evaluator_;
  bool has_hessian_ = false;
};

}  // namespace slcl::ampl
