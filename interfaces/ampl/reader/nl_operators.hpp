// The operators of .nl files, by their numbers in Gay (2005), as formulas.
#pragma once

#include <string>
#include <vector>

#include "slcl/formula.hpp"

namespace slcl::ampl {

struct NlOperator {
  static constexpr int counted = -1;  ///< As the count of operands: the next record gives it.

  int operands = 0;
  Formula (*apply)(const std::vector<Formula>& operands) = nullptr;  ///< Null if slcl does not evaluate it.
};

NlOperator nl_operator(long code);

/// Why there is none with this code.
std::string refusal_of(long code);

}  // namespace slcl::ampl
