// Solves Hock and Schittkowski's problem 71 as an options file says:  hs071 [OPTIONS_FILE]
#include <cstdio>

#include "hs071.hpp"
#include "slcl/solver.hpp"

int main(int argc, char** argv) try {
  slcl::Options options;
  if (argc > 1) options.read_file(argv[1]);

  Hs071 problem;
  const slcl::Result result = slcl::solve(problem, options);

  std::puts("");
  for (std::size_t j = 0; j < result.x.size(); ++j) std::printf("x[%zu] = %.6f\n", j, result.x[j]);
  for (std::size_t i = 0; i < result.lambda.size(); ++i) std::printf("lambda[%zu] = %.6f\n", i, result.lambda[i]);
  return result.status == slcl::Status::optimal ? 0 : 1;
} catch (const slcl::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
