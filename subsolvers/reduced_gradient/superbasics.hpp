#pragma once

#include <span>
#include <vector>

#include "reduced_gradient/lbfgs.hpp"
#include "reduced_gradient/triangular_factor.hpp"

namespace slcl::reduced_gradient {

/// The list of superbasic variables, and the reduced Hessian in its order: dense while they are few.
class Superbasics {
 public:
  Superbasics(int dense_limit, int memory) : dense_limit_(dense_limit), limited_(memory) {}

  [[nodiscard]] std::span<const int> variables() const { return variables_; }
  [[nodiscard]] int size() const { return static_cast<int>(variables_.size()); }

  /// Picks their entries out of a vector in w.
  void gather(ConstVector all, std::vector<double>& picked) const {
    picked.clear();
    for (const int k : variables_) picked.push_back(all[k]);
  }

  void clear();

  /// Without a known curvature, the variable gets that of the latest step.
  void add(int variable, double known_curvature = 0.0);
  void remove(int position);
  void exchange(int position, int variable, ConstVector rates);

  /// Learns that the reduced gradient changes by `change` over `step`, unless that shows no positive curvature.
  void update_hessian(ConstVector step, ConstVector change);
  void forget_curvature();
  [[nodiscard]] bool has_learned() const { return has_learned_; }

  /// Multiplies by the inverse of the reduced Hessian.
  void solve(Vector v) { hessian().solve(v); }

 private:
  ReducedHessian& hessian() { return is_dense_ ? static_cast<ReducedHessian&>(dense_) : limited_; }
  void restart();

  int dense_limit_;
  std::vector<int> variables_;
  std::vector<double> known_curvatures_;
  TriangularFactor dense_;
  Lbfgs limited_;
  bool is_dense_ = true;
  bool has_learned_ = false;
  double typical_curvature_ = 1.0;
};

}  // namespace slcl::reduced_gradient
