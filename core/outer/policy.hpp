// The rules that tell sLCL from its ancestors: how a major's outcome sets the parameters of the next.
#pragma once

#include <memory>

#include "options/settings.hpp"

namespace slcl {

struct Parameters {
  double rho = 0.0;
  double sigma = 0.0;
  double eta = infinity;    ///< The violation up to which a subproblem's solution is accepted.
  double relaxation = 0.0;  ///< The share of the origin's violation that the linearized rows may keep.
  long minor_limit = 0;     ///< 0: none.
};

/// What a subproblem came to. Norms are maximum norms.
struct MajorOutcome {
  double c = 0.0;       ///< |c(x*)|, or infinity if the subproblem was unbounded.
  double dy = 0.0;      ///< |y* - y_k + rho c(x*)|.
  double x_step = 0.0;  ///< |x* - x_k| / (1 + |x_k|).
  double y_step = 0.0;  ///< |y* - y_k| / (1 + |y_k|).
};

class Policy {
 public:
  virtual ~Policy() = default;

  [[nodiscard]] const Parameters& parameters() const { return p_; }

  /// Returns how much of the step to (x*, y*) to take: 0 rejects it.
  virtual double update(const MajorOutcome& outcome) = 0;

  /// The linearized rows could not be met. Returns whether to try again, with a new relaxation.
  virtual bool relax() { return false; }

 protected:
  explicit Policy(const Parameters& initial) : p_(initial) {}

  Parameters p_;
};

/// `slope` is the objective's largest at the start, or 1.
std::unique_ptr<Policy> make_policy(const Settings& settings, int nonlinear_rows, double slope);

}  // namespace slcl
