#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "active_set/qp.hpp"

namespace slcl::active_set {

/// The subproblem's quadratic model at a point, posed as a Qp in the changes of x and of the elastics v and w. It keeps
/// the working set from one point to the next.
class NewtonModel {
 public:
  explicit NewtonModel(FactorizationSettings settings) : settings_(std::move(settings)) {}

  /// Guesses the working set from the bounds that x is on and, unless the start is cold, from the multipliers.
  void guess_working_set(const Subproblem& problem, const Iterate& iterate);

  /// The model of finding the nearest point on the hard rows. Unless `all_rows`, elastic rows are left out.
  void pose_projection(const Subproblem& problem, ConstVector x, bool all_rows);

  /// Newton's model at the iterate's x, with these elastics, or with none. False if the Hessian is undefined.
  bool pose(const Subproblem& problem, const Iterate& iterate, ConstVector elastics, const Oracle::Values& values,
            const Oracle::Slopes& slopes, ConstVector weights);

  /// Minimizes the model with each variable moving at most `radius` times its size.
  Qp::End minimize(const Subproblem& problem, double radius);

  /// A second-order correction (Fletcher, 1982): moves the step's end, x, so as to undo the departure of the working
  /// rows there. False if that move is none, or is not small beside the step.
  bool correct(const Subproblem& problem, ConstVector departure, Vector x);

  /// Keeps only the active bounds that x itself is on, so that the next minimization descends from x.
  void drop_distant_bounds(const Subproblem& problem);

  [[nodiscard]] ConstVector step() const { return qp_->solution().first(x_.size()); }

  /// The step's length, in the units of the radius.
  [[nodiscard]] double step_length() const;

  /// Writes x + length * step; at length 1, variables land exactly on their active bounds.
  void write_point(const Subproblem& problem, double length, Vector x) const;

  [[nodiscard]] double multiplier(int row) const { return qp_->multiplier(row); }
  [[nodiscard]] bool uses_elastics() const;

  /// u = y - rho d as the model foresees it at the step's end. False, and nothing written, if it has no penalty rows.
  bool write_weights(const Subproblem& problem, std::vector<double>& weights) const;

  /// p'Wp.
  [[nodiscard]] double curvature_along_step(const Subproblem& problem) const;

  [[nodiscard]] bool is_strict_minimizer() const { return qp_ != nullptr && qp_->is_strict_minimizer(); }
  [[nodiscard]] double shift() const { return qp_->shift(); }
  double take_seconds();

 private:
  /// The Qp has only p; or the elastics too; or also a row for the penalty on each departure.
  enum class Form { plain, elastic, penalized };

  void select_qp(const Subproblem& problem, Form form);
  void fill_departure(const Subproblem& problem, int row, double departure, ConstVector departure_jacobian);
  void open_elastics(const Subproblem& problem);
  Qp::End solve_qp(const Subproblem& problem, double radius);
  Qp::End keep_working_set(const Subproblem& problem, double radius, Qp::End end);
  [[nodiscard]] bool is_within_reach(const Subproblem& problem, int variable, ActiveStatus side, double radius) const;

  FactorizationSettings settings_;
  std::array<std::unique_ptr<Qp>, 3> qps_;
  Qp* qp_ = nullptr;
  Form form_ = Form::plain;
  int first_row_ = 0;                 ///< Its index in the Qp.
  bool lacks_elastics_ = false;       ///< The posed Qp leaves out elastics that the subproblem has.
  bool needed_elastics_ = false;      ///< In the last solution.
  std::vector<ActiveStatus> status_;  ///< Of p, then of v and w in turn.
  std::vector<ActiveStatus> row_status_;
  std::vector<double> x_;
  std::vector<double> elastics_;  ///< v and w in turn, at x.
  std::vector<double> rows_;
  std::vector<double> centre_;
};

}  // namespace slcl::active_set
