// The linearly constrained problem that a subsolver is handed:
//
//   minimize    M(x, e) + sigma |e|_1,    M = f(x) - y'd + (rho/2) |d|^2,    d = D(x) - e
//   subject to  row_lower <= row_at_origin + A (x - origin) + e <= row_upper,    x_lower <= x <= x_upper
//
// The first `elastic_rows` rows have an elastic e = v - w and a departure D(x); the others are hard, with e = 0.
// D and its Jacobian G vanish at the origin. With the weights u = y - rho d:
//
//   dM/dx = grad f - G'u,    dM/de = u,    Hessian of M = W(u) + rho [G, -I]'[G, -I]
//
// and at a solution, with the row multipliers pi, dM/dx - A'pi is a multiplier of the bounds and |pi - u| <= sigma.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "slcl/export.hpp"
#include "slcl/nlp.hpp"

namespace slcl {

/// Compressed rows: row i has the entries start[i] to start[i + 1] - 1, in ascending columns, without duplicates.
struct Pattern {
  std::span<const int> start;
  std::span<const int> column;
};

/// Evaluates f and D, at points within the bounds only. An empty answer means "undefined here". Asking again for
/// values or slopes at the latest two points or the origin costs no evaluation. A span is valid until the next call at
/// another point.
class SLCL_API Oracle {
 public:
  struct Values {
    double f = 0.0;
    ConstVector departure;
  };
  struct Slopes {
    ConstVector gradient;            ///< Of f.
    ConstVector departure_jacobian;  ///< G, in the pattern of the elastic rows of A.
  };

  virtual ~Oracle() = default;
  virtual std::optional<Values> values(ConstVector x) = 0;
  virtual std::optional<Slopes> slopes(ConstVector x) = 0;

  /// W(u) = Hessian(f) - sum of u[i] * Hessian(D[i]), in Subproblem::hessian_pattern, if Traits::has_hessian. Every
  /// call evaluates it. Where only the Hessian is undefined, zeros stand in for it.
  virtual std::optional<ConstVector> curvature(ConstVector x, ConstVector weights) = 0;
};

/// A subsolver's start on entry, and its answer on return. The caller sizes the vectors.
struct Iterate {
  std::vector<double> x;            ///< Always within the bounds.
  std::vector<double> slack;        ///< The value that each row is held to, within the row's bounds.
  std::vector<double> elastic;      ///< e, for the elastic rows.
  std::vector<double> multipliers;  ///< pi: positive on a row's lower bound, negative on its upper.
};

/// A point that Subsolver::step() proposes. Only a barrier method sets more than x.
struct Trial {
  ConstVector x{};
  ConstVector slack{};  ///< Rows are measured against these rather than against their bounds.
  ConstVector origin_slack{};
  double barrier_weight = 0.0;  ///< The objective is judged as f + barrier_weight * barrier.
  double barrier = 0.0;
  double origin_barrier = 0.0;
  double barrier_slope = 0.0;  ///< The change of the barrier from the origin to x, to first order.
};

enum class Verdict {
  accept,   ///< Return this point. Its values and slopes are defined.
  shorten,  ///< Propose a point nearer the origin, or a corrected one.
  abandon,  ///< Propose no more.
};

/// The caller's eye on a subsolver.
class SLCL_API Supervisor {
 public:
  virtual ~Supervisor() = default;

  /// The stop test. Subsolver::solve() calls it at each point that it moves to, with its best multipliers there.
  virtual bool should_stop(const Iterate& iterate) = 0;

  /// Evaluates and judges a point for Subsolver::step().
  virtual Verdict judge(const Trial& trial) = 0;

  /// Whether time has run out or the user has interrupted. Cheap: ask in every loop that may be long.
  virtual bool must_yield() = 0;
};

/// How much the start, and what the subsolver remembers, are worth.
enum class Start {
  cold,  ///< x is a guess, and the multipliers mean nothing. Forget the previous call.
  warm,  ///< x and the multipliers come from a solution of a similar problem. Bounds may have changed.
  hot,   ///< This continues the previous call, usually from the point that it returned.
};

/// Sizes, patterns and which rows are elastic stay the same over a subsolver's life.
struct Subproblem {
  ConstVector x_lower;  ///< Below x_upper; absent bounds are infinite.
  ConstVector x_upper;
  ConstVector row_lower;
  ConstVector row_upper;
  Pattern row_pattern;
  ConstVector row_entries;  ///< A.
  ConstVector origin;
  ConstVector row_at_origin;
  Pattern hessian_pattern;  ///< The lower triangle, the whole diagonal included. Use it only if Traits::has_hessian.

  int elastic_rows = 0;
  ConstVector y;
  double rho = 0.0;    ///< Positive, unless sigma is infinite.
  double sigma = 0.0;  ///< Infinite: e stays 0. Zero: the origin is immaterial, so a subsolver may relinearize.

  Start start = Start::cold;
  double tolerance = 0.0;              ///< omega, on each multiplier times its distance, at most 1, from its bound.
  double feasibility_tolerance = 0.0;  ///< On the rows.
  Oracle* oracle = nullptr;
  Supervisor* supervisor = nullptr;

  [[nodiscard]] int variables() const { return static_cast<int>(x_lower.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(row_lower.size()); }
};

/// M + sigma |e|_1.
SLCL_API double objective_value(const Subproblem& problem, const Oracle::Values& values, ConstVector elastic);

/// Writes dM/dx and the weights u = dM/de.
SLCL_API void objective_gradient(const Subproblem& problem, const Oracle::Values& values, const Oracle::Slopes& slopes,
                                 ConstVector elastic, Vector gradient, Vector weights);

/// Writes row_at_origin + A (x - origin).
SLCL_API void row_values(const Subproblem& problem, ConstVector x, Vector rows);

}  // namespace slcl
