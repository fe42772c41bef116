#include "comparison.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>

#include "model_files.hpp"
#include "number_text.hpp"
#include "picture.hpp"
#include "profile.hpp"
#include "recorder.hpp"
#include "slcl/registry.hpp"
#include "slcl/solver.hpp"

namespace examples {
namespace {

using slcl::ampl::number_text;

constexpr double default_time_limit = 10.0;
constexpr double quick_seconds = 0.05;  // Quicker solves are repeated, as the first pays for cold caches.
constexpr int repeats = 3;

std::vector<std::string> subsolver_names(const slcl::Options& options) {
  if (const auto* chosen = options.find("subsolver")) return {chosen->value};
  std::vector<std::string> names;
  for (const slcl::SubsolverFactory& factory : slcl::available_subsolvers(options)) names.push_back(factory.name);
  return names;
}

std::vector<std::string> algorithm_names(const slcl::Options& options, Comparison::Scope scope) {
  const std::vector<slcl::OptionSpec> specs = slcl::core_options();
  const slcl::OptionSpec& spec = *std::ranges::find(specs, "algorithm", &slcl::OptionSpec::name);
  const bool wants_all = scope == Comparison::Scope::subsolvers_and_algorithms && options.find(spec.name) == nullptr;
  return wants_all ? spec.choices : std::vector{options.text(spec)};
}

Run run_once(slcl::Nlp& problem, const slcl::Options& options) {
  Run run;
  try {
    Recorder recorder(problem, run.history);
    run.result = slcl::solve(recorder, options);
    run.status = to_string(run.result.status);
    run.is_solved = run.result.status == slcl::Status::optimal;
  } catch (const slcl::Error& error) {  // The subsolver needs what this problem lacks.
    run.status = "refused";
    run.result.message = error.what();
  }
  return run;
}

Run fastest_run(slcl::Nlp& problem, const slcl::Options& options) {
  Run run = run_once(problem, options);
  double& seconds = run.result.times.total;
  for (int k = 1; k < repeats && seconds < quick_seconds; ++k) {
    seconds = std::min(seconds, run_once(problem, options).result.times.total);
  }
  return run;
}

/// Over the problems that the method solved. A count of 0 is taken as 1.
double mean_count(const std::vector<Trial>& trials, std::size_t method,
                  const std::function<long(const slcl::Counts&)>& count) {
  std::vector<double> counts;
  for (const Trial& trial : trials) {
    const Run& run = trial.runs[method];
    if (run.is_solved) counts.push_back(static_cast<double>(std::max(1L, count(run.result.counts))));
  }
  return geometric_mean(counts);
}

/// Quoted, and marked as text if a spreadsheet would take it for a formula.
std::string csv_text(const std::string& text) {
  std::string field = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

}  // namespace

double kkt_error(const slcl::KktError& error) {
  return std::max({error.infeasibility, error.stationarity, error.complementarity});
}

long evaluations(const slcl::Counts& counts) { return std::max(counts.f, counts.g); }

Comparison::Comparison(slcl::Options options, Scope scope) {
  options.validate();
  if (options.find("print_level") == nullptr) options.set("print_level", 0);
  if (options.find("max_cpu_time") == nullptr) options.set("max_cpu_time", default_time_limit);
  const std::vector<std::string> algorithms = algorithm_names(options, scope);
  for (const std::string& subsolver : subsolver_names(options)) {
    for (const std::string& algorithm : algorithms) {
      labels_.push_back(algorithms.size() == 1 ? subsolver : subsolver + " / " + algorithm);
      methods_.push_back(slcl::Options(options).set("subsolver", subsolver).set("algorithm", algorithm));
    }
    if (algorithms.size() > 1 && options.find("accelerate") == nullptr) {
      labels_.push_back(subsolver + " / slcl alone");
      methods_.push_back(slcl::Options(options).set("subsolver", subsolver).set("accelerate", false));
    }
  }
}

void Comparison::add(const std::string& name, slcl::Nlp& problem) {
  const slcl::NlpInfo info = problem.get_nlp_info();
  std::printf("%s: %d variables, %d rows\n  %-28s %-18s %16s %9s %7s %7s %11s %9s\n", name.c_str(), info.variables,
              info.constraints, "method", "status", "objective", "KKT error", "majors", "minors", "evaluations",
              "seconds");
  Trial trial{name, {}};
  for (std::size_t k = 0; k < methods_.size(); ++k) {
    const Run& run = trial.runs.emplace_back(fastest_run(problem, methods_[k]));
    const slcl::Result& result = run.result;
    std::printf("  %-28s %-18s ", labels_[k].c_str(), run.status.c_str());
    if (result.x.empty()) {
      std::puts(result.message.c_str());
    } else {
      std::printf("%16.9g %9.1e %7ld %7ld %11ld %9.5f\n", result.objective, kkt_error(result.error),
                  result.counts.majors, result.counts.minors, evaluations(result.counts), result.times.total);
    }
    std::fflush(stdout);
  }
  std::puts("");
  trials_.push_back(std::move(trial));
}

void Comparison::print_summary() const {
  std::printf(
      "Geometric means over the problems that each method solved; the ratios are to the best on each problem\n  %-28s "
      "%10s %7s %7s %11s %10s %16s\n",
      "method", "solved", "majors", "minors", "evaluations", "time ratio", "evaluation ratio");
  for (std::size_t k = 0; k < labels_.size(); ++k) {
    const std::vector<double> times = ratios_to_best(trials_, k, Cost::time);
    std::printf("  %-28s %3zu of %3zu", labels_[k].c_str(), times.size(), trials_.size());
    if (!times.empty()) {
      std::printf(" %7.1f %7.1f %11.1f", mean_count(trials_, k, &slcl::Counts::majors),
                  mean_count(trials_, k, &slcl::Counts::minors), mean_count(trials_, k, evaluations));
      std::printf(" %9.1fx %15.1fx", geometric_mean(times),
                  geometric_mean(ratios_to_best(trials_, k, Cost::evaluations)));
    }
    std::puts("");
  }
}

void Comparison::write_csv(const std::string& path) const {
  const auto cell = [](double value) { return ',' + (std::isfinite(value) ? number_text(value) : ""); };
  std::string text = "problem,method,status,objective,kkt_error,majors,minors,evaluations,seconds\n";
  for (const Trial& trial : trials_) {
    for (std::size_t k = 0; k < labels_.size(); ++k) {
      const slcl::Result& result = trial.runs[k].result;
      text += csv_text(trial.problem) + ',' + csv_text(labels_[k]) + ',' + trial.runs[k].status +
              cell(result.objective) + cell(kkt_error(result.error));
      for (const long count : {result.counts.majors, result.counts.minors, evaluations(result.counts)}) {
        text += ',' + std::to_string(count);
      }
      text += cell(result.times.total) + '\n';
    }
  }
  slcl::ampl::write_whole_file(path, text);
}

void Comparison::write_picture(const std::string& path) const {
  slcl::ampl::write_whole_file(path, comparison_picture(labels_, trials_));
}

}  // namespace examples
