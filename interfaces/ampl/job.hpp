// What the executables slcl and ipopt do alike.
#pragma once

#include <functional>
#include <string_view>

#include "command_line.hpp"
#include "nl_model.hpp"
#include "slcl/solver.hpp"

namespace slcl::ampl {

enum ExitCode { success = 0, not_solved = 1, bad_input = 2, write_failed = 3 };

/// Readies the process and runs the body. An exception becomes a line on standard error, and an exit code.
int run_program(const std::function<ExitCode()>& body);

/// Throws WriteError.
ExitCode print(std::string_view text);

/// Reads the model and hands it to `work`, with a solver that Ctrl-C interrupts. Under MPI, only the first rank does.
ExitCode with_model(const CommandLine& command, const std::function<ExitCode(NlModel&, Solver&)>& work);

/// Logs the options that were set, if that is asked for, and those that have no effect.
void log_options(const CommandLine& command, Log& log);

}  // namespace slcl::ampl
