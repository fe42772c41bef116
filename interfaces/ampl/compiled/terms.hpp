// A model's functions as sums of small terms, sorted by their shape.
#pragma once

#include <optional>
#include <vector>

#include "../nl_expressions.hpp"
#include "formula.hpp"

namespace slcl::ampl {

/// Terms that differ only in their variables and numbers. The formula's inputs are the variables and then the numbers.
struct TermFamily {
  Formula formula;
  int root = 0;
  int variables_each = 0;
  int numbers_each = 0;
  std::vector<int> functions;  ///< That each term belongs to.
  std::vector<double> coefficients;
  std::vector<int> variables;  ///< Term after term; distinct within one.
  std::vector<double> numbers;
};

struct Terms {
  std::vector<double> constants;  ///< Of each function.
  std::vector<NlExpressions::LinearTerm> linear;
  std::vector<TermFamily> families;
};

/// Empty unless the model is one of many small terms in few shapes, made of the operations that a Formula has.
std::optional<Terms> split_into_terms(const NlExpressions& expressions, int variables);

}  // namespace slcl::ampl
