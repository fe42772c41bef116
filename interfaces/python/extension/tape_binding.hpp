#pragma once

#include "numpy.hpp"

namespace slcl::python {

void bind_tape(nb::module_& module);

}  // namespace slcl::python
