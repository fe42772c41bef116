#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "derivatives/colouring.hpp"
#include "derivatives/probes.hpp"
#include "nlp/nlp_data.hpp"

namespace slcl {

/// Estimates the Jacobian of a vector function in a given pattern.
class Differences {
 public:
  /// Keeps a reference to `data`, for the bounds.
  Differences(const NlpData& data, const Triplets& pattern, int rows);

  struct Task {
    const VectorFunction& function;
    ConstVector x;
    ConstVector values;  ///< The function's at x.
    Vector entries;
  };

  /// With so many points a column, and these steps. The entries of a column whose step is 0 stay as they are. Fixed
  /// variables, and all but the first of duplicate entries, get 0. Returns false if the function is undefined on both
  /// sides of some variable.
  bool estimate(const Task& task, int points, ConstVector steps);

  /// Calls visit(entry, row) for each entry of a column, but for duplicates.
  template <class Visit>
  void for_entries_of(int column, Visit visit) const {
    for (const int k : entries_of_column_[column]) {
      if (row_of_entry_[k] >= 0) visit(k, row_of_entry_[k]);
    }
  }

  /// Of the latest estimate of an entry, or a column: the row's second derivative in the variable, and the step taken.
  [[nodiscard]] double curvature(int entry) const { return curvatures_[entry]; }
  [[nodiscard]] double step_taken(int column) const { return std::abs(probes_[column].near - probes_[column].base); }
  [[nodiscard]] bool is_centred(int column) const {
    return (probes_[column].near > probes_[column].base) != (probes_[column].far > probes_[column].base);
  }

 private:
  bool estimate_together(const Task& task, std::span<const int> columns, int points, Side side);
  bool estimate_at_edge_of_domain(const Task& task, int column, int points);

  const NlpData& data_;
  std::vector<int> row_of_entry_;  ///< -1 for a duplicate.
  CompressedRows entries_of_column_;
  CompressedRows colours_;
  std::vector<double> point_, near_values_, far_values_, steps_, curvatures_;
  std::vector<int> moved_;
  std::vector<Probes> probes_;
};

}  // namespace slcl
