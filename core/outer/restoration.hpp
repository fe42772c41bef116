// The limit of the subproblem as rho grows and sigma vanishes: minimize |c(x)|^2 on the linear rows and the bounds.
// It either brings the iterates back toward the feasible set, or finds that they have no way there.
#pragma once

#include <functional>
#include <optional>

#include "outer/linearization.hpp"
#include "outer/run.hpp"

namespace slcl {

class Restoration {
 public:
  explicit Restoration(const Run& run) : run_(run), linearization_(run.model) {}

  /// Moves the point and the iterate until the point is feasible or good enough. Returns why not, if it cannot.
  std::optional<Ending> restore(PointRef& point, Iterate& iterate,
                                const std::function<bool(const Point&)>& is_good_enough);

 private:
  Outcome take_step(Iterate& iterate, Start start);
  void measure(const Point& point, const Iterate& iterate);

  Run run_;
  Linearization linearization_;
  double rho_ = 0.0;
  std::vector<double> zeros_;
  std::vector<double> multipliers_;  ///< Those of minimizing |c|^2 / 2: -c for an elastic row.
  std::vector<double> gradient_;
  double violation_ = 0.0;  ///< The largest of an elastic row.
  double squared_violation_ = 0.0;
  double error_ = 0.0;  ///< In the conditions for a least violation, relative to the violation.
};

}  // namespace slcl
