#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "problem/user_point.hpp"

namespace slcl {

/// The bounds without any that is so far from the value that it may just stand in for none, as 1e9 often does.
inline std::pair<double, double> telling_bounds(double lower, double upper, double value) {
  const double far = lower < upper ? std::max(1e6, 1e3 * std::abs(value)) : infinity;
  return {lower <= -far ? -infinity : lower, upper >= far ? infinity : upper};
}

/// What counts as "about 1" for each quantity of a model, in the user's units and by the user's indices. The scaling
/// and the test of optimality both come from here. The sizes are powers of two.
struct Sizes {
  enum class Source {
    user_units,    ///< The model looks well scaled, so its variables have the size 1.
    user_factors,  ///< The model brings its own.
    fit,           ///< They were fitted to the model's numbers.
  };

  /// Near a solution, a function may be tiny just because it vanishes there.
  enum class Occasion { guess, near_solution };

  /// From the NLP's own factors if it has any. Else from a fit, unless that roughly agrees with the user's units.
  static Sizes at(CheckedNlp& nlp, const UserPoint& point, Occasion occasion);

  /// All 1.
  static Sizes of_units(const NlpData& data);

  /// As if the NLP had no factors.
  static Sizes without_factors(CheckedNlp& nlp, const UserPoint& guess);

  /// For a later point of the solve. It never raises the objective's floor, and shrinks no variable by very much.
  [[nodiscard]] Sizes revised_at(CheckedNlp& nlp, const UserPoint& point, Occasion occasion) const;

  /// Lowers the objective's floor to what its value and slope show at a point near a solution.
  void lower_floor_at(const UserPoint& point);

  /// The largest ratio, either way, between a size here and there.
  [[nodiscard]] double distance_to(const Sizes& other) const;

  /// The most that the floor may exceed the value at which the objective settles.
  static constexpr double floor_over_value = 100.0;

  Source source = Source::user_units;
  std::vector<double> x;
  std::vector<double> g;
  double objective = 1.0;
  double objective_floor = 1.0;  ///< What the test measures slopes against where nothing local offers a yardstick.
};

}  // namespace slcl
