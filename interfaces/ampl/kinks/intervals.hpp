#pragma once

#include <cmath>
#include <vector>

#include "../declared_nlp.hpp"
#include "../graph/graph.hpp"

namespace slcl::ampl {

/// Holds a node's values within the variable bounds. That of a kink is open above, as what stands for it in a lifted
/// model may be larger.
struct Interval {
  double lower = -infinity;
  double upper = infinity;

  /// 0 if it holds both.
  [[nodiscard]] int sign() const { return lower >= 0.0 ? 1 : upper <= 0.0 ? -1 : 0; }
  [[nodiscard]] bool excludes_zero() const { return lower > 0.0 || upper < 0.0; }
};

inline bool is_odd(double exponent) { return std::abs(std::fmod(exponent, 2.0)) == 1.0; }

/// By node. Beyond sums, they give no more than the sign.
std::vector<Interval> find_intervals(const Graph& graph, const Declarations& declared);

}  // namespace slcl::ampl
