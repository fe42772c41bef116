// Reads a .nl file and trusts nothing in it. The AMPL Solver Library, which may read it next, crashes on a bad index or
// a deep expression, and takes a file that was cut between two segments for another model.
#pragma once

#include <string>

#include "nl_file.hpp"

namespace slcl::ampl {

/// Throws Error, with the cause and the place, unless the file is a whole .nl model of a kind that slcl solves. It is
/// read from `source`, which may be a copy.
NlFile parse_nl_file(const std::string& path, const std::string& source);

}  // namespace slcl::ampl
