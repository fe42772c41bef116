#pragma once

#include <span>
#include <vector>

#include "evaluation/chain_rule.hpp"
#include "evaluation/elements.hpp"
#include "evaluation/kernel.hpp"
#include "slcl/nlp.hpp"

namespace slcl {

/// The values, sparse Jacobian and sparse Hessian of a graph's functions. Kernels give the derivatives of each slot by
/// the slots that it reads. From those, the gradients of the rows go forward through the intermediates, while the
/// objective's gradient and the Hessian come back by reverse sweeps. What is undefined is not finite.
class Evaluator {
 public:
  /// Entries, with the column of each.
  struct Sparse {
    std::span<const int> columns;
    ConstVector values;
  };

  /// Prepares no pass after the last. It keeps no reference to the graph.
  Evaluator(const Functions& functions, Pass last_pass, std::span<const int> observed = {},
            const Checkpoint& checkpoint = {});

  [[nodiscard]] Pass last_pass() const { return last_pass_; }
  void set_parameters(ConstVector values, int first = 0);

  /// Each of these includes the one before it, and repeats no work at the same point. Returns whether x is new.
  bool evaluate(ConstVector x);
  void differentiate(ConstVector x);
  void weigh(ConstVector x, double objective_factor, ConstVector lambda);
  void curve(ConstVector x, double objective_factor, ConstVector lambda);

  // After evaluate().
  [[nodiscard]] double objective() const { return slots_.back(); }
  [[nodiscard]] ConstVector rows() const { return ConstVector(slots_).subspan(elements_.first_row, row_count()); }

  // After differentiate(). The Jacobian goes row by row.
  void gradient(Vector gradient);
  [[nodiscard]] Sparse jacobian() const { return jacobian_rows(0, row_count()); }
  [[nodiscard]] Sparse jacobian_row(int row) const { return jacobian_rows(row, row + 1); }

  // After curve(). The lower triangle, row by row.
  [[nodiscard]] Sparse hessian() const { return entries(hessian_row(0), hessian_row(elements_.variables)); }
  [[nodiscard]] Sparse hessian_row_of(int j) const { return entries(hessian_row(j), hessian_row(j + 1)); }

  // Of an observed node, by its place in that list: after evaluate(), differentiate() and weigh().
  [[nodiscard]] double value(int k) const { return slots_[elements_.observed_slots[k]]; }
  [[nodiscard]] Sparse slopes(int k) const { return slopes_of(elements_.observed_slots[k]); }
  [[nodiscard]] double weight(int k) const { return adjoints_[elements_.observed_slots[k]]; }  ///< In the Lagrangian.

 private:
  class Planner;

  // The rows of the chain rule, in their order.
  /// The derivatives of an owner by the slots that it reads. A row's by the variables go straight into its gradient.
  [[nodiscard]] int link_row(int owner) const { return owner - elements_.first_intermediate; }
  [[nodiscard]] int gradient_row(int slot) const { return link_row(elements_.slots()) + slot; }
  /// The Lagrangian's second derivatives by an intermediate and the slots up to it, the others held.
  [[nodiscard]] int coupling_row(int slot) const { return gradient_row(elements_.slots()) + link_row(slot); }
  /// The gradient of an intermediate's adjoint. These come in reverse order.
  [[nodiscard]] int adjoint_row(int slot) const {
    return coupling_row(elements_.first_row) + elements_.first_row - 1 - slot;
  }
  [[nodiscard]] int hessian_row(int variable) const { return adjoint_row(elements_.first_intermediate - 1) + variable; }

  [[nodiscard]] int row_count() const { return elements_.slots() - 1 - elements_.first_row; }
  [[nodiscard]] Sparse entries(int first_row, int end_row) const;
  [[nodiscard]] Sparse slopes_of(int slot) const { return entries(gradient_row(slot), gradient_row(slot + 1)); }
  [[nodiscard]] Sparse jacobian_rows(int first, int end) const {
    return entries(gradient_row(elements_.first_row + first), gradient_row(elements_.first_row + end));
  }
  void run_kernels(Pass pass);
  void pass_back(int owner);

  Pass last_pass_;
  Elements elements_;
  std::vector<Kernel> kernels_;
  std::array<std::vector<std::vector<int>>, pass_count> targets_;  ///< By family, places in the chain rule.
  ChainRule chain_;
  std::vector<double> linear_slopes_;  ///< What the slope pass starts from.
  std::vector<int> under_objective_;   ///< The owners that its gradient passes through, the last first.

  std::vector<double> slots_;
  std::vector<double> adjoints_;
  std::vector<double> scratch_;
  int passes_done_ = 0;
};

}  // namespace slcl
