// The solver's reports as plain tuples, which slcl/_result.py turns into its classes.
#pragma once

#include <string_view>

#include "numpy.hpp"
#include "slcl/result.hpp"

namespace slcl::python {

nb::tuple to_tuple(const Result& result);
nb::tuple to_tuple(const Iteration& iteration, const Counts& counts);

/// Replaces what is not UTF-8, as a message may quote a file.
nb::object to_text(std::string_view text);

}  // namespace slcl::python
