#pragma once

#include <span>
#include <string>

#include "slcl/options.hpp"

namespace slcl::ampl {

struct CommandLine {
  enum class Action { solve, help, version, help_options, options_page, list_subsolvers };

  Action action = Action::solve;
  std::string model;
  bool is_ampl = false;
  bool writes_sol = false;
  bool prints_whole_solution = false;
  bool may_compile = true;
  std::string json_path;

  /// From the options file, overridden by the variable `slcl_options`, overridden by the command line.
  Options options;
};

/// The arguments exclude the program's name. Throws Error.
CommandLine parse_command_line(std::span<char* const> arguments);

}  // namespace slcl::ampl
