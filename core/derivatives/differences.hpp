#pragma once

#include <span>
#include <vector>

#include "derivatives/colouring.hpp"
#include "derivatives/probes.hpp"
#include "model/nlp_data.hpp"

namespace slcl {

/// Estimates the Jacobian of a vector function in a given pattern.
class Differences {
 public:
  /// Keeps a reference to `data`, for the bounds and the sizes of the variables.
  Differences(const NlpData& data, const Triplets& pattern, int rows);

  /// `values` are the function's at x. Fixed variables, and all but the first of duplicate entries, get 0.
  /// Returns false if the function is undefined on both sides of some variable.
  bool estimate(const VectorFunction& function, Scheme scheme, ConstVector x, ConstVector values, Vector entries);

 private:
  struct Task {
    const VectorFunction& function;
    ConstVector x;
    ConstVector values;
    Vector entries;
  };

  bool estimate_together(const Task& task, std::span<const int> columns, Scheme scheme, Side side);
  bool estimate_at_edge_of_domain(const Task& task, int column, Scheme scheme);

  const NlpData& data_;
  std::vector<int> row_of_entry_;  ///< -1 for a duplicate.
  Groups entries_of_column_;
  Groups colours_;
  std::vector<double> point_, near_values_, far_values_;
  std::vector<Probes> probes_;
};

}  // namespace slcl
