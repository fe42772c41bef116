#pragma once

#include "IpReturnCodes_inc.h"
