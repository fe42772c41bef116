// The test of optimality. It reads the user's own numbers alone, so no fault of scaling can make it pass.
#pragma once

#include <vector>

#include "model/scaling.hpp"
#include "model/user_point.hpp"

namespace slcl {

/// A point with its multipliers and errors, in the user's units.
struct Assessment {
  std::vector<double> x;
  std::vector<double> g;
  std::vector<double> lambda;
  std::vector<double> z_lower;
  std::vector<double> z_upper;
  double objective = 0.0;
  KktError error;

  [[nodiscard]] double optimality() const;
  [[nodiscard]] double worst_error() const;
};

class Assessor {
 public:
  explicit Assessor(const NlpData& data) : data_(data) {}

  /// Fills in everything from the point and assessment.lambda. The bound multipliers are what stationarity leaves.
  void assess(const UserPoint& point, Assessment& assessment);

  // The rest refer to the latest assessment.

  /// What the remaining gaps and violations, at their multipliers, add up to in the objective; relative to it, and in
  /// units comparable with `tol`. Huge multipliers can balance any gradient, and this is what gives them away.
  [[nodiscard]] double uncertainty(const Assessment& assessment, double objective_unit = 1.0) const;

  /// The errors by a harsher standard, which tells when further iterations still gain something: functions that had
  /// to be scaled up count in their scaled units, and complementarity covers the uncertainty.
  [[nodiscard]] KktError harsh_error(const Assessment& assessment, const Scaling& scaling) const;

  /// The largest multiplier of a scaled row, against the objective's gradient.
  [[nodiscard]] double multiplier_size(const Assessment& assessment, const Scaling& scaling) const;

 private:
  [[nodiscard]] KktError measure(const Assessment& assessment, const Scaling* magnified) const;
  [[nodiscard]] double violation(int row, double value) const;

  const NlpData& data_;
  std::vector<double> reduced_gradient_;
  std::vector<double> column_size_;  ///< What each reduced gradient is measured against, by its own terms.
  std::vector<double> row_size_;     ///< The sum of |J_ij x_j|, which sets the rounding in a row.
  double gradient_size_ = 0.0;       ///< Of the part that the rows balance.
};

}  // namespace slcl
