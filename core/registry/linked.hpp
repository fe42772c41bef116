#pragma once

#include <vector>

#include "slcl/registry.hpp"

namespace slcl {

/// The subsolvers that a static build has in place of modules; none otherwise.
std::vector<SubsolverFactory> linked_subsolvers();

}  // namespace slcl
