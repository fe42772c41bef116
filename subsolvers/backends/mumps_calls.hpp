// How a call reaches MUMPS: directly in one process, or on every rank under MPI.
#pragma once

#include <dmumps_c.h>

namespace slcl::mumps {

enum class Job { start = -1, end = -2, analyse = 1, factorize = 2, solve = 3 };

/// Makes the call on this process alone. For `start` it readies the instance, silent, on the given communicator.
inline void call_here(DMUMPS_STRUC_C& instance, Job job, int communicator) {
  constexpr int general_symmetric = 2;
  if (job == Job::start) {
    instance.sym = general_symmetric;
    instance.par = 1;  // The first rank works too.
    instance.comm_fortran = communicator;
  }
  instance.job = static_cast<int>(job);
  dmumps_c(&instance);
  for (int stream = 0; job == Job::start && stream < 4; ++stream) instance.icntl[stream] = 0;
}

/// Makes the call on all ranks. The caller holds the lock on MUMPS.
void call(DMUMPS_STRUC_C& instance, Job job);

}  // namespace slcl::mumps
