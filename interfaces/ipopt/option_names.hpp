#pragma once

#include <string_view>

namespace slcl::ipopt {

/// Ipopt's options for its barrier method, its restoration phase and its linear solvers.
bool has_no_counterpart(std::string_view name);

/// Options that ask for what slcl does anyway, or that could change only Ipopt's own printing.
bool needs_no_action(std::string_view name);

}  // namespace slcl::ipopt
