#include "slcl/log.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <system_error>

#include "options/settings.hpp"
#include "slcl/step_details.hpp"
#include "text/printable.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

/// The least print level at which each kind of line appears.
enum class Level { warnings = 1, notes = 3, majors = 5, minors = 6 };

constexpr std::chrono::seconds progress_interval{1};
constexpr int rows_between_headings = 30;
constexpr std::size_t culprits_shown = 12;

constexpr std::string_view table_heading =
    "\n major  minor       objective   infeas   station    compl     step      rho    sigma";
constexpr std::string_view details_heading = "   length trials    regul       mu";

std::string_view describe(Iteration::Kind kind) {
  switch (kind) {
    case Iteration::Kind::start: return "start";
    case Iteration::Kind::early_exit: return "early exit";
    case Iteration::Kind::accepted: return "accepted";
    case Iteration::Kind::rejected: return "rejected";
    case Iteration::Kind::restoration: return "restoration";
    case Iteration::Kind::minor: return "minor";
  }
  return "";
}

std::string describe(const Culprit& culprit) {
  const std::string amount = significant(culprit.amount, 6);
  switch (culprit.kind) {
    case Culprit::Kind::violated_row: return "row " + culprit.name + " is violated by " + amount;
    case Culprit::Kind::conflicting_row: return "row " + culprit.name + " conflicts, at the rate " + amount;
    case Culprit::Kind::lower_bound: return "the lower bound of " + culprit.name + " conflicts, at the rate " + amount;
    case Culprit::Kind::upper_bound: return "the upper bound of " + culprit.name + " conflicts, at the rate " + amount;
    case Culprit::Kind::runaway_variable: return culprit.name + " runs away, to " + amount;
  }
  return "";
}

std::string brief(double value, std::size_t width = 9) { return align_right(scientific(value, 1), width); }

std::string details_of(const StepDetails& step) {
  const auto or_dash = [](double value) { return value == 0.0 ? align_right("-", 9) : brief(value); };
  return or_dash(step.length) + align_right(step.trials == 0 ? "-" : std::to_string(step.trials), 7) +
         or_dash(step.regularization) + or_dash(step.barrier_parameter);
}

std::string table_row(const Iteration& iteration) {
  return align_right(std::to_string(iteration.counts.majors), 6) +
         align_right(std::to_string(iteration.counts.minors), 7) + align_right(scientific(iteration.objective, 8), 16) +
         brief(iteration.error.infeasibility) + brief(iteration.error.stationarity, 10) +
         brief(iteration.error.complementarity) + brief(iteration.step) + brief(iteration.rho) + brief(iteration.sigma);
}

std::string figures(const Result& result) {
  const auto number = [](long count) { return std::to_string(count); };
  const auto seconds = [](double time) { return significant(time, 3); };
  const auto& [majors, minors, f, gradient, g, jacobian, hessian] = result.counts;
  const auto& [total, evaluation, factorization] = result.times;
  return join({"Objective    " + significant(result.objective, 12),
               "KKT errors   infeasibility " + scientific(result.error.infeasibility, 1) + ", stationarity " +
                   scientific(result.error.stationarity, 1) + ", complementarity " +
                   scientific(result.error.complementarity, 1),
               "Iterations   " + number(majors) + " major, " + number(minors) + " minor" +
                   (result.subsolver.empty() ? "" : ", with " + result.subsolver),
               "Evaluations  f " + number(f) + ", gradient " + number(gradient) + ", g " + number(g) + ", Jacobian " +
                   number(jacobian) + ", Hessian " + number(hessian),
               "Seconds      " + seconds(total) + ": evaluations " + seconds(evaluation) + ", factorization " +
                   seconds(factorization) + ", the rest " + seconds(std::max(0.0, total - evaluation - factorization))},
              "\n");
}

}  // namespace

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal: return "optimal";
    case Status::nearly_optimal: return "nearly_optimal";
    case Status::no_multipliers: return "no_multipliers";
    case Status::infeasible: return "infeasible";
    case Status::locally_infeasible: return "locally_infeasible";
    case Status::unbounded: return "unbounded";
    case Status::iteration_limit: return "iteration_limit";
    case Status::time_limit: return "time_limit";
    case Status::interrupted: return "interrupted";
    case Status::stalled: return "stalled";
    case Status::evaluation_error: return "evaluation_error";
    case Status::invalid_problem: return "invalid_problem";
    case Status::out_of_memory: return "out_of_memory";
  }
  return "unknown";
}

