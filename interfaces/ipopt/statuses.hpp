// slcl's statuses in Ipopt's terms.
#pragma once

#include "IpAlgTypes.hpp"
#include "IpReturnCodes.hpp"
#include "translation.hpp"

namespace slcl::ipopt {

/// Each of these is for a solve under that translation.
Ipopt::ApplicationReturnStatus application_status(const Result& result, const Translation& translation);
Ipopt::SolverReturn solver_return(const Result& result, const Translation& translation);

}  // namespace slcl::ipopt
