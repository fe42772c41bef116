// The choice of a fill-reducing order.
#pragma once

#include "linalg/assembly_tree.hpp"

namespace slcl {

/// Orders by minimum degree. If that leaves heavy fill, it may pair the indices that cannot be pivots on their own with
/// partners that make them 2x2 pivots, and try nested dissection too. The entries, equilibrated, choose the partners.
/// A library cannot be interrupted, but once the supervisor, which may be null, must yield, no other order is tried.
AssemblyTree analyse(const CompressedRows& lower_triangle, ConstVector entries, Supervisor* supervisor);

}  // namespace slcl
