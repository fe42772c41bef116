// The stabilized LCL method; docs/method.md tells it in words. The textbook major is in outer_loop.cpp and its update
// rules are in policy.cpp. What makes it fast is in early_exits.cpp.
#pragma once

#include <memory>
#include <optional>

#include "outer/filter.hpp"
#include "outer/linearization.hpp"
#include "outer/policy.hpp"
#include "outer/run.hpp"
#include "outer/stall_detector.hpp"

namespace slcl {

class OuterLoop {
 public:
  /// The start has been differentiated. With `early_exits` off, every major solves its subproblem.
  OuterLoop(const Run& run, PointRef start, ConstVector multipliers, Start kind, bool early_exits);

  /// Status::infeasible here means that the subsolver could not meet the linear rows, which remains to be confirmed.
  Status solve();

  /// Whether the last subsolver call vouched for the curvature at its answer.
  [[nodiscard]] bool curvature_is_positive() const { return curvature_is_positive_; }

 private:
  using Ending = std::optional<Status>;

  Ending place_start();
  Status solve_single_major();
  Ending textbook_major();
  Ending relax_linearization(const Parameters& parameters);
  Ending reject(PointRef solution, const Parameters& parameters, bool ran_away);
  Ending accept(double share, const Parameters& parameters);

  Ending early_exit_major();
  bool creeps_to(const Point& accepted);
  Ending fall_back();
  Ending restore(double target_violation);

  Subproblem pose(Supervisor& supervisor, const Parameters& parameters, double omega);
  Outcome solve_subproblem(const Parameters& parameters, double omega);
  Outcome note(const Report& report);
  [[nodiscard]] MajorOutcome compare(const Point& solution, double rho) const;
  void move_to(PointRef point, Iteration::Kind kind, const Parameters& parameters);
  void return_to_origin();
  [[nodiscard]] double next_omega() const;
  [[nodiscard]] double least_omega() const;
  [[nodiscard]] const Point& origin() const { return *linearization_.origin(); }
  [[nodiscard]] const Assessment& latest() const { return run_.progress.latest().point; }

  Run run_;
  Linearization linearization_;  ///< At x_k.
  std::vector<double> y_;        ///< y_k, followed by the multipliers of the linear rows.
  Iterate iterate_;
  Start start_;
  bool curvature_is_positive_ = false;

  std::unique_ptr<Policy> policy_;
  double omega_;
  int rejections_ = 0;  ///< In a row.
  int idle_majors_ = 0;
  double least_error_ = infinity;

  Filter filter_;
  StallDetector stall_detector_;
  bool exits_early_;
  double resume_error_;  ///< Early exits resume once the KKT error is below this.
  int restorations_ = 0;
  int creeping_majors_ = 0;  ///< In a row.
};

}  // namespace slcl
