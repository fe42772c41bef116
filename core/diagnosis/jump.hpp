// Telling a jump of a gradient from a sharp bend, by bisection.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/user_point.hpp"

namespace slcl {

struct Jump {
  static constexpr int objective = -1;

  int function = objective;                         ///< Or a row.
  double size = 0.0;                                ///< Of the change in the function's slopes, weighed.
  std::vector<std::pair<int, double>> variables{};  ///< Those whose slopes jump, with their values; the most first.
};

/// What makes changes of slopes comparable: each variable's size, and each function's part in the Lagrangian.
struct SlopeWeights {
  ConstVector x;
  ConstVector rows;
};

/// The function whose slopes differ most between two differentiated points, without its variables.
Jump largest_change(const NlpData& data, const UserPoint& a, const UserPoint& b, const SlopeWeights& weights);

/// A jump between the points that is at least `least_size`, if there is one. A smooth function takes few evaluations,
/// and a jump up to about forty.
std::optional<Jump> find_jump(CheckedNlp& nlp, UserPoint a, UserPoint b, const SlopeWeights& weights,
                              double least_size);

/// Names the function and the variables.
std::string describe(const Jump& jump, const CheckedNlp& nlp);

}  // namespace slcl
