// The command line of the two comparison programs. They are apart so that neither has to build the other's problems.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "comparison.hpp"

namespace examples {

/// Is given the files that the command line names, and returns the exit status.
using AddProblems = std::function<int(Comparison& comparison, const std::vector<std::string>& models)>;

/// Reads the arguments, has the problems added, and writes the reports. Returns the exit status.
int run_comparison(std::span<char*> arguments, const AddProblems& add_problems);

}  // namespace examples
