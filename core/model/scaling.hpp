#pragma once

#include <vector>

#include "model/sizes.hpp"

namespace slcl {

/// The factors from the user's units to the model's, by the user's indices. They are powers of two, so that scaling
/// rounds nothing and a point on a scaled bound lies exactly on the user's.
struct Scaling {
  double objective = 1.0;
  std::vector<double> x;
  std::vector<double> g;

  static Scaling none(const NlpData& data);

  /// The factors that bring the sizes to 1.
  static Scaling of(const Sizes& sizes);

  /// The largest ratio, either way, between a factor here and there.
  [[nodiscard]] double distance_to(const Scaling& other) const;
};

}  // namespace slcl
