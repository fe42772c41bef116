#pragma once

#include "options/settings.hpp"
#include "problem/checked_nlp.hpp"
#include "slcl/log.hpp"

namespace slcl {

/// Does what `derivative_test` asks: compares the NLP's derivatives with central differences at a point near the
/// start, and logs a warning for the worst entries that are wrong, missing from the structure, or not constant in a
/// row that is declared linear.
void check_derivatives(CheckedNlp& nlp, const Settings& settings, Log& log);

/// Names a first derivative that is grossly wrong near x, or is empty. The evaluations grow with the logarithm of the
/// number of variables.
std::string find_wrong_derivative(CheckedNlp& nlp, const Settings& settings, ConstVector x);

}  // namespace slcl
