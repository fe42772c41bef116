#pragma once

#include "IpTypes.h"

namespace Ipopt {

using Number = ipnumber;
using Index = ipindex;
using Int = int;

}  // namespace Ipopt
