// Solves the pendulum's optimal-control problem:  control [STEPS] [name=value ...]
#include <cstdio>

#include "arguments.hpp"
#include "pendulum.hpp"
#include "slcl/mpi_session.hpp"
#include "slcl/solver.hpp"

int main(int argc, char** argv) try {
  constexpr double duration = 5.0;
  int steps = 1000;
  slcl::Options options;
  read_arguments({argv + 1, argv + argc}, steps, options);

  const slcl::MpiSession session;  // Matters only under mpirun, with factorization=mumps.
  if (!session.is_leader()) return 0;

  Pendulum problem(steps, duration);
  const slcl::Result result = slcl::solve(problem, options);
  if (result.status != slcl::Status::optimal) return 1;

  std::puts("\n  time    angle   torque");
  for (int k = 0; k < steps; k += (steps + 9) / 10) {
    std::printf("%6.2f %8.4f %8.4f\n", duration * k / steps, result.x[Pendulum::angle(k)],
                result.x[Pendulum::torque(k)]);
  }
  return 0;
} catch (const slcl::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
