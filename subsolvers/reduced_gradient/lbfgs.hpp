#pragma once

#include <vector>

#include "reduced_gradient/reduced_hessian.hpp"

namespace slcl::reduced_gradient {

/// The reduced Hessian as limited-memory BFGS, for when the superbasics are many.
class SecantMemory final : public ReducedHessian {
 public:
  explicit SecantMemory(int memory) : secants_(memory) {}

  void clear(double curvature) override;
  void append(double curvature) override;
  void remove(int position) override;
  void exchange(int position, ConstVector rates) override;
  void update(ConstVector step, ConstVector change) override;
  void solve(Vector v) override;

 private:
  struct Secant {
    std::vector<double> step;
    std::vector<double> change;
    double product = 0.0;
    double original_product = 0.0;  ///< Before any variable was removed.
    double weight = 0.0;

    /// A pair that lay mostly in variables since fixed says little about the others.
    [[nodiscard]] bool is_usable() const { return product > 0.5 * original_product; }
  };

  std::span<Secant> remembered() { return std::span(secants_).last(count_); }

  std::vector<Secant> secants_;  ///< The newest last.
  int count_ = 0;
  double curvature_ = 1.0;
};

}  // namespace slcl::reduced_gradient
