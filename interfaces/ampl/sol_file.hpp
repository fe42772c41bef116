#pragma once

#include <string>

#include "nl_model.hpp"
#include "slcl/result.hpp"

namespace slcl::ampl {

enum class SuffixOrder { lower_first, upper_first };

/// What the two executables say in their own ways.
struct SolVerdict {
  std::string message;  ///< With no empty line.
  int code;             ///< AMPL's `solve_result_num`.
  SuffixOrder order;    ///< Of the bounds' multipliers.
};

/// The contents of STUB.sol, in text form, which AMPL and its kin read whatever the form of the .nl file.
/// The code and the suffixes are there only if the header asks for them.
std::string sol_text(const NlModel& model, const Result& result, const SolVerdict& verdict);

}  // namespace slcl::ampl
