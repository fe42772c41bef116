// A sparse control problem as small blocks. ../control/pendulum.hpp states it, and has hand-written derivatives.
#pragma once

#include <array>

#include "slcl/autodiff.hpp"

inline slcl::AutodiffNlp autodiff_pendulum(int steps, double duration) {
  const double h = duration / steps;
  const auto cost = [h](const auto& state, auto torque) {
    return h * (pow(state[0], 2) + 0.1 * pow(state[1], 2) + 0.1 * pow(torque, 2));
  };
  const auto euler_defects = [h](const auto& state, auto torque, const auto& next) {
    return std::array{state[0] + h * state[1] - next[0], state[1] + h * (sin(state[0]) + torque) - next[1]};
  };

  slcl::AutodiffNlp nlp;
  std::array state{nlp.add_variable({.lower = 0.7, .upper = 0.7}), nlp.add_variable({.lower = 0, .upper = 0})};
  for (int k = 0;; ++k) {
    const int torque = nlp.add_variable({.lower = -0.8, .upper = 0.8});
    nlp.add_to_objective(cost, state, torque);
    if (k == steps) return nlp;
    const auto next = nlp.add_variables<2>({});
    nlp.add_constraints(2, {.lower = 0, .upper = 0}, euler_defects, state, torque, next);
    state = next;
  }
}
