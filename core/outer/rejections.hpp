#pragma once

#include "outer/major_iterate.hpp"
#include "rules/stall_counter.hpp"

namespace slcl {

/// Follows step 3 of the method: chooses where the next subproblem starts, and notices when a larger rho no longer
/// lowers the violation.
class Rejections {
 public:
  Rejections(Model& model, MajorIterate& major) : model_(model), major_(major) {}

  /// Takes a rejected solution, at which the subsolver is. Returns whether it stays about there, or goes back to x_k.
  bool go_on_from(const Point& solution, bool ran_away);

  void note_acceptance() { in_a_row_ = 0; }
  void forget();

  [[nodiscard]] int in_a_row() const { return in_a_row_; }

  /// Since the one that last halved the violation. Majors that are accepted on a reset eta do not end the count.
  [[nodiscard]] int in_vain() const { return violation_.idle(); }

 private:
  [[nodiscard]] double violation_at(const Point& point) const;

  Model& model_;
  MajorIterate& major_;
  int in_a_row_ = 0;
  StallCounter violation_;
};

}  // namespace slcl
