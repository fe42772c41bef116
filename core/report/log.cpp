#include "report/log.hpp"

#include <cerrno>
#include <system_error>

#include "text/text.hpp"

namespace slcl {
namespace {

constexpr std::chrono::seconds progress_interval{1};
constexpr int rows_between_headings = 30;
constexpr std::size_t culprits_shown = 12;

constexpr std::string_view table_heading =
    "\n major  minor       objective   infeas   station    compl     step      rho    sigma";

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

std::string table_row(const Iteration& iteration) {
  const auto brief = [](double value, std::size_t width = 9) { return align_right(scientific(value, 1), width); };
  return align_right(std::to_string(iteration.counts.majors), 6) +
         align_right(std::to_string(iteration.counts.minors), 7) + align_right(scientific(iteration.objective, 8), 16) +
         brief(iteration.error.infeasibility) + brief(iteration.error.stationarity, 10) +
         brief(iteration.error.complementarity) + brief(iteration.step) + brief(iteration.rho) +
         brief(iteration.sigma) + "  " + std::string(describe(iteration.kind));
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

Log::Log(const Settings& settings) : screen_level_(settings.print_level) {
  if (!settings.output_file.empty()) {
    file_.reset(std::fopen(settings.output_file.c_str(), "we"));
    if (!file_) {
      const std::string reason = std::generic_category().message(errno);
      throw Error("cannot write the output_file " + settings.output_file + ": " + reason);
    }
    file_level_ = settings.file_print_level;
  }
  for (const std::string& text : settings.warnings) warning(text);
}

void Log::problem(const NlpData& data) {
  if (shows(Level::notes)) {
    int fixed = 0;
    int equalities = 0;
    for (int j = 0; j < data.variables; ++j) fixed += data.is_fixed(j) ? 1 : 0;
    for (int i = 0; i < data.constraints; ++i) equalities += data.g_lower[i] == data.g_upper[i] ? 1 : 0;
    using std::to_string;
    note(std::string("slcl " SLCL_VERSION ", ") + (data.sense < 0.0 ? "maximizing" : "minimizing"));
    note("Variables    " + to_string(data.variables) + " (" + to_string(fixed) + " fixed)");
    note("Rows         " + to_string(data.constraints) + " (" + to_string(equalities) + " equal, " +
         to_string(std::ranges::count(data.linearity, Linearity::linear)) + " linear)");
    note("Entries      Jacobian " + to_string(data.jacobian.rows.size()) + ", Hessian " +
         (data.has_hessian ? to_string(data.hessian.rows.size()) : "not used"));
  }
  for (const std::string& text : data.warnings) warning(text);
}

void Log::note(std::string_view text) { write(Level::notes, text); }

void Log::warning(std::string_view text) {
  if (shows(Level::warnings)) write(Level::warnings, std::string("Warning: ").append(text));
}

void Log::iteration(const Iteration& iteration) {
  if (!shows(Level::majors)) return;
  const auto now = std::chrono::steady_clock::now();
  const bool is_due = iteration.kind != Iteration::Kind::minor || now - latest_row_ >= progress_interval;
  if (is_due) {
    latest_row_ = now;
    if (table_rows_++ % rows_between_headings == 0) write(Level::majors, table_heading);
  }
  const Level level = is_due ? Level::majors : Level::minors;
  if (shows(level)) write(level, table_row(iteration));
}

void Log::summary(const Result& result) {
  if (!is_enabled()) return;
  note("");
  write(Level::warnings, "Status       " + std::string(to_string(result.status)) + ": " + result.message);
  for (std::size_t k = 0; k < std::min(result.culprits.size(), culprits_shown); ++k) {
    write(Level::warnings, "             " + describe(result.culprits[k]));
  }
  if (result.culprits.size() > culprits_shown) {
    write(Level::warnings,
          "             and " + std::to_string(result.culprits.size() - culprits_shown) + " more, in the result");
  }
  if (!result.x.empty() || result.status == Status::optimal) note(figures(result));
}

void Log::write(Level level, std::string_view line) {
  const auto send = [&](std::FILE* stream) {
    std::fprintf(stream, "%.*s\n", static_cast<int>(line.size()), line.data());
    std::fflush(stream);
  };
  if (screen_level_ >= static_cast<int>(level)) send(stdout);
  if (file_level_ >= static_cast<int>(level)) send(file_.get());
}

}  // namespace slcl
