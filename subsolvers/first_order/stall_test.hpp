#pragma once

#include "slcl/nlp.hpp"

namespace slcl::first_order {

/// Tells when iterations no longer lower either the objective or the optimality error.
class Progress {
 public:
  [[nodiscard]] bool has_stalled(double value, double noise, double error) {
    constexpr int patience = 100;
    ++idle_;
    if (value < value_ - noise) {
      *this = {};
      value_ = value;
    }
    if (error < 0.9 * error_) {
      error_ = error;
      idle_ = 0;
    }
    return idle_ > patience;
  }

 private:
  double value_ = infinity;
  double error_ = infinity;
  int idle_ = 0;
};

}  // namespace slcl::first_order
