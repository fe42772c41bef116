#pragma once

#include <memory>
#include <optional>

#include "linalg/kkt_matrix.hpp"
#include "slcl/subproblem.hpp"

namespace slcl::interior {

/// The source of W: a sparse matrix, to which an approximation may add a term of low rank.
class HessianSource {
 public:
  virtual ~HessianSource() = default;

  /// The lower triangle of the sparse part, with its whole diagonal.
  [[nodiscard]] virtual Pattern pattern(const Subproblem& problem) const { return problem.hessian_pattern; }

  /// The sparse part at the current iterate.
  virtual std::optional<ConstVector> at(const Subproblem& problem, ConstVector x, ConstVector weights) {
    return problem.oracle->curvature(x, weights);
  }

  /// Readies correct() for a matrix that was factorized with the sparse part.
  virtual void prepare(KktMatrix& /*kkt*/) {}

  /// Turns a solution with the sparse part into one with the whole.
  virtual void correct(Vector /*solution*/) {}

  /// Drops what was learnt about another objective.
  virtual void forget() {}

  [[nodiscard]] virtual bool is_exact() const { return true; }
};

}  // namespace slcl::interior
