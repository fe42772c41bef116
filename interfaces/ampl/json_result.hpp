#pragma once

#include <string>

#include "slcl/nlp.hpp"
#include "slcl/result.hpp"

namespace slcl::ampl {

/// The result as a JSON object; docs/executable.md lists its fields. A number that is not finite becomes null.
std::string json_text(Nlp& model, const Result& result);

}  // namespace slcl::ampl
