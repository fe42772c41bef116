#pragma once

#include <span>
#include <string>
#include <vector>

#include "../nl_model.hpp"

namespace slcl::ampl {

/// A node of a model's graph whose gradient can jump: an abs, a max, a select on one inequality, or a Euclidean norm.
struct Kink {
  int node;
  Wording wording;
  int function;                              ///< A row that has it, or the objective after them.
  bool is_convex;                            ///< The model pulls it only down, so inequalities can stand for it.
  std::vector<Graph::Operand> components{};  ///< Of a norm.
};

/// In the order of their nodes.
std::vector<Kink> find_kinks(const NlModel& model);

/// As in "3 abs, 1 norm".
std::string list_kinks(std::span<const Kink> kinks);

}  // namespace slcl::ampl
