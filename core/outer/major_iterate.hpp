#pragma once

#include <vector>

#include "outer/linearization.hpp"
#include "outer/policy.hpp"
#include "outer/run.hpp"

namespace slcl {

/// What the phases of a run hand on to each other: (x_k, y_k), the linearization there, and the subsolver's iterate.
class MajorIterate {
 public:
  /// The start has been differentiated.
  MajorIterate(const Run& run, PointRef start, ConstVector multipliers, Start kind);

  [[nodiscard]] const PointRef& x() const { return linearization_.origin(); }

  /// y_k, followed by the multipliers of the linear rows.
  [[nodiscard]] ConstVector y() const { return y_; }

  /// Where the subsolver starts, and then what it returned.
  [[nodiscard]] Iterate& minor() { return minor_; }

  /// The subsolver's three methods, on the subproblem at x_k.
  Outcome place(const Parameters& parameters, double omega);
  Outcome step(Supervisor& supervisor, const Parameters& parameters);
  Outcome solve(const Parameters& parameters, double omega);

  /// Makes the point, with the subsolver's multipliers, the next major iterate, and records it.
  void advance(PointRef point, Iteration::Kind kind, const Parameters& parameters);

  /// Linearizes elsewhere and sends the subsolver there. y_k stays.
  void move_to(PointRef point);

  /// The same, but with y_k = 0 and a cold start.
  void start_afresh_at(PointRef point);

  /// Drops the subsolver's iterate for (x_k, y_k).
  void recall_subsolver();

  /// Whether the last subsolver call vouched for the curvature at its answer.
  [[nodiscard]] bool curvature_is_positive() const { return curvature_is_positive_; }

  /// Well below what `tol` comes to in the scaled model.
  [[nodiscard]] double least_omega() const { return least_omega_; }

  /// Lowers it, for when the test of optimality turns out to ask for more. False if it is at its limit.
  bool tighten();

 private:
  Subproblem pose(Supervisor& supervisor, const Parameters& parameters, double omega);
  Outcome note(const Report& report);

  Run run_;
  Linearization linearization_;
  std::vector<double> y_;
  std::vector<double> rows_;
  Iterate minor_;
  Start start_;
  double least_omega_;
  int tightenings_ = 0;
  bool curvature_is_positive_ = false;
};

}  // namespace slcl
