// One measurement, printed as a line of JSON. This source is built twice: on slcl's Ipopt layer, and on Ipopt.
//
//   measure_slcl PROBLEM SIZE [name=value ...]
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <map>
#include <span>
#include <sstream>

#include "IpIpoptApplication.hpp"
#include "IpSolveStatistics.hpp"
#include "model_tnlp.hpp"
#include "models/catalogue.hpp"
#include "models/vehicle.hpp"

namespace examples {
namespace {

using Ipopt::IpoptApplication;
using Ipopt::SmartPtr;

constexpr int closed_loop_steps = 300;

const std::map<std::string, Model (*)(int)> problems{
    {"cantilever", cantilever}, {"chain", hanging_chain}, {"control", oscillator_control},
    {"plate", plate_heating},   {"power", power_flow},    {"rosenbrock", chained_rosenbrock}};

struct Measurement {
  bool is_solved = false;
  double seconds = 0.0;
  int iterations = 0;
  int evaluations = 0;
};

template <class Solve>
Measurement measure(IpoptApplication& solver, Solve solve) {
  const auto start = std::chrono::steady_clock::now();
  Measurement result{.is_solved = solve() == Ipopt::Solve_Succeeded};
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (IsNull(solver.Statistics())) return result;
  std::array<int, 5> counts{};
  solver.Statistics()->NumberOfEvaluations(counts[0], counts[1], counts[2], counts[3], counts[4]);
  result.evaluations = std::max(counts[0], counts[1]);
  result.iterations = solver.Statistics()->IterationCount();
  return result;
}

/// Not getrusage(), whose figure starts from that of the parent process.
double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0.0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes / 1024;
}

void print(const ModelTnlp& tnlp, const Measurement& result, const std::vector<double>& controls = {}) {
  std::printf(R"({"variables": %zu, "solved": %s, "objective": %.12g, "iterations": %d, "evaluations": %d, )"
              R"("seconds": %.6g, "megabytes": %.1f, "controls": [)",
              tnlp.x.size(), result.is_solved ? "true" : "false",
              std::isfinite(tnlp.objective_value) ? tnlp.objective_value : 0.0, result.iterations, result.evaluations,
              result.seconds, peak_megabytes());
  for (std::size_t k = 0; k < controls.size(); ++k) std::printf("%s%.10g", k == 0 ? "" : ", ", controls[k]);
  std::puts("]}");
}

void solve_once(IpoptApplication& solver, Model model) {
  auto* tnlp = new ModelTnlp(model);
  const SmartPtr<Ipopt::TNLP> owner = tnlp;
  print(*tnlp, measure(solver, [&] { return solver.OptimizeTNLP(owner); }));
}

/// The previous solution, one stage on, is the usual start in model-predictive control.
void shift(ModelTnlp& tnlp) {
  for (std::vector<double>* values : {&tnlp.x, &tnlp.z_lower, &tnlp.z_upper}) {
    std::copy(values->begin() + Vehicle::stage_size, values->end(), values->begin());
  }
  std::copy(tnlp.lambda.begin() + Vehicle::states, tnlp.lambda.end(), tnlp.lambda.begin());
}

/// Without these Ipopt pushes a warm start back into the interior. slcl needs only the first.
void ask_for_warm_starts(Ipopt::OptionsList& options) {
  options.SetStringValue("warm_start_init_point", "yes");
  options.SetStringValue("warm_start_same_structure", "yes");
  options.SetNumericValueIfUnset("mu_init", 1e-9);
  for (const char* push : {"warm_start_bound_push", "warm_start_bound_frac", "warm_start_mult_bound_push"}) {
    options.SetNumericValueIfUnset(push, 1e-9);
  }
}

/// Reports the median re-solve, and the controls that were applied.
void run_closed_loop(IpoptApplication& solver, int size) {
  Vehicle vehicle(std::max(2, size / Vehicle::stage_size));
  auto* tnlp = new ModelTnlp(vehicle.model());
  const SmartPtr<Ipopt::TNLP> owner = tnlp;
  bool all_solved = solver.OptimizeTNLP(owner) == Ipopt::Solve_Succeeded;
  ask_for_warm_starts(*solver.Options());

  std::vector<Measurement> steps;
  std::vector<double> controls;
  for (int k = 0; k < closed_loop_steps; ++k) {
    vehicle.drive(tnlp->x);
    shift(*tnlp);
    steps.push_back(measure(solver, [&] { return solver.ReOptimizeTNLP(owner); }));
    all_solved = all_solved && steps.back().is_solved;
    controls.insert(controls.end(), tnlp->x.begin() + Vehicle::states, tnlp->x.begin() + Vehicle::stage_size);
  }
  const auto median = [&](auto field) {
    std::ranges::sort(steps, {}, field);
    return steps[steps.size() / 2].*field;
  };
  print(
      *tnlp,
      {all_solved, median(&Measurement::seconds), median(&Measurement::iterations), median(&Measurement::evaluations)},
      controls);
}

int run(const std::vector<std::string>& arguments) {
  if (arguments.size() < 2 || (arguments[0] != "mpc" && !problems.contains(arguments[0]))) {
    std::fputs("usage: measure cantilever|chain|control|mpc|plate|power|rosenbrock SIZE [name=value ...]\n", stderr);
    return 2;
  }
  std::stringstream options;
  for (std::string setting : std::span(arguments).subspan(2)) {
    std::ranges::replace(setting, '=', ' ');
    options << setting << '\n';
  }
  const SmartPtr<IpoptApplication> solver = IpoptApplicationFactory();
  if (solver->Initialize(options) != Ipopt::Solve_Succeeded) return 2;
  solver->Options()->SetStringValue("sb", "yes");
  solver->Options()->SetIntegerValueIfUnset("print_level", 0);
  std::istringstream nothing;
  solver->Initialize(nothing);  // Ipopt applies print_level only here.

  const int size = std::atoi(arguments[1].c_str());
  arguments[0] == "mpc" ? run_closed_loop(*solver, size) : solve_once(*solver, problems.at(arguments[0])(size));
  return 0;
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) { return examples::run({argv + 1, argv + argc}); }
