#pragma once

#include <cstdint>
#include <vector>

namespace slcl::active_set {

/// Whether a variable or a row is in the working set, and on which of its bounds.
enum class ActiveStatus : std::uint8_t { free, lower, upper };

/// A Qp apart from its matrices.
struct QpData {
  std::vector<double> gradient;
  std::vector<double> lower;  ///< Of the variables, then of the rows.
  std::vector<double> upper;
  std::vector<double> regularization;  ///< Dual, of each row; 0 for a hard one.
  std::vector<double> centre;
  double tolerance = 0.0;
  double feasibility_tolerance = 0.0;
};

}  // namespace slcl::active_set
