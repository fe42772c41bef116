#pragma once

#include "options/settings.hpp"
#include "problem/checked_nlp.hpp"
#include "slcl/log.hpp"

namespace slcl {

/// Does what `derivative_test` asks: compares the NLP's derivatives with central differences at a point near the
/// start, and logs a warning for each entry that is wrong or is missing from the declared structure.
void check_derivatives(CheckedNlp& nlp, const Settings& settings, Log& log);

}  // namespace slcl
