// The small helpers that Ipopt's headers offer to programs.
#include <sys/resource.h>

#include <chrono>
#include <ctime>

#include "IpReferenced.hpp"
#include "IpUtils.hpp"

namespace Ipopt {

void ReferencedObject::Release() const {
  if (--references_ == 0) delete this;
}

Number CpuTime() { return static_cast<Number>(std::clock()) / CLOCKS_PER_SEC; }

Number SysTime() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<Number>(usage.ru_stime.tv_sec) + 1e-6 * static_cast<Number>(usage.ru_stime.tv_usec);
}

Number WallclockTime() {
  return std::chrono::duration<Number>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace Ipopt
