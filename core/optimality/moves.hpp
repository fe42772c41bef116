// What the multipliers at a point say about the branches beside its own.
#pragma once

#include <vector>

#include "optimality/judge.hpp"
#include "reformulate/lifting.hpp"

namespace slcl {

// Relative distances from an anchor. With a zero multiplier, a barrier stops at the root of its parameter from a bound.
inline constexpr double on_anchor = 1e-8;
inline constexpr double near_anchor = 1e-4;

/// To another branch of one choice.
struct Move {
  int choice;
  int branch;
  double distance;  ///< Of the point from that branch, relative.

  /// Whether the point is on the branch, and not just near it.
  [[nodiscard]] bool is_adjacent() const { return distance <= on_anchor; }
};

/// The branch of each choice that the point is nearest to.
std::vector<int> nearest_branches(const Lifting& lifting, ConstVector x);

/// How far the point is from the nearest branch of the complementary pair that it breaks most, relative.
double complementarity_gap(const Lifting& lifting, ConstVector x);

/// The moves to branches at or near `x` that may descend, by the multipliers of a solve on the given branches; the
/// nearest first, and one a choice. If that solve was infeasible, they may reduce the violation. The multipliers hold
/// for every combination of the other moves, so none of those descends.
std::vector<Move> promising_moves(Lifting& lifting, ConstVector x, const std::vector<int>& branches,
                                  const Answer& answer, const Judge& judge);

/// At its apex a cone's direction is arbitrary, and may hide a descent along another. Turns each such cone of the
/// point toward its steepest descent, and returns whether there was any.
bool turn_cones(Lifting& lifting, Assessment& point, const Judge& judge);

}  // namespace slcl
