// The scalar operations that a Tape can run, under CasADi's names and with its meanings.
#pragma once

#include <span>
#include <string_view>

namespace slcl::python {

struct Operands {
  int first = 0;
  int second = 0;
};

struct Operation {
  std::string_view name;

  /// Writes a result for each pair of operands, which are indices of `values`.
  void (*run)(std::span<const Operands> operands, const double* values, double* results);
};

std::span<const Operation> operations();

}  // namespace slcl::python
