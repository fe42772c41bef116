// Stands in for the outer loop: poses a small dense subproblem, and watches what a subsolver does with it.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "slcl/subsolver.hpp"

namespace slcl::testing {

using Numbers = std::vector<double>;
using Matrix = std::vector<Numbers>;

struct Expansion {
  double value = 0.0;
  Numbers gradient;
  Matrix hessian;
};

/// Empty where undefined.
using Function = std::function<std::optional<Expansion>(const Numbers&)>;

/// offset + linear'x + x' hessian x / 2.
Function quadratic(Matrix hessian, Numbers linear, double offset = 0.0);

/// |x - centre|^2 / 2.
Function distance_from(const Numbers& centre);

/// lower <= entries'x <= upper. The departure of an elastic row is the sum of bend[j] (x[j] - origin[j])^2 / 2.
struct Row {
  Numbers entries;
  double lower = -infinity;
  double upper = infinity;
  Numbers bend{};
};

struct Model {
  Function objective;
  Numbers start;
  Numbers lower{};  ///< Empty for no bounds; likewise upper.
  Numbers upper{};
  std::vector<Row> rows{};
  Numbers y{};  ///< One for each elastic row.
  double rho = 1.0;
  double sigma = infinity;
};

class Bench final : public Oracle, public Supervisor {
 public:
  Bench(Model model, bool has_hessian);

  [[nodiscard]] Traits traits() const;

  /// The subproblem of the model as it now is, with the model's start as its origin.
  const Subproblem& pose(Start start);

  /// The largest error in the rows, or in the first-order conditions, at the iterate.
  [[nodiscard]] double row_error() const;
  double optimality_error();

  /// u = y - rho d at the iterate.
  Numbers weights();

  std::optional<Values> values(ConstVector x) override;
  std::optional<Slopes> slopes(ConstVector x) override;
  std::optional<ConstVector> curvature(ConstVector x, ConstVector weights) override;
  bool should_stop(const Iterate& reached) override;
  Verdict judge(const Trial& trial) override;
  bool must_yield() override { return is_out_of_time; }

  Model model;
  Iterate iterate;
  std::function<bool(const Iterate&)> stop_test;
  std::function<Verdict(const Numbers&)> verdict;
  bool is_out_of_time = false;

  std::vector<Numbers> evaluated;  ///< Each point where it differs from the one before.
  int curvature_calls = 0;
  bool left_bounds = false;
  double worst_hard_row = 0.0;  ///< The largest violation at an evaluated point.

 private:
  std::optional<Expansion> expand(ConstVector x);

  bool has_hessian_;
  Subproblem problem_;
  Numbers row_lower_, row_upper_, row_entries_, row_at_origin_;
  std::vector<int> row_start_, row_column_, hessian_start_, hessian_column_;
  Numbers departure_, gradient_, departure_jacobian_, curvature_;
};

}  // namespace slcl::testing
