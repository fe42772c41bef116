// What the executables say about the subsolvers and the options.
#pragma once

#include <string>

#include "slcl/options.hpp"

namespace slcl::ampl {

std::string subsolver_list(const Options& options);

/// Every option of the core and of the subsolvers, for a terminal.
std::string options_help(const Options& options);

/// The same as docs/options.md.
std::string options_page(const Options& options);

}  // namespace slcl::ampl
