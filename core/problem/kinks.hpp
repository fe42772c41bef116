#pragma once

#include <vector>

#include "formula/formulation.hpp"
#include "nlp/nlp_data.hpp"

namespace slcl {

/// A node of a model's graph whose gradient can jump: an abs, a max, a select on one inequality, or a Euclidean norm.
struct Kink {
  int node;
  Wording wording;
  int function;                              ///< A row that has it, or the objective after them.
  bool is_convex;                            ///< The model pulls it only down, so inequalities can stand for it.
  std::vector<Graph::Operand> components{};  ///< Of a norm.
};

/// In the order of their nodes.
std::vector<Kink> find_kinks(const Formulation& formulation, const NlpData& data);

/// What a select compares with 0.
inline int threshold_of(const Graph& graph, int select) { return graph.operand(graph.operand(select)); }

}  // namespace slcl
