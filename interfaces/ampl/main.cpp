// The slcl executable: a .nl model in, a log and a .sol or JSON file out.
#include <malloc.h>
#include <strings.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <limits>
#include <optional>

#include "command_line.hpp"
#include "help.hpp"
#include "json_result.hpp"
#include "kinks/solve_with_kinks.hpp"
#include "nl_model.hpp"
#include "option_spec.hpp"
#include "slcl/mpi_session.hpp"
#include "slcl/registry.hpp"
#include "slcl/solver.hpp"
#include "sol_file.hpp"
#include "solution_table.hpp"
#include "whole_file.hpp"

namespace slcl::ampl {
namespace {

enum ExitCode { success = 0, not_solved = 1, bad_input = 2, write_failed = 3 };

constexpr std::size_t solution_lines = 50;
constexpr long level_of_solution = 4;

/// While it lives, Ctrl-C or a termination request interrupts the solver. A second one ends the process.
class InterruptOnSignal {
 public:
  explicit InterruptOnSignal(Solver& solver) {
    solver_ = &solver;
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) {
      if (Solver* running = solver_.load()) running->interrupt();
    };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  }
  ~InterruptOnSignal() { solver_ = nullptr; }

 private:
  static inline std::atomic<Solver*> solver_;
};

/// Preparing second derivatives can take longer than the whole solve.
bool may_use_hessian(const Options& options) {
  if (options.text(spec_of("derivative_test")) == "second-order") return true;
  if (options.text(spec_of("hessian_approximation")) != "exact") return false;
  const std::string name = options.text(spec_of("subsolver"));
  return std::ranges::none_of(available_subsolvers(options), [&](const SubsolverFactory& factory) {
    return strcasecmp(factory.name.c_str(), name.c_str()) == 0 && !factory.needs_hessian && !factory.uses_hessian;
  });
}

ExitCode print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw WriteError("cannot write to standard output");
  }
  return success;
}

ExitCode solve_model(const CommandLine& command) {
  command.options.validate();
  std::optional<MpiSession> session;
  if (command.options.text(spec_of("factorization")) == "mumps" && !session.emplace().is_leader()) return success;
  Solver solver(command.options);
  const InterruptOnSignal interruption(solver);
  NlModel model(command.model, may_use_hessian(command.options), command.may_compile);
  for (const std::string& warning : model.warnings()) std::fprintf(stderr, "slcl: warning: %s\n", warning.c_str());

  Log log(command.options);
  const Result result = solve_with_kinks(model, solver, log);
  if (result.status == Status::out_of_memory) std::fputs("slcl: out of memory\n", stderr);  // The log cannot say so.

  if (command.writes_sol) write_whole_file(model.stub() + ".sol", sol_text(model, result));
  if (command.json_path == "-") {
    print(json_text(model, result));
  } else {
    if (!command.json_path.empty()) write_whole_file(command.json_path, json_text(model, result));
    if (command.prints_whole_solution) {
      print_solution(model, result, std::numeric_limits<std::size_t>::max());
    } else if (!command.is_ampl && command.options.integer(spec_of("print_level")) >= level_of_solution) {
      print_solution(model, result, solution_lines);
    }
  }
  if (command.is_ampl || result.status == Status::optimal) return success;
  if (result.status == Status::invalid_problem) throw Error(result.message);
  return not_solved;
}

ExitCode run(const CommandLine& command) {
  switch (command.action) {
    case CommandLine::Action::help: return print(usage());
    case CommandLine::Action::version: return print("slcl " SLCL_VERSION "\n");
    case CommandLine::Action::help_options: return print(options_help(command.options));
    case CommandLine::Action::options_page: return print(options_page(command.options));
    case CommandLine::Action::list_subsolvers: return print(subsolver_list(command.options));
    case CommandLine::Action::solve: break;
  }
  return solve_model(command);
}

/// Reading a model frees much memory that the solve can use, if the allocator does not first hand it back.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);  // NOLINT(concurrency-mt-unsafe): there is no other thread yet.
  mallopt(M_TRIM_THRESHOLD, 1 << 30);   // NOLINT(concurrency-mt-unsafe)
#endif
}

ExitCode fail(ExitCode code, const char* message) {
  std::fprintf(stderr, "slcl: %s\n", message);
  return code;
}

}  // namespace
}  // namespace slcl::ampl

int main(int argc, char** argv) {
  using namespace slcl::ampl;
  keep_freed_memory();
  std::signal(SIGXFSZ, SIG_IGN);  // A cap on file sizes then fails the write, which is reported.
  try {
    return run(parse_command_line({argv + 1, argv + argc}));
  } catch (const WriteError& error) {
    return fail(write_failed, error.what());
  } catch (const slcl::Error& error) {
    return fail(bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(not_solved, "out of memory");
  } catch (const std::exception& error) {
    return fail(not_solved, error.what());
  }
}
