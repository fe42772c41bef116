#pragma once

#include "linalg/vectors.hpp"

namespace slcl {

/// A scaled variable or objective beyond it is on its way to infinity. The subsolver contract states this value.
inline constexpr double runaway_size = 1e20;

inline bool is_runaway(double objective, ConstVector x) {
  return objective < -runaway_size || max_norm(x) > runaway_size;
}

}  // namespace slcl
