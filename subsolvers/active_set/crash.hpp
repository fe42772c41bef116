#pragma once

#include "active_set/qp_data.hpp"
#include "active_set/working_set_kkt.hpp"

namespace slcl::active_set {

/// Guesses a QP's working set by a few barrier steps, for when thousands of bounds would have to change one by one.
/// Writes the working set and, as Qp keeps them, the unknowns; both stay unchanged if it has no good guess.
/// The entries of `kkt` are left as they were, but not its working set or its factors.
void crash(const QpData& data, WorkingSetKkt& kkt, Supervisor& supervisor, std::span<ActiveStatus> working_set,
           Vector unknowns);

}  // namespace slcl::active_set
