#pragma once

namespace Ipopt {
#include "IpReturnCodes_inc.h"
}  // namespace Ipopt
