#pragma once

#include <cstdint>
#include <vector>

namespace slcl::active_set {

/// Where a variable or a row's value is kept.
enum class Hold : std::uint8_t { free, lower, upper };

/// A Qp apart from its matrices.
struct QpData {
  std::vector<double> gradient;
  std::vector<double> lower;  ///< Of the variables, then of the rows.
  std::vector<double> upper;
  std::vector<double> softness;  ///< Of each row; 0 for a hard one.
  std::vector<double> centre;
  double tolerance = 0.0;
  double feasibility_tolerance = 0.0;
};

}  // namespace slcl::active_set
