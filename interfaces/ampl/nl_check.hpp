// The AMPL Solver Library trusts its input: it crashes on a bad index or a deep expression, and reads a file that
// was cut between two segments as another model. So each file is walked once before the library sees it.
#pragma once

#include <string>

#include "nl_expressions.hpp"

namespace slcl::ampl {

/// How deep operators may nest, through defined variables too.
inline constexpr int deepest_expression = 100'000;

/// Throws Error, with the cause and the place, unless the file is a whole .nl model of a kind that slcl solves. It is
/// read from `source`, which may be a copy.
NlExpressions check_nl_file(const std::string& path, const std::string& source);

}  // namespace slcl::ampl
