// Curtis and Reid's scaling (1972), made robust and tied to the model's own values.
//
// With u_j the log size of variable j, and r_i that of row i or of the objective, it fits
//
//   log|x_j| = u_j,   log|bound_j| = u_j,   log|value or bound of row i| = r_i,   log|J_ij| + u_j = r_i
//
// over whatever is finite and nonzero, in about the 1-norm. Every stage commutes with a change of units, so the scaled
// model is the same in whatever units the model came; for units that are powers of two, to the last bit.
#pragma once

#include <vector>

#include "problem/user_point.hpp"

namespace slcl {

/// Powers of two, by the user's indices.
struct FittedSizes {
  std::vector<double> x;
  std::vector<double> g;
  double objective = 1.0;
};

/// Evaluates the Hessian once, if there is one and first derivatives leave some variable open.
FittedSizes fit_sizes(CheckedNlp& nlp, const UserPoint& point);

}  // namespace slcl
