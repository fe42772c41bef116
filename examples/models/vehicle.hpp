#pragma once

#include <random>
#include <vector>

#include "model.hpp"

namespace examples {

/// Model-predictive control of a car that follows a figure of eight, in gusts, with its steering often at the limit.
class Vehicle {
 public:
  static constexpr int states = 4;               ///< East, north, heading, speed: a stage's rows.
  static constexpr int stage_size = states + 2;  ///< With acceleration and curvature: a stage's variables.

  explicit Vehicle(int horizon);
  Vehicle(const Vehicle&) = delete;  // The model's terms point to the track.

  Model& model() { return model_; }

  /// Drives one step with the plan's first controls, and moves the model on to the new state and stretch of track.
  void drive(const std::vector<double>& plan);

 private:
  void look_ahead();

  std::vector<std::array<double, 2>> track_;
  Model model_;
  int time_ = 0;
  std::minstd_rand gusts_;
};

}  // namespace examples
