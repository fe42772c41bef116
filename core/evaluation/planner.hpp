#pragma once

#include <span>
#include <vector>

#include "evaluation/evaluator.hpp"

namespace slcl {

/// Lays out an evaluator's chain rule: the pattern of each row, its terms, and where each kernel's outputs go.
class Evaluator::Planner {
 public:
  Planner(Evaluator& evaluator, const Checkpoint& checkpoint);

  void plan();

 private:
  template <class Visit>
  void for_each_slope(Visit visit);
  template <class Visit>
  void for_each_curvature(Visit visit);
  template <class ForEach>
  void sort_entries(int first_row, int end_row, ForEach for_each);
  template <class ForEach>
  void hand_out_places(ForEach for_each);

  void add_row(std::span<const ChainRule::Term> terms = {}, int last_column = std::numeric_limits<int>::max());
  void add_gradients();
  void add_hessian();
  void mark_inputs(std::vector<bool>& is_marked) const;
  [[nodiscard]] std::vector<bool> find_coupled();
  [[nodiscard]] bool is_intermediate(int slot) const { return slot >= elements_.first_intermediate; }

  Evaluator& evaluator_;
  const Elements& elements_;
  ChainRule& chain_;
  const Checkpoint& checkpoint_;
  bool has_intermediates_;  ///< Without any, the chain rule has no terms.
  long work_ = 0;           ///< Since the last checkpoint.

  // The entries of the rows from `first_row_` on: their columns and, once a row is added, their places.
  int first_row_ = 0;
  std::vector<int> start_;
  std::vector<int> entries_;
};

}  // namespace slcl
