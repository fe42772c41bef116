#pragma once

#include <span>
#include <vector>

#include "slcl/nlp.hpp"

namespace slcl::sqp {

/// The term sign * v v'.
struct RankOne {
  std::vector<double> v;
  double sign = 1.0;
};

/// A positive definite BFGS approximation, held as an explicit matrix plus terms of rank one. It is dense with no
/// such terms, or else diagonal with two terms for each step that it remembers.
class Hessian {
 public:
  /// With a memory of 0 it is dense.
  Hessian(int size, int memory);

  /// Returns to the identity.
  void reset();
  [[nodiscard]] bool is_fresh() const { return updates_ == 0; }

  /// Learns that the gradient changes by `change` over `step`, as far as positive curvature allows.
  void update(ConstVector step, ConstVector change);

  void multiply(ConstVector v, Vector product) const;

  /// Calls visit(row, value) for a column of the explicit part.
  template <typename Visitor>
  void visit_column(int column, Visitor visit) const {
    if (memory_ > 0) return visit(column, explicit_[column]);
    for (int row = 0; row < size_; ++row) visit(row, explicit_[column * size_ + row]);
  }

  [[nodiscard]] std::span<const RankOne> terms() const { return std::span(terms_).first(term_count_); }
  [[nodiscard]] double largest_explicit_entry() const;

 private:
  struct Secant {
    std::vector<double> step;
    std::vector<double> change;
  };

  void set_diagonal(double value);
  void add_term(ConstVector v, double weight);
  void apply(const Secant& secant);
  void remember(const Secant& secant);

  int size_;
  int memory_;
  int updates_ = 0;
  std::vector<double> explicit_;
  std::vector<RankOne> terms_;
  int term_count_ = 0;
  std::vector<Secant> secants_;  ///< The oldest first.
  Secant latest_;
  std::vector<double> product_;
};

}  // namespace slcl::sqp
