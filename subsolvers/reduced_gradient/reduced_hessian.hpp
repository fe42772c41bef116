#pragma once

#include "slcl/nlp.hpp"

namespace slcl::reduced_gradient {

/// A positive definite approximation of the Hessian in the superbasic variables, which come and go.
class ReducedHessian {
 public:
  virtual ~ReducedHessian() = default;

  /// Drops every variable. The curvature is typical of those to come.
  virtual void clear(double curvature) = 0;

  /// Appends a variable, unrelated to the others.
  virtual void append(double curvature) = 0;

  /// Fixes a variable. Those after it move up.
  virtual void remove(int position) = 0;

  /// Replaces the variable at `position` by one that changes by rates'p when the present ones change by p.
  virtual void exchange(int position, ConstVector rates) = 0;

  /// The BFGS update. The product of step and change must be positive.
  virtual void update(ConstVector step, ConstVector change) = 0;

  /// Multiplies by the inverse.
  virtual void solve(Vector v) = 0;
};

}  // namespace slcl::reduced_gradient
