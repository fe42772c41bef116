// The numbers of <slcl/autodiff.hpp>, for the bundled models and for tests that evaluate formulas themselves.
#pragma once

#include "slcl/detail/jet.hpp"

namespace examples {

using slcl::detail::Jet;

auto square(const auto& a) { return a * a; }

}  // namespace examples
