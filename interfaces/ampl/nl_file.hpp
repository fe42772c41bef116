#pragma once

#include <string>
#include <utility>
#include <vector>

#include "declared_nlp.hpp"
#include "nl_expressions.hpp"
#include "nl_header.hpp"

namespace slcl::ampl {

/// A row that may be positive only where the variable is on its lower bound, and negative only where it is on its
/// upper. The row's own bounds rule out the sign for which the variable has no bound.
struct Complementarity {
  int row;
  int variable;
};

struct Suffix {
  enum class Target { variable, row, objective, problem };

  std::string name;
  Target target;
  std::vector<std::pair<int, double>> values;
};

/// Everything in a .nl file. The declarations lack what the suffixes add.
struct NlFile {
  NlHeader header;
  Declarations declared;
  NlExpressions expressions;
  Sparsity jacobian;  ///< Row by row.
  std::vector<Complementarity> complementarities;
  std::vector<Suffix> suffixes;
};

}  // namespace slcl::ampl
