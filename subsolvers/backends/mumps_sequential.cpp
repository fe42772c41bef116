#include "backends/mumps_calls.hpp"

namespace slcl::mumps {

void call(DMUMPS_STRUC_C& instance, Job job) {
  constexpr int default_communicator = -987654;  // MUMPS's name for it.
  call_here(instance, job, default_communicator);
}

}  // namespace slcl::mumps
