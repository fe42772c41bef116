// Where an evaluation was undefined.
#pragma once

#include <string>
#include <vector>

#include "nlp/nlp_data.hpp"

namespace slcl {

enum class Function { none, objective, constraints, gradient, jacobian, hessian };

struct Failure {
  struct Suspect {
    int variable = 0;
    double value = 0.0;
  };

  Function function = Function::none;
  int row = -1;                     ///< Of g, the Jacobian or the Hessian; -1 if the output does not show it.
  bool is_located = false;          ///< The suspects are the non-finite derivatives, not merely the arguments.
  std::vector<Suspect> suspects{};  ///< The likeliest few.
  bool has_more_suspects = false;
};

/// Locates a failure at x by the non-finite entries of the function's output, if it has any.
Failure locate_failure(Function function, const NlpData& data, ConstVector x, ConstVector output);

std::string describe(const Failure& failure, Nlp& nlp);

}  // namespace slcl
