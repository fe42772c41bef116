// Compares the subsolvers on the bundled problems, or on .nl files.
#include <cstdio>
#include <filesystem>

#include "comparison.hpp"
#include "hs071/hs071.hpp"
#include "models/catalogue.hpp"
#include "nl_model.hpp"
#include "nl_paths.hpp"

namespace examples {
namespace {

constexpr const char* usage =
    R"(Usage: examples/run compare [MODEL.nl ...] [--algorithms] [--output=STEM] [name=value ...]

Runs every subsolver on the models, or on the bundled problems, and writes STEM.csv and STEM.svg.
With --algorithms it runs every algorithm with each, and sLCL without acceleration.
The options apply to all runs; max_cpu_time is 10 unless set.)";

struct Request {
  std::vector<std::string> models;
  std::string stem = "comparison";
  Comparison::Scope scope = Comparison::Scope::subsolvers;
  slcl::Options options;
};

Request parse(const std::vector<std::string>& arguments) {
  Request request;
  for (const std::string& word : arguments) {
    const std::size_t equals = word.find('=');
    if (word == "--algorithms") {
      request.scope = Comparison::Scope::subsolvers_and_algorithms;
    } else if (word.starts_with("--output=")) {
      request.stem = word.substr(equals + 1);
    } else if (word.starts_with('-')) {
      throw slcl::Error("unknown flag " + word + "\n" + usage);
    } else if (equals == std::string::npos || slcl::ampl::has_nl_extension(word)) {
      request.models.push_back(word);
    } else {
      request.options.set(word.substr(0, equals), word.substr(equals + 1), "the command line");
    }
  }
  return request;
}

void add_bundled_problems(Comparison& comparison) {
  Hs071 small_problem;
  comparison.add("Hock-Schittkowski 71", small_problem);

  const auto add = [&](const char* name, Model model) { comparison.add(name, model); };
  add("chemical equilibrium", chemical_equilibrium());
  add("cantilever design", cantilever(20));
  add("AC power flow", power_flow(60));
  add("oscillator control", oscillator_control(150));
  add("hanging chain", hanging_chain(100));
  add("plate heating", plate_heating(200));
  add("electrons on a sphere", electrons(36));
}

int run(const Request& request) {
  Comparison comparison(request.options, request.scope);
  if (request.models.empty()) add_bundled_problems(comparison);
  int exit_code = 0;
  for (const std::string& path : request.models) {
    try {
      slcl::ampl::NlModel model(path);
      if (!model.complementarities().empty() || !model.sets().empty()) {
        throw slcl::Error(path + " has complementarity or ordered sets, which only the slcl executable honours");
      }
      for (const std::string& warning : model.warnings())
        std::fprintf(stderr, "%s: %s\n", path.c_str(), warning.c_str());
      comparison.add(std::filesystem::path(model.stub()).filename(), model);
    } catch (const slcl::Error& error) {  // One bad file need not cost the others' results.
      std::fprintf(stderr, "compare: %s\n", error.what());
      exit_code = 2;
    }
  }
  comparison.print_summary();
  comparison.write_csv(request.stem + ".csv");
  comparison.write_picture(request.stem + ".svg");
  std::printf("\nWrote %s.csv and %s.svg\n", request.stem.c_str(), request.stem.c_str());
  return exit_code;
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (std::ranges::count(arguments, "--help") == 0) return examples::run(examples::parse(arguments));
  std::puts(examples::usage);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "compare: %s\n", error.what());
  return 2;
}
