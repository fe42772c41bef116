// As in a release build of Ipopt, the debugging macros do nothing.
#pragma once

#include <cassert>

#include "IpTypes.hpp"

#define DBG_ASSERT(condition)
#define DBG_DO(statement)
#define DBG_EXEC(level, statement)
#define DBG_PRINT(arguments)
#define DBG_START_FUN(name, level)
#define DBG_START_METH(name, level)
