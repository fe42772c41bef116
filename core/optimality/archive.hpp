// The points of a solve that may yet be its answer.
#pragma once

#include <optional>
#include <string_view>

#include "optimality/assessment.hpp"

namespace slcl {

/// A KKT error below which the iterates count as closing in on a solution.
inline constexpr double near_solution = 1e-3;

/// How far a point meets the first-order conditions, from the least to the most.
enum class Grade { none, no_multipliers, nearly_optimal, optimal };

/// An assessed point, and who found it.
struct Record {
  Assessment point;
  std::string_view subsolver;
  bool is_feasible = false;  ///< To `acceptable_constr_viol_tol`.
  Grade grade = Grade::none;
  bool has_converged = false;  ///< It meets the tolerances, whatever its multipliers are.
  Excuse excuse{};             ///< If so, what it owes to rounding.
};

class Archive {
 public:
  Archive(const NlpData& data, double constr_viol_tol) : data_(data), constr_viol_tol_(constr_viol_tol) {}

  void offer(const Record& record);

  /// The feasible point of lowest objective or, while there is none, the least infeasible.
  [[nodiscard]] const std::optional<Record>& best() const { return best_; }

  /// The point of least KKT error among those that are optimal or nearly so.
  [[nodiscard]] const std::optional<Record>& closest() const { return closest_; }

  /// The most feasible of the points that meet the first-order conditions only by huge multipliers, as Fritz John
  /// points do.
  [[nodiscard]] const std::optional<Record>& fritz_john() const { return fritz_john_; }

  /// The lowest of the points that meet `constr_viol_tol`.
  [[nodiscard]] const std::optional<Record>& lowest() const;

  /// Whether that one is clearly lower than the given point, and by more than its own violation can have bought.
  [[nodiscard]] bool outdoes(const Record& record) const;

  [[nodiscard]] bool has_feasible_point() const { return best_ && best_->is_feasible; }

  /// For when the solutions so far have turned out to be saddles.
  void forget_solutions() { closest_ = fritz_john_ = std::nullopt; }

 private:
  void keep_if_best(const Record& record);
  [[nodiscard]] bool meets_rows(const Record& record) const {
    return record.point.error.infeasibility <= constr_viol_tol_;
  }
  [[nodiscard]] double gain(const Record& record, const Record& over) const {
    return data_.sense * (over.point.objective - record.point.objective);
  }

  const NlpData& data_;
  double constr_viol_tol_;
  std::optional<Record> best_;
  std::optional<Record> runner_up_;  ///< The lowest, while the best does not meet `constr_viol_tol`.
  std::optional<Record> closest_;
  std::optional<Record> fritz_john_;
};

}  // namespace slcl
