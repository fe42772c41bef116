// The majors of the published method, each of which solves its subproblem. Their update rules are in policy.cpp.
#pragma once

#include <memory>
#include <optional>
#include <variant>

#include "outer/rejections.hpp"

namespace slcl {

class Textbook {
 public:
  /// Why the majors were broken off, when the run may go on.
  enum class Pause {
    error_fell,        ///< Below the target.
    violation_stalls,  ///< Rejections no longer lower it. x_k is then the last rejected point.
  };
  using Exit = std::variant<Pause, Ending>;

  Textbook(const Run& run, MajorIterate& major);

  /// Has the subsolver move the start to where its method begins.
  std::optional<Ending> place_start();

  /// With no nonlinear rows the subproblem is the problem, and the stop test ends it at a solution.
  Ending solve_single_major();

  /// Takes majors until the KKT error is below the target, which may be 0.
  Exit iterate(double target_error);

 private:
  // Only a subproblem that is the whole problem needs the least omega. Otherwise the next major goes on from it.
  static constexpr double omega_star_over_least = 10.0;

  std::optional<Exit> take_major(double target_error);
  Outcome solve_subproblem(const Parameters& parameters);
  std::optional<Exit> relax_linearization(const Parameters& parameters);
  std::optional<Exit> reject(PointRef solution, const Parameters& parameters, bool ran_away);
  std::optional<Exit> accept(double share, const Parameters& parameters, double target_error);
  [[nodiscard]] MajorOutcome compare(const Point& solution, double rho) const;
  [[nodiscard]] double next_omega() const;
  [[nodiscard]] double omega_star() const { return omega_star_over_least * major_.least_omega(); }

  Run run_;
  MajorIterate& major_;
  std::unique_ptr<Policy> policy_;
  double omega_;
  Rejections rejections_;
  int idle_majors_ = 0;  ///< Accepted since the error last fell.
  double least_error_ = infinity;
};

}  // namespace slcl
