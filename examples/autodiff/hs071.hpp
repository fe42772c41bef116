// Hock and Schittkowski's problem 71 as formulas. ../hs071/hs071.hpp has it with hand-written derivatives.
#pragma once

#include "slcl/autodiff.hpp"

inline slcl::AutodiffNlp autodiff_hs071() {
  slcl::AutodiffNlp nlp;
  const auto variables = nlp.add_variables<4>({.start = 1, .lower = 1, .upper = 5, .name = "x"});
  nlp.variable(variables[1]).start = nlp.variable(variables[2]).start = 5;

  const auto cost = [](const auto& x) { return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]; };
  const auto product = [](const auto& x) { return x.prod(); };
  const auto sum_of_squares = [](const auto& x) { return x.squaredNorm(); };
  nlp.add_to_objective(cost, variables);
  nlp.add_constraint({.lower = 25}, product, variables);
  nlp.add_constraint({.lower = 40, .upper = 40}, sum_of_squares, variables);
  return nlp;
}
