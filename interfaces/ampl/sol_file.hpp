#pragma once

#include <string>

#include "nl_model.hpp"
#include "slcl/result.hpp"

namespace slcl::ampl {

/// The contents of STUB.sol, in text form, which AMPL and its kin read whatever the form of the .nl file.
std::string sol_text(const NlModel& model, const Result& result);

}  // namespace slcl::ampl
