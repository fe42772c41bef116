#pragma once

#include <algorithm>
#include <cmath>

#include "IpDebug.hpp"
#include "IpTypes.hpp"

namespace Ipopt {

template <class T>
T Max(T a, T b) {
  return std::max(a, b);
}

template <class T, class... More>
T Max(T a, T b, More... more) {
  return Max<T>(std::max(a, b), more...);
}

template <class T>
T Min(T a, T b) {
  return std::min(a, b);
}

template <class T, class... More>
T Min(T a, T b, More... more) {
  return Min<T>(std::min(a, b), more...);
}

inline bool IsFiniteNumber(Number value) { return std::isfinite(value); }

/// Seconds from an arbitrary origin.
IPOPTLIB_EXPORT Number CpuTime();
IPOPTLIB_EXPORT Number SysTime();
IPOPTLIB_EXPORT Number WallclockTime();

}  // namespace Ipopt
