// The noise in a function's values, from their high differences along a line, as in More and Wild's ECnoise (SIAM J.
// Sci. Comput. 33, 2011).
#pragma once

#include <vector>

#include "derivatives/probes.hpp"

namespace slcl {

class NoiseMeter {
 public:
  /// Keeps a reference to `data`, for the bounds.
  NoiseMeter(const NlpData& data, int rows) : data_(data), noise_(rows), slopes_(rows) {}

  /// `values` are the function's at x. The line moves each variable in proportion to its size. A row that shows
  /// nothing here, being flat or undefined, keeps its noise.
  void measure(const VectorFunction& function, ConstVector x, ConstVector values, ConstVector sizes);

  /// The standard deviation of each row.
  [[nodiscard]] ConstVector noise() const { return noise_; }

  /// By how much each row would change, at its rate along the line, if the variables moved by their sizes.
  [[nodiscard]] ConstVector slopes() const { return slopes_; }

 private:
  const NlpData& data_;
  std::vector<double> noise_;
  std::vector<double> slopes_;
};

}  // namespace slcl
