// Dense vector arithmetic, beyond the core's.
#pragma once

#include "linalg/vectors.hpp"

namespace slcl::first_order {

// The sparse overloads in this namespace would hide these.
using slcl::add_scaled;
using slcl::dot;

/// False also if the entries are so large that their squares overflow.
inline bool is_finite(ConstVector v) { return std::isfinite(dot(v, v)); }

}  // namespace slcl::first_order
