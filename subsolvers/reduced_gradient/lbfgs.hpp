#pragma once

#include <vector>

#include "quasi_newton/secant_pairs.hpp"
#include "reduced_gradient/reduced_hessian.hpp"

namespace slcl::reduced_gradient {

/// The reduced Hessian as limited-memory BFGS, for when the superbasics are many. It is applied by the two-loop
/// recursion of Nocedal (1980).
class Lbfgs final : public ReducedHessian {
 public:
  explicit Lbfgs(int memory) : secants_(memory) {}

  void clear(double curvature) override;
  void append(double curvature) override;
  void remove(int position) override;
  void exchange(int position, ConstVector rates) override;
  void update(ConstVector step, ConstVector change) override;
  void solve(Vector v) override;

 private:
  struct Secant : SecantPair {
    double product = 0.0;
    double original_product = 0.0;  ///< Before any variable was removed.
    double weight = 0.0;

    /// A pair that lay mostly in variables since fixed says little about the others.
    [[nodiscard]] bool is_usable() const {
      constexpr double least_share = 0.5;
      return product > least_share * original_product;
    }
  };

  SecantPairs<Secant> secants_;
  double curvature_ = 1.0;
};

}  // namespace slcl::reduced_gradient
