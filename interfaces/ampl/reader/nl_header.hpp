#pragma once

#include <optional>
#include <vector>

#include "nl_tokens.hpp"

namespace slcl::ampl {

/// The first ten lines of a .nl file.
struct NlHeader {
  std::vector<long> options;  ///< For the .sol file to echo, like the tolerance.
  std::optional<double> bound_tolerance;
  long variables = 0;
  long rows = 0;
  long objectives = 0;
  long nonlinear_rows = 0;
  long nonlinear_objectives = 0;
  long nonlinear_variables = 0;
  long functions = 0;
  long jacobian_entries = 0;
  long gradient_entries = 0;
  long defined_variables = 0;
  long integer_variables = 0;
  bool wants_suffixes = false;  ///< And the result code, in the .sol file.
};

/// Leaves the tokens at the first segment. Throws Error if the counts are implausible or the model unsupported.
NlHeader read_nl_header(NlTokens& tokens);

}  // namespace slcl::ampl
