// The executable that stands in for Ipopt's, with its options file, its result codes and the shape of its log.
#include <algorithm>
#include <limits>

#include "help.hpp"
#include "ipopt_log.hpp"
#include "job.hpp"
#include "option_names.hpp"
#include "option_spec.hpp"
#include "sol_file.hpp"
#include "solution_table.hpp"
#include "text/printable.hpp"
#include "whole_file.hpp"

namespace slcl::ampl {
namespace {

// Clients read the version of the interface from the second word.
constexpr std::string_view name_and_version = "Ipopt 3.14.0 (slcl " SLCL_VERSION " standing in)";

constexpr std::string_view usage_text = R"(Usage: ipopt [flags] MODEL[.nl] [-AMPL] [name=value ...]

This is slcl, standing in for Ipopt. It takes Ipopt's options and its own, from the variable ipopt_options, the command
line and ipopt.opt; the later wins.

  -AMPL, -s  write MODEL.sol
  -o FILE    write the .sol file to FILE
  -=         list the options
  -v         print the version
  --         end the flags
)";

// A limit of so many iterations is a guard against a hopeless solve, and was chosen for one run of Ipopt. slcl may need
// a restart or two, and cheaper steps. A lower limit is a wish to stop early.
constexpr long least_guard = 25;
constexpr long guard_factor = 10;

void honour_intent(ipopt::Translation& translation) {
  translation.shuns_user_scaling = !translation.has_user_scaling;
  Options& options = translation.solver_options;
  if (options.find("max_iter") == nullptr) return;
  const long limit = options.integer(spec_of("max_iter"));
  const bool is_guard = limit >= least_guard && limit <= std::numeric_limits<int>::max();
  if (is_guard) options.set("max_iter", std::to_string(guard_factor * limit));
}

/// One line, after a blank one: a client reads the file by position.
std::string message(const Result& result, const IpoptOutcome& outcome) {
  std::string text = std::string(name_and_version) + ": " + std::string(outcome.words);
  if (result.status != Status::optimal) text += " slcl: " + printable(result.message);
  std::ranges::replace(text, '\n', ' ');
  return " \n" + text;
}

ExitCode solve_and_report(const CommandLine& command, Job& job) {
  NlModel& model = job.model();
  IpoptLog log(command.translation);
  log_options(command, log.notes());
  model.observe_with([&log](const Iteration& iteration) { log.iteration(iteration); });
  const Result result = job.solve(log.notes());
  const IpoptOutcome outcome = ipopt_outcome(result, model.declared(), command.translation);
  log.summary(result, outcome);

  const SolVerdict verdict{message(result, outcome), outcome.code, SuffixOrder::upper_first};
  if (command.writes_sol) write_whole_file(command.sol_path_for(model.stub()), sol_text(model, result, verdict));
  if (command.prints_whole_solution) print_solution(model, result, std::numeric_limits<std::size_t>::max());
  return command.is_ampl ? success : print(verdict.message + '\n');
}

std::string options_list(const Options& options) {
  std::string text = options_help(options) + "\nIpopt's options\n\n";
  for (const auto& [name, known] : ipopt::known_options()) {
    text.append(name).append(known.role == ipopt::Role::honoured ? "\n" : " (no effect)\n");
  }
  return text;
}

ExitCode run(CommandLine command) {
  using Action = CommandLine::Action;
  if (command.action == Action::version || command.prints_version) print(std::string(name_and_version) + '\n');
  if (command.action == Action::version) return success;
  if (command.action == Action::help_options) return print(options_list(command.options()));
  if (command.action != Action::solve) return print(usage_text);
  if (!command.json_path.empty()) throw Error("--json is a flag of the executable slcl");
  honour_intent(command.translation);
  return with_job(command, [&](Job& job) { return solve_and_report(command, job); });
}

}  // namespace
}  // namespace slcl::ampl

int main(int argc, char** argv) {
  using namespace slcl::ampl;
  return run_program([&] { return run(parse_command_line({argv + 1, argv + argc}, Program::ipopt)); });
}
