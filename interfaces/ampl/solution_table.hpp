#pragma once

#include <cstddef>

#include "nl_model.hpp"

namespace slcl::ampl {

/// Prints the variables and the rows by name, at most `limit` of each.
void print_solution(NlModel& model, const Result& result, std::size_t limit);

}  // namespace slcl::ampl
