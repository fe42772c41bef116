#pragma once

#include "reformulate/lifting.hpp"
#include "search/search.hpp"

namespace slcl {

struct BestBranch {
  Answer answer;
  /// Of a solution: no branch that holds its point descends, which is B-stationarity (Luo, Pang and Ralph, 1996). Of a
  /// conflict: it holds on every branch.
  bool has_every_side = true;
};

/// Searches a lifted model. If it has choices, a penalty leads to a first branch, and the search goes from there to
/// lower ones. Only the first branch gets restarts. The judge is that of the outer problem.
BestBranch search_branches(const Context& context, Lifting& lifting, const Judge& judge, int max_restarts);

}  // namespace slcl
