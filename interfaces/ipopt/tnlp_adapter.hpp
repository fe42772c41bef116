// An Ipopt::TNLP as a slcl::Nlp.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "IpTNLP.hpp"
#include "slcl/nlp.hpp"
#include "translation.hpp"

namespace slcl::ipopt {

/// What the TNLP says of itself before the solve. Empty factors are all 1.
struct Declaration {
  NlpInfo info;
  std::vector<double> x_lower, x_upper, g_lower, g_upper;
  std::vector<int> hessian_rows, hessian_columns;
  bool has_refused_hessian = false;  ///< It counts entries, but eval_h() would not place them.
  double objective_factor = 1.0;     ///< Negative to maximize.
  std::vector<double> x_factors, g_factors;
};

class TnlpAdapter final : public Nlp {
 public:
  /// This, and the methods, throw TNLP::INVALID_TNLP if the TNLP refuses to describe itself.
  TnlpAdapter(Ipopt::TNLP& tnlp, const Translation& translation);

  [[nodiscard]] const Declaration& declaration() const { return declared_; }

  /// Ipopt's multipliers are slcl's times this, for it writes the Lagrangian with f itself also when maximizing.
  [[nodiscard]] double sign() const { return declared_.objective_factor < 0.0 ? -1.0 : 1.0; }

  /// Writes grad f + J' lambda, at the cost of evaluating both. Returns false where they are undefined.
  bool lagrangian_gradient(ConstVector x, ConstVector lambda, Vector gradient);

  /// Hands the TNLP the latest iterate, or its start, as Ipopt does when a callback has thrown.
  void finalize_after_exception();

  NlpInfo get_nlp_info() override { return declared_.info; }
  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override;
  void get_starting_point(Vector x) override;
  void get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) override;
  void get_jacobian_structure(std::span<int> rows, std::span<int> columns) override;
  void get_hessian_structure(std::span<int> rows, std::span<int> columns) override;
  void get_constraints_linearity(std::span<Linearity> rows) override;
  bool get_scaling_parameters(double& objective, Vector x, Vector g) override;
  std::string get_variable_name(int index) override;
  std::string get_constraint_name(int index) override;

  Eval eval_f(ConstVector x, bool new_x, double& f) override;
  Eval eval_g(ConstVector x, bool new_x, Vector g) override;
  Eval eval_grad_f(ConstVector x, bool new_x, Vector gradient) override;
  Eval eval_jac_g(ConstVector x, bool new_x, Vector values) override;
  Eval eval_h(ConstVector x, bool new_x, double obj_factor, ConstVector lambda, Vector values) override;

  bool intermediate_callback(const Iteration& iteration) override;
  void finalize_solution(const Result& result) override;

 private:
  struct Names {
    std::vector<std::string> variables, rows;
  };

  void finalize(Ipopt::SolverReturn outcome, const Result& result);
  const Names& names();
  bool is_new(bool new_x);

  Ipopt::TNLP& tnlp_;
  const Translation& translation_;
  Declaration declared_;
  int n_ = declared_.info.variables;
  int m_ = declared_.info.constraints;
  std::vector<double> z_lower_start_, z_upper_start_, lambda_start_;
  std::optional<Names> names_;
  bool has_strayed_ = false;  ///< The TNLP was last evaluated by this layer, so not where the solver thinks.
  long reported_iteration_ = -1;
  Result latest_;  ///< Its point is empty once the TNLP has had a result.
};

}  // namespace slcl::ipopt
