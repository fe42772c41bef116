#pragma once

#include <cstdint>
#include <optional>

#include "problem/user_point.hpp"

namespace slcl {

/// Draws points around a given one, within the bounds. The sequence is the same in every solve.
class NearbyPoints {
 public:
  explicit NearbyPoints(CheckedNlp& nlp) : nlp_(nlp) {}

  /// The point itself if `radius` is 0, else one within that distance relative to each variable's size, evaluated and
  /// differentiated. Where the NLP is undefined it tries again further and further away. Empty `sizes` stand for 1.
  std::optional<UserPoint> find(ConstVector centre, double radius, ConstVector sizes, bool with_objective = true);

 private:
  void draw(ConstVector centre, double radius, ConstVector sizes, bool prefer_positive, Vector x);
  double uniform();

  CheckedNlp& nlp_;
  std::uint64_t state_ = 0;
};

}  // namespace slcl
