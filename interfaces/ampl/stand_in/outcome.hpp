#pragma once

#include <string_view>

#include "reader/declarations.hpp"
#include "translation.hpp"

namespace slcl::ampl {

/// A result as Ipopt's executable names it. Clients match the words, and decide by the code.
struct IpoptOutcome {
  int code;
  std::string_view words;
};

IpoptOutcome ipopt_outcome(const Result& result, const Declarations& declared, const ipopt::Translation& translation);

}  // namespace slcl::ampl
