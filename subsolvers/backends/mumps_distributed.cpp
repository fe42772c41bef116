// Rank 0 holds the matrix and announces each call. The other ranks wait for those, and take part.
#include <mpi.h>

#include <array>
#include <cstdint>
#include <map>

#include "backends/mumps_calls.hpp"
#include "linalg/backends.hpp"
#include "linalg/factorization.hpp"

namespace slcl::mumps {
namespace {

/// A job and the address of its instance on rank 0, which is null when there will be no more.
using Announcement = std::array<std::int64_t, 2>;

MPI_Comm ranks = MPI_COMM_NULL;  // A copy of the world, so that the user's own messages stay apart.
bool has_started_mpi = false;

Announcement broadcast(Announcement announcement) {
  MPI_Bcast(announcement.data(), announcement.size(), MPI_INT64_T, 0, ranks);
  return announcement;
}

void serve() {
  std::map<std::int64_t, DMUMPS_STRUC_C> instances;
  for (;;) {
    const auto [job, address] = broadcast({});
    if (address == 0) return;
    call_here(instances[address], static_cast<Job>(job), MPI_Comm_c2f(ranks));
    if (static_cast<Job>(job) == Job::end) instances.erase(address);
  }
}

void part() {
  MPI_Comm_free(&ranks);
  if (has_started_mpi) MPI_Finalize();
}

}  // namespace

void call(DMUMPS_STRUC_C& instance, Job job) {
  if (ranks == MPI_COMM_NULL && job == Job::end) return;  // A Solver has outlived the session, and MPI with it.
  if (ranks == MPI_COMM_NULL) throw FactorizationFailure("MUMPS cannot run, as the MpiSession has ended");
  broadcast({static_cast<std::int64_t>(job), reinterpret_cast<std::intptr_t>(&instance)});
  call_here(instance, job, MPI_Comm_c2f(ranks));
}

extern "C" SLCL_API int slcl_join_v1() {
  int is_started = 0;
  MPI_Initialized(&is_started);
  has_started_mpi = is_started == 0;
  int provided = 0;
  if (has_started_mpi) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_dup(MPI_COMM_WORLD, &ranks);
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  if (rank == 0) return rank;
  serve();
  part();
  return rank;
}

extern "C" SLCL_API int slcl_ranks_v1() {
  int count = 1;
  if (ranks != MPI_COMM_NULL) MPI_Comm_size(ranks, &count);
  return count;
}

extern "C" SLCL_API void slcl_leave_v1() {
  broadcast({});
  part();
}

}  // namespace slcl::mumps
