// A .nl model as an Nlp. The AMPL Solver Library is not thread-safe: use these from the main thread only.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiled/compiled_model.hpp"
#include "nl_reader.hpp"
#include "slcl/nlp.hpp"

namespace slcl::ampl {

class NlModel final : public Nlp {
 public:
  /// Reads the file, whose .nl may be left off. Throws Error with the cause. A model of many like terms is
  /// compiled, if it may be; the library then evaluates only to say where a function is undefined.
  explicit NlModel(const std::string& path, bool with_hessian = true, bool may_compile = true);

  [[nodiscard]] const std::string& stub() const { return stub_; }
  [[nodiscard]] ASL* library() const { return model_.get(); }

  /// What was relaxed or left out.
  [[nodiscard]] std::vector<std::string> warnings() const;

  NlpInfo get_nlp_info() override;
  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override;
  void get_starting_point(Vector x) override;
  void get_starting_multipliers(Vector z_lower, Vector z_upper, Vector lambda) override;
  void get_jacobian_structure(std::span<int> rows, std::span<int> columns) override;
  void get_hessian_structure(std::span<int> rows, std::span<int> columns) override;
  void get_constraints_linearity(std::span<Linearity> rows) override;
  bool get_scaling_parameters(double& objective, Vector x, Vector g) override;

  /// From STUB.col and STUB.row, or else `x[index]` and `g[index]`.
  std::string get_variable_name(int index) override;
  std::string get_constraint_name(int index) override;

  Eval eval_f(ConstVector x, bool new_x, double& f) override;
  Eval eval_g(ConstVector x, bool new_x, Vector g) override;
  Eval eval_grad_f(ConstVector x, bool new_x, Vector gradient) override;
  Eval eval_jac_g(ConstVector x, bool new_x, Vector values) override;
  Eval eval_h(ConstVector x, bool new_x, double obj_factor, ConstVector lambda, Vector values) override;

 private:
  void compile(const NlExpressions& expressions, bool with_hessian);
  template <class Call>
  bool evaluate(bool new_x, Call call);
  [[nodiscard]] bool is_maximization() const;

  std::string stub_;
  AslPointer model_;
  std::unique_ptr<CompiledModel> compiled_;
  int hessian_entries_ = no_hessian;
  bool has_f_ = false;  // At the latest x.
  bool has_g_ = false;
  std::vector<double> spare_rows_;
  std::vector<double> objective_weights_;
  std::optional<std::vector<std::string>> variable_names_;
  std::optional<std::vector<std::string>> row_names_;
};

}  // namespace slcl::ampl
