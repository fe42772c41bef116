#pragma once

#include <vector>

#include "slcl/nlp.hpp"

namespace slcl {

struct Bounds {
  [[nodiscard]] bool is_free(int k) const { return lower[k] == -infinity && upper[k] == infinity; }
  void set_free(int k) { lower[k] = -(upper[k] = infinity); }

  std::vector<double> lower;
  std::vector<double> upper;
};

/// A problem restated as an inner one, whose solutions are the outer one's once they are restored. Each method writes
/// the whole of its second argument.
class Reformulation {
 public:
  virtual ~Reformulation() = default;

  // The inner problem.
  [[nodiscard]] int variables() const { return static_cast<int>(x_bounds_.lower.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(row_bounds_.lower.size()); }
  [[nodiscard]] const Bounds& x_bounds() const { return x_bounds_; }
  [[nodiscard]] const Bounds& row_bounds() const { return row_bounds_; }

  virtual void carry_in_point(ConstVector outer, Vector inner) = 0;
  virtual void carry_in_multipliers(ConstVector outer, Vector inner) = 0;
  virtual void restore_point(ConstVector inner, Vector outer) = 0;
  virtual void restore_multipliers(ConstVector inner, Vector outer) = 0;

 protected:
  Bounds x_bounds_;
  Bounds row_bounds_;
};

}  // namespace slcl
