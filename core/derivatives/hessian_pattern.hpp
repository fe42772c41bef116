// Finds where the Hessian of the Lagrangian has entries, from first derivatives alone.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "nlp/nlp_data.hpp"

namespace slcl {

/// For each variable, the variables on which the slopes along it depend.
struct Dependencies {
  Triplets entries;            ///< Of the rows that are not dense. Both triangles, and not always symmetric.
  std::vector<bool> is_dense;  ///< The row was given up, and is known only through the others.
};

/// Moves the listed variables, and marks every variable along which some function's slope then differs. Returns false
/// if it cannot.
using Shake = std::function<bool(std::span<const int> variables, std::vector<bool>& has_changed)>;

/// Takes about 2 c log2(n) shakes for a Hessian of c colours. Empty if a shake fails, c is well over `most_colours`,
/// or there are over ten million entries.
std::optional<Dependencies> find_dependencies(int variables, int most_colours, const Shake& shake);

}  // namespace slcl
