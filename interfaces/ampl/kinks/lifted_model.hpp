#pragma once

#include <vector>

#include "../graph/graph_evaluator.hpp"
#include "lifting.hpp"

namespace slcl::ampl {

/// A lifting as an Nlp, on one branch of each choice at a time. Branches differ only in their bounds.
class LiftedModel final : public DeclaredNlp {
 public:
  /// As a branch: a pair is held by the penalty alone, and an ordered set not at all.
  static constexpr int undecided = -1;

  /// Keeps a reference to the model, for its names.
  LiftedModel(NlModel& model, Lifting lifting);

  [[nodiscard]] const Lifting& lifting() const { return lifting_; }
  [[nodiscard]] NodeGradients& nodes() { return *nodes_; }

  [[nodiscard]] bool has_objective() const {
    return !model_.functions().graph->is_constant(model_.functions().objective);
  }

  void take_branches(const std::vector<int>& branches, double penalty = 0.0);

  /// Takes the point and the multipliers.
  void start_from(const Result& result);

  std::string get_variable_name(int index) override;
  std::string get_constraint_name(int index) override;

 private:
  void extend_scaling();

  NlModel& model_;
  Lifting lifting_;
  NodeGradients* nodes_;
};

}  // namespace slcl::ampl
