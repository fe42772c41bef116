// Finite differences that stay within the variable bounds.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "derivatives/colouring.hpp"
#include "model/nlp_data.hpp"

namespace slcl {

struct Scheme {
  int points = 1;  ///< Evaluations a column. Two lie on either side, or near a bound both on one, to the same order.
  double relative_step = 0.0;
};

inline constexpr Scheme forward{.points = 1, .relative_step = 1.5e-8};  // The square root of machine precision.
inline constexpr Scheme central{.points = 2, .relative_step = 6e-6};    // Its cube root.
inline constexpr Scheme secant{.points = 1, .relative_step = 0.5};      // For linear functions: no truncation error.

/// Estimates the Jacobian of a vector function in a given pattern.
class Differences {
 public:
  using VectorFunction = std::function<bool(ConstVector x, Vector values)>;

  /// Keeps a reference to `data`, for the bounds and the sizes of the variables.
  Differences(const NlpData& data, const Triplets& pattern, int rows);

  /// `values` are the function's at x. Fixed variables, and all but the first of duplicate entries, get 0.
  /// Returns false if the function is undefined on both sides of some variable.
  bool estimate(const VectorFunction& function, Scheme scheme, ConstVector x, ConstVector values, Vector entries);

 private:
  enum class Side { any, above, below };
  struct Probes {
    double near = 0.0;
    double far = 0.0;
  };
  struct Task {
    const VectorFunction& function;
    ConstVector x;
    ConstVector values;
    Vector entries;
  };

  [[nodiscard]] Probes place_probes(int column, double x, Scheme scheme, Side side) const;
  bool estimate_together(const Task& task, std::span<const int> columns, Scheme scheme, Side side);
  bool estimate_at_edge_of_domain(const Task& task, int column, Scheme scheme);

  const NlpData& data_;
  std::vector<int> row_of_entry_;  ///< -1 for a duplicate.
  Groups entries_of_column_;
  Groups colours_;
  std::vector<double> point_, near_values_, far_values_;
  std::vector<Probes> probes_;
};

}  // namespace slcl
