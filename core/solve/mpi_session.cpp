#include "slcl/mpi_session.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "linalg/backends.hpp"

namespace slcl {
namespace {

/// Asking MPI itself would mean loading and starting it, which takes a third of a second.
bool has_other_ranks() {
  return std::ranges::any_of(
      std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}, [](const char* name) {
        const char* count = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): the library sets no variable.
        return count != nullptr && std::strtol(count, nullptr, 10) > 1;
      });
}

}  // namespace

MpiSession::MpiSession() : has_joined_(has_other_ranks()) {
  if (has_joined_) rank_ = load_entry<JoinEntry>(distributed_mumps_backend, "slcl_join_v1")();
}

MpiSession::~MpiSession() {
  if (has_joined_ && is_leader()) find_loaded_entry<LeaveEntry>(distributed_mumps_backend, "slcl_leave_v1")();
}

}  // namespace slcl
