#pragma once

#include "rules/stall_counter.hpp"

namespace slcl::first_order {

/// Tells when iterations no longer lower either the objective or the optimality error.
class StallTest {
 public:
  [[nodiscard]] bool has_stalled(double value, double noise, double error) {
    if (value < value_ - noise) {
      value_ = value;
      error_.reset();
    }
    return error_.idle_after(error) > patience;
  }

 private:
  // Quasi-Newton steps are cheap and their errors unsteady, so a small fall counts, and may take many of them.
  static constexpr double lower_error = 0.9;
  static constexpr int patience = 100;

  double value_ = infinity;
  StallCounter error_{lower_error};
};

}  // namespace slcl::first_order
