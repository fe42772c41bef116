#pragma once

#include "IpoptConfig.h"

typedef double ipnumber;
typedef int ipindex;

#define IPOPT_INDEX_FORMAT "d"
#define IPOPT_UNUSED __attribute__((unused))
