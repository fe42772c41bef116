#include "job.hpp"

#include <strings.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <optional>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "option_spec.hpp"
#include "slcl/mpi_session.hpp"
#include "slcl/registry.hpp"
#include "whole_file.hpp"

namespace slcl::ampl {
namespace {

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

void apply_ipopt_options(const ipopt::Translation& translation, Declarations& declared) {
  const auto drop_far_bounds = [&](auto& item) {
    if (item.lower <= translation.lower_infinity) item.lower = -infinity;
    if (item.upper >= translation.upper_infinity) item.upper = infinity;
  };
  std::ranges::for_each(declared.variables, drop_far_bounds);
  std::ranges::for_each(declared.rows, drop_far_bounds);

  // The automatic scaling makes the objective's factor needless, unless the other factors are given too.
  if (translation.shuns_user_scaling) declared.has_scaling = false;
  declared.objective_scale *= std::abs(translation.objective_factor);
  if (translation.objective_factor > 0.0) return;
  declared.sense = declared.sense == Sense::minimize ? Sense::maximize : Sense::minimize;
  for (Declarations::Row& row : declared.rows) row.lambda = -row.lambda;
  for (Declarations::Variable& variable : declared.variables) {
    variable.z_lower = -variable.z_lower;
    variable.z_upper = -variable.z_upper;
  }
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

int run_program(const std::function<ExitCode()>& body) {
  keep_freed_memory();
  std::signal(SIGXFSZ, SIG_IGN);  // A cap on file sizes then fails the write, which is reported.
  try {
    return body();
  } catch (const WriteError& error) {
    return fail(write_failed, error.what());
  } catch (const Error& error) {
    return fail(bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(not_solved, "out of memory");
  } catch (const std::exception& error) {
    return fail(not_solved, error.what());
  }
}

ExitCode print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw WriteError("cannot write to standard output");
  }
  return success;
}

ExitCode with_model(const CommandLine& command, const std::function<ExitCode(NlModel&, Solver&)>& work) {
  const Options& options = command.options();
  options.validate();
  std::optional<MpiSession> session;
  if (options.text(spec_of("factorization")) == "mumps" && !session.emplace().is_leader()) return success;
  Solver solver(options);
  const InterruptOnSignal interruption(solver);
  NlModel model(command.model, may_use_hessian(options), command.may_compile);
  for (const std::string& warning : model.warnings()) std::fprintf(stderr, "slcl: warning: %s\n", warning.c_str());
  apply_ipopt_options(command.translation, model.declarations_to_amend());
  return work(model, solver);
}

void log_options(const CommandLine& command, Log& log) {
  for (const std::string& warning : command.given.warnings()) log.warning(warning);
  if (command.translation.prints_options) {
    log.note("Options set:");
    for (const Options::Entry& entry : command.given.entries()) log.note(entry.name + " = " + entry.value);
  }
  if (!command.translation.unused.empty()) log.warning("this is " + ipopt::notice_of_unused(command.translation));
}

}  // namespace slcl::ampl
