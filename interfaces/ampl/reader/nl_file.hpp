#pragma once

#include <string>
#include <utility>
#include <vector>

#include "declarations.hpp"
#include "slcl/formula.hpp"

namespace slcl::ampl {

struct Suffix {
  enum class Target { variable, row, objective, problem };

  std::string name;
  Target target;
  std::vector<std::pair<int, double>> values;
};

/// The segments of a .nl file. The declarations lack what the suffixes add.
struct NlFile {
  Declarations declared;
  std::vector<Formula> variables;
  std::vector<Formula> functions;  ///< The rows, and then the first objective.
  std::vector<Suffix> suffixes;
};

}  // namespace slcl::ampl
