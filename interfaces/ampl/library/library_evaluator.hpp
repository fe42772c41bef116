// Evaluation by the AMPL Solver Library.
#pragma once

#include <memory>
#include <string>

#include "../nl_file.hpp"

namespace slcl::ampl {

/// Whether the library gets the model right. It has wrong Hessians for `max`, `atanh` and some `if`, fails at 0 on
/// powers that have a slope there, counts an operation on constants twice in a defined variable, and does not read
/// every condition.
bool suits_library(const NlFile& file);

/// Reads STUB.nl, which must have passed parse_nl_file(). Throws Error, which calls the file by the path.
std::unique_ptr<Evaluator> read_with_library(const std::string& path, const std::string& stub, bool with_hessian);

}  // namespace slcl::ampl
