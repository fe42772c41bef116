// An AutodiffNlp with shorthands for models that are built term by term. It needs nothing of the slcl library, so
// that slcl and Ipopt can be given the very same functions.
#pragma once

#include <vector>

#include "jet.hpp"
#include "slcl/autodiff.hpp"

namespace examples {

inline constexpr double unbounded = slcl::infinity;

/// As the row of a term.
inline constexpr int objective = -1;

class Model : public slcl::AutodiffNlp {
 public:
  /// As of finish().
  slcl::NlpInfo info;
  std::vector<double> start;

  int add_variable(double initial, double lower = -unbounded, double upper = unbounded) {
    return AutodiffNlp::add_variable({initial, lower, upper});
  }

  int add_row(double lower = 0.0, double upper = 0.0) { return add_constraint({lower, upper}); }

  void fix(int index, double value) { variable(index) = {value, value, value}; }

  /// Adds formula(x[variables]...) to a row or the objective.
  template <class Formula, class... Indices>
  void add_term(int row, Formula formula, Indices... variables) {
    row == objective ? add_to_objective(formula, variables...) : add_to_constraint(row, formula, variables...);
  }

  void add_linear(int row, int index, double coefficient) { add_term(row, Multiple{coefficient}, index); }

  /// Finds the sparsity, so that the model can be evaluated outside a solve. Call it after the last term.
  void finish() {
    info = get_nlp_info();
    start.resize(info.variables);
    get_starting_point(start);
  }

 private:
  struct Multiple {
    double coefficient;

    template <class Number>
    Number operator()(const Number& x) const {
      return coefficient * x;
    }
  };
};

}  // namespace examples