struct Log::State {
  [[nodiscard]] bool shows(Level level) const { return std::max(screen_level, file_level) >= static_cast<int>(level); }

  void write(Level level, std::string_view text) const { write(level, text, text); }

  /// Whatever takes the minors gets the text with details.
  void write(Level level, std::string_view plain, std::string_view detailed) const {
    const auto text_at = [&](int highest) {
      return printable(highest >= static_cast<int>(Level::minors) ? detailed : plain);
    };
    const auto send = [](std::FILE* stream, std::string_view text) {
      std::fprintf(stream, "%.*s\n", static_cast<int>(text.size()), text.data());
      std::fflush(stream);
    };
    if (screen_level >= static_cast<int>(level)) {
      const std::string text = text_at(screen_level);
      screen ? screen(static_cast<int>(level), text) : send(stdout, text);
    }
    if (file_level >= static_cast<int>(level)) send(file.get(), text_at(file_level));
  }

  Screen screen;
  int screen_level = 0;
  int file_level = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{nullptr, std::fclose};
  int table_rows = 0;
  std::chrono::steady_clock::time_point latest_row;
};

Log::Log(const Options& options, Screen screen) : state_(std::make_unique<State>()) {
  const Settings settings = read_settings(options, {"print_level", "output_file", "file_print_level"});
  state_->screen = std::move(screen);
  state_->screen_level = settings.print_level;
  if (!settings.output_file.empty()) {
    state_->file.reset(std::fopen(settings.output_file.c_str(), "we"));
    if (!state_->file) {
      const std::string reason = std::generic_category().message(errno);
      throw Error("cannot write the output_file " + settings.output_file + ": " + reason);
    }
    state_->file_level = settings.file_print_level;
  }
  for (const std::string& text : options.warnings()) warning(text);
}

Log::~Log() = default;

bool Log::is_enabled() const { return state_->shows(Level::warnings); }

void Log::note(std::string_view text) { state_->write(Level::notes, text); }

void Log::warning(std::string_view text) {
  if (is_enabled()) state_->write(Level::warnings, std::string("Warning: ").append(text));
}

void Log::iteration(const Iteration& iteration) { this->iteration(iteration, {}); }

void Log::iteration(const Iteration& iteration, const StepDetails& step) {
  if (!state_->shows(Level::majors)) return;
  const auto now = std::chrono::steady_clock::now();
  const bool is_due = iteration.kind != Iteration::Kind::minor || now - state_->latest_row >= progress_interval;
  if (is_due) {
    state_->latest_row = now;
    if (state_->table_rows++ % rows_between_headings == 0) {
      state_->write(Level::majors, table_heading, std::string(table_heading).append(details_heading));
    }
  }
  const Level level = is_due ? Level::majors : Level::minors;
  if (!state_->shows(level)) return;
  const std::string row = table_row(iteration);
  const std::string kind = "  " + std::string(describe(iteration.kind));
  state_->write(level, row + kind, state_->shows(Level::minors) ? row + details_of(step) + kind : "");
}

void Log::summary(const Result& result) {
  if (!is_enabled()) return;
  const auto write = [this](const std::string& text) { state_->write(Level::warnings, text); };
  note("");
  write("Status       " + std::string(to_string(result.status)) + ": " + result.message);
  for (std::size_t k = 0; k < std::min(result.culprits.size(), culprits_shown); ++k) {
    write("             " + describe(result.culprits[k]));
  }
  if (result.culprits.size() > culprits_shown) {
    write("             and " + std::to_string(result.culprits.size() - culprits_shown) + " more, in the result");
  }
  if (!result.x.empty() || result.status == Status::optimal) note(figures(result));
}

}  // namespace slcl
