// Reading a user's Jacobian or Hessian into the solver's array of values.
#pragma once

#include "numpy.hpp"
#include "pattern.hpp"
#include "slcl/nlp.hpp"

namespace slcl::python {

/// From the best to the worst.
enum class Fit {
  inside,
  outgrown,   ///< There are nonzeros outside an observed pattern, which has noted them.
  undefined,  ///< There is a NaN or an infinity outside the pattern.
};

/// Adds `weight` times a matrix to the values. The matrix is dense, sparse, a linear operator, or a vector in the
/// order of a declared or else of a full pattern. A symmetric one may come whole or as either triangle.
/// Raises an error that names the function for anything else, and for a nonzero outside a declared pattern.
Fit add_matrix(nb::handle matrix, nb::handle function_name, double weight, Pattern& pattern, Vector values);

}  // namespace slcl::python
