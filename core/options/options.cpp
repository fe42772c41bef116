#include "slcl/options.hpp"
