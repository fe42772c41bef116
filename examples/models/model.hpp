// A model whose objective and rows are sums of small terms, with exact sparse derivatives. It knows no solver, so
// that slcl and Ipopt can be given the very same functions.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "terms.hpp"

namespace examples {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

class Model {
 public:
  std::vector<double> x_lower, x_upper, start, g_lower, g_upper;
  std::vector<bool> is_linear;

  int add_variable(double initial, double lower = -unbounded, double upper = unbounded);
  int add_row(double lower = 0.0, double upper = 0.0);
  void fix(int variable, double value) { x_lower[variable] = x_upper[variable] = start[variable] = value; }

  void add_linear(int row, int variable, double coefficient);

  /// Adds formula(x[variables]...) to a row or the objective. The formula is generic, and the variables differ.
  template <class Formula, class... Indices>
  void add_term(int row, Formula formula, Indices... variables) {
    using Kind = TermsOf<sizeof...(Indices), Formula>;
    auto& kinds = row == objective ? objective_terms_ : row_terms_;
    Kind* kind = nullptr;
    for (const auto& known : kinds) {
      if (kind == nullptr) kind = dynamic_cast<Kind*>(known.get());
    }
    if (kind == nullptr) kind = static_cast<Kind*>(kinds.emplace_back(std::make_unique<Kind>()).get());
    kind->add({row == objective ? 0 : row, {variables...}, formula});
    if (row != objective) is_linear[row] = false;
  }

  /// Call once, after the last term.
  void finish();

  [[nodiscard]] int variables() const { return static_cast<int>(start.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(g_lower.size()); }
  [[nodiscard]] const Structure& jacobian_structure() const { return jacobian_; }
  [[nodiscard]] const Structure& hessian_structure() const { return hessian_; }

  [[nodiscard]] double objective_value(const double* x) const;
  void row_values(const double* x, double* g) const;
  void gradient(const double* x, double* gradient) const;
  void jacobian(const double* x, double* entries) const;
  void hessian(const double* x, double objective_factor, const double* lambda, double* entries) const;

 private:
  std::vector<std::unique_ptr<Terms>> objective_terms_, row_terms_;
  std::vector<double> costs_;
  std::vector<double> coefficients_;  ///< The Jacobian's first entries.
  Structure jacobian_, hessian_;
};

}  // namespace examples
