#pragma once

#include "problem/user_point.hpp"

namespace slcl {

/// What one pass over a model's numbers says about the units that it came in.
struct UnitEvidence {
  UnitEvidence(const NlpData& data, const UserPoint& point);

  /// Whether many slopes are 1, or about equal to their neighbours'. Then the modeller has given like quantities like
  /// units, which is knowledge that a fit lacks.
  bool is_coherent = false;

  /// For coherent units, the range that the values and bounds suggest for the variables' sizes. It includes 1.
  double least_size = 1.0;
  double largest_size = 1.0;
};

}  // namespace slcl
