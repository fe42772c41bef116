// Ipopt 3.14's options, and what each is to slcl.
#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "slcl/options.hpp"

namespace slcl::ipopt {

enum class Role {
  honoured,
  harmless,  ///< It asks for what slcl does anyway, or could change only Ipopt's own printing.
  unused,    ///< It is for Ipopt's barrier method, its restoration phase or its linear solvers.
};

struct KnownOption {
  Role role;
  OptionSpec::Type type;  ///< Real, integer or text.
};

const std::map<std::string_view, KnownOption>& known_options();

/// Empty if the name is not Ipopt's.
std::optional<Role> role_of(std::string_view name);

}  // namespace slcl::ipopt
