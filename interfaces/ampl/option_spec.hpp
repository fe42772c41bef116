#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "slcl/options.hpp"

namespace slcl::ampl {

/// Of one of the library's own options, for reading it.
inline const OptionSpec& spec_of(std::string_view name) {
  static const std::vector<OptionSpec> specs = core_options();
  return *std::ranges::find(specs, name, &OptionSpec::name);
}

}  // namespace slcl::ampl
