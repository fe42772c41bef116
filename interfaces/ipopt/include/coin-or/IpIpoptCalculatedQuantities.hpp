#pragma once

#include "IpReferenced.hpp"

namespace Ipopt {

/// Only to be passed on, to TNLP::get_curr_iterate() and TNLP::get_curr_violations().
class IPOPTLIB_EXPORT IpoptCalculatedQuantities : public ReferencedObject {};

}  // namespace Ipopt
