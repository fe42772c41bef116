// Solves two models whose derivatives come from their formulas:  autodiff [STEPS] [name=value ...]
#include <cstdio>

#include "../control/arguments.hpp"
#include "hs071.hpp"
#include "pendulum.hpp"

int main(int argc, char** argv) try {
  int steps = 1000;
  slcl::Options options{{"print_level", "0"}};
  read_arguments({argv + 1, argv + argc}, steps, options);

  const auto solve = [&](const char* name, slcl::AutodiffNlp nlp) {
    const slcl::Result result = slcl::solve(nlp, options);
    std::printf("%-9s %s, with the objective %.6f\n", name, to_string(result.status).data(), result.objective);
    return result.status == slcl::Status::optimal;
  };
  const bool solved_hs071 = solve("HS071", autodiff_hs071());
  const bool solved_pendulum = solve("pendulum", autodiff_pendulum(steps, 5.0));
  return solved_hs071 && solved_pendulum ? 0 : 1;
} catch (const slcl::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
