#pragma once

#include "nl_tokens.hpp"

namespace slcl::ampl {

/// The counts on the first ten lines of a .nl file.
struct NlHeader {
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
};

/// Leaves the tokens at the first segment. Throws Error if the counts are implausible or the model unsupported.
NlHeader read_nl_header(NlTokens& tokens);

}  // namespace slcl::ampl
