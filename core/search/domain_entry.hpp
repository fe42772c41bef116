#pragma once

#include <optional>

#include "search/search.hpp"

namespace slcl {

/// A point near the start, evaluated, at which every operand in the graph is well inside its operator's domain.
std::optional<UserPoint> enter_domain(const Context& context, CheckedNlp& nlp, const Formulation& formulation);

}  // namespace slcl
