#pragma once

#include <optional>
#include <string>
#include <vector>

#include "session.hpp"
#include "slcl/nlp.hpp"

struct func_info;

namespace slcl::ampl {

/// Calls the functions of the libraries that the environment variable `AMPLFUNC` names.
class ImportedFunctions {
 public:
  /// A string, or else a number that each call supplies.
  using Argument = std::optional<std::string>;

  ImportedFunctions();

  /// Returns the number by which to make such calls. Throws Error if the function is missing or takes other arguments.
  int prepare_call(const std::string& name, const std::vector<Argument>& arguments);

  /// Also writes the slopes and the lower triangle of the Hessian, by rows, unless their spans are empty. What is
  /// undefined is NaN.
  double call(int number, ConstVector numbers, Vector slopes = {}, Vector curvatures = {});

 private:
  struct Call {
    const func_info* function;
    std::vector<int> places{};  ///< Of each argument: k for the k-th number, and -1 - k for the k-th string.
    std::vector<std::string> strings{};
  };

  AslPointer library_;
  std::vector<Call> calls_;
  std::vector<double> numbers_;
  std::vector<const char*> strings_;
};

}  // namespace slcl::ampl
