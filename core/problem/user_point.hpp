#pragma once

#include <vector>

#include "problem/checked_nlp.hpp"

namespace slcl {

/// The NLP's functions and first derivatives at one point, as the user gave them.
struct UserPoint {
  explicit UserPoint(const NlpData& data)
      : x(data.x_start), g(data.constraints), gradient(data.variables), jacobian(data.jacobian.rows.size()) {}

  /// Without the objective, f and its gradient stay as they are.
  bool evaluate_values(CheckedNlp& nlp, bool with_objective) {
    return (!with_objective || nlp.objective(x, f)) && (g.empty() || nlp.constraints(x, g));
  }

  bool evaluate_slopes(CheckedNlp& nlp, bool with_objective) {
    return (!with_objective || nlp.gradient(x, f, gradient)) && (g.empty() || nlp.jacobian(x, g, jacobian));
  }

  bool evaluate(CheckedNlp& nlp, bool with_objective) {
    return evaluate_values(nlp, with_objective) && evaluate_slopes(nlp, with_objective);
  }

  std::vector<double> x;
  double f = 0.0;
  std::vector<double> g;
  std::vector<double> gradient;
  std::vector<double> jacobian;
};

}  // namespace slcl
