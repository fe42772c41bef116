#include "command.hpp"

#include <algorithm>
#include <cstdio>

#include "model_files.hpp"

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

Request parse(std::span<char*> arguments) {
  Request request;
  for (const std::string word : arguments) {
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

}  // namespace

int run_comparison(std::span<char*> arguments, const AddProblems& add_problems) try {
  if (std::ranges::count(arguments, std::string_view("--help")) > 0) {
    std::puts(usage);
    return 0;
  }
  const Request request = parse(arguments);
  Comparison comparison(request.options, request.scope);
  const int exit_code = add_problems(comparison, request.models);
  comparison.print_summary();
  comparison.write_csv(request.stem + ".csv");
  comparison.write_picture(request.stem + ".svg");
  std::printf("\nWrote %s.csv and %s.svg\n", request.stem.c_str(), request.stem.c_str());
  return exit_code;
} catch (const std::exception& error) {
  std::fprintf(stderr, "compare: %s\n", error.what());
  return 2;
}

}  // namespace examples
