#include "ipopt_log.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <system_error>
#include <utility>

namespace slcl::ampl {
namespace {

constexpr int summary_level = 3;
constexpr int table_level = 5;
constexpr long rows_between_headings = 10;
constexpr double least_complementarity = 1e-20;  // Its logarithm stands for that of the barrier parameter.

/// A line of at most 159 letters.
template <class... Values>
std::string formatted(const char* format, Values... values) {
  std::array<char, 160> line{};
  std::snprintf(line.data(), line.size(), format, values...);
  return line.data();
}

}  // namespace

IpoptLog::IpoptLog(const ipopt::Translation& translation) : screen_level_(translation.print_level) {
  if (const std::string& path = translation.output_file; !path.empty()) {
    file_.reset(std::fopen(path.c_str(), translation.appends_to_file ? "ae" : "we"));
    if (!file_) {
      const std::string reason = std::generic_category().message(errno);
      throw Error("cannot write the output_file " + path + ": " + reason);
    }
    file_level_ = translation.file_print_level;
  }
  const int level = std::min(summary_level, std::max(screen_level_, file_level_));
  notes_.emplace(Options().set("print_level", level), [this](int of_text, std::string_view text) {
    rows_ == 0 ? write(of_text, text) : static_cast<void>(waiting_notes_.emplace_back(of_text, text));
  });
  const Options::Entry* factorization = translation.solver_options.find("factorization");
  write(summary_level, "This is slcl " SLCL_VERSION ", standing in for Ipopt 3.14, running with linear solver " +
                           (factorization != nullptr ? factorization->value : "builtin") + ".\n");
}

void IpoptLog::iteration(const Iteration& iteration) {
  if (std::exchange(latest_minor_, iteration.counts.minors) == iteration.counts.minors) return;
  const long number = rows_++;
  if (std::max(screen_level_, file_level_) < table_level) return;
  if (number == 0) write(table_level, "");
  if (number % rows_between_headings == 0) {
    write(table_level, "iter    objective    inf_pr   inf_du lg(mu)  ||d||  lg(rg) alpha_du alpha_pr  ls");
  }
  const auto& [infeasibility, stationarity, complementarity] = iteration.error;
  const double length = number == 0 ? 0.0 : 1.0;
  write(table_level,
        formatted("%4ld%c%14.7e %8.2e %8.2e %5.1f %8.2e    -  %8.2e %8.2e %3d", number,
                  iteration.kind == Iteration::Kind::restoration ? 'r' : ' ', iteration.objective, infeasibility,
                  stationarity, std::log10(std::max(least_complementarity, complementarity)), iteration.step, length,
                  length, number == 0 ? 0 : 1));
}

void IpoptLog::summary(const Result& result, const IpoptOutcome& outcome) {
  const auto line = [this](const std::string& text) { write(summary_level, text); };
  const auto both = [&](const char* name, double value) { line(formatted("%s %24.16e  %24.16e", name, value, value)); };
  const auto count = [&](const char* name, long number) { line(formatted("Number of %-42s = %ld", name, number)); };
  const auto& [infeasibility, stationarity, complementarity] = result.error;
  line(formatted("\nNumber of Iterations....: %ld\n", std::max(0L, rows_ - 1)));
  line(formatted("%43s%27s", "(scaled)", "(unscaled)"));
  both("Objective...............:", result.objective);
  both("Dual infeasibility......:", stationarity);
  both("Constraint violation....:", infeasibility);
  both("Variable bound violation:", 0.0);
  both("Complementarity.........:", complementarity);
  both("Overall NLP error.......:", std::max({infeasibility, stationarity, complementarity}));
  line("\n");
  count("objective function evaluations", result.counts.f);
  count("objective gradient evaluations", result.counts.gradient);
  count("equality constraint evaluations", result.counts.g);
  count("equality constraint Jacobian evaluations", result.counts.jacobian);
  count("Lagrangian Hessian evaluations", result.counts.hessian);
  line(formatted("Total seconds in IPOPT (w/o function evaluations)    = %10.3f",
                 result.times.total - result.times.evaluation));
  line(formatted("Total seconds in NLP function evaluations            = %10.3f\n", result.times.evaluation));
  for (const auto& [level, text] : waiting_notes_) write(level, text);
  line("\nEXIT: " + std::string(outcome.words) + (outcome.words.ends_with('.') ? "" : "."));
}

void IpoptLog::write(int level, std::string_view text) const {
  for (const auto& [stream, highest] : {std::pair(stdout, screen_level_), std::pair(file_.get(), file_level_)}) {
    if (level > highest) continue;
    std::fprintf(stream, "%.*s\n", static_cast<int>(text.size()), text.data());
    std::fflush(stream);
  }
}

}  // namespace slcl::ampl
