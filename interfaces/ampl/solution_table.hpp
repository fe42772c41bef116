#pragma once

#include <cstddef>

#include "slcl/nlp.hpp"
#include "slcl/result.hpp"

namespace slcl::ampl {

/// Prints the variables and the rows by name, at most `limit` of each.
void print_solution(Nlp& model, const Result& result, std::size_t limit);

}  // namespace slcl::ampl
