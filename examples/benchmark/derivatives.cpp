// What automatic derivatives cost: whole solves against hand-written derivatives, and slcl's jet against Eigen's
// AutoDiffScalar.
//
//   measure_derivatives [STEPS] [name=value ...]
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>

#include "autodiff/hs071.hpp"
#include "autodiff/pendulum.hpp"
#include "control/arguments.hpp"
#include "control/pendulum.hpp"
#include "hs071/hs071.hpp"

#include <unsupported/Eigen/AutoDiff>

namespace {

/// Returns a number that tells whether it did the same work as its rival.
using Job = std::function<double()>;

/// Runs the two in turns, so that both meet the same noise, and prints the best of each. A turn is so many calls.
bool compare(const std::string& title, int turns, int calls, const Job& first, const Job& second) {
  constexpr double agreement = 1e-7;
  struct Best {
    double seconds = slcl::infinity;
    double answer = 0.0;
  };
  const auto time = [calls](const Job& job, Best& best) {
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < calls; ++call) best.answer = job();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    best.seconds = std::min(best.seconds, elapsed.count() / calls);
  };
  Best one, other;
  for (int turn = 0; turn < turns; ++turn) {
    time(first, one);
    time(second, other);
  }
  const bool agree = std::abs(one.answer - other.answer) <= agreement * std::abs(one.answer);
  std::printf("%-28s %14.3g %14.3g %7.2f%s\n", title.c_str(), one.seconds, other.seconds, other.seconds / one.seconds,
              agree ? "" : "  the answers differ");
  return agree;
}

double optimum(slcl::Nlp&& nlp, const slcl::Options& options) {
  const slcl::Result result = slcl::solve(nlp, options);
  return result.status == slcl::Status::optimal ? result.objective : std::nan("");
}

/// The real power that flows along a line of an AC network.
template <class Number>
Number line_flow(const std::array<Number, 4>& x) {
  const Number angle = x[2] - x[3];
  return 2.0 * x[0] * x[0] - x[0] * x[1] * (2.0 * cos(angle) - 12.0 * sin(angle));
}

const volatile double point[4] = {1.02, 0.98, 0.1, -0.05};  // Volatile, so that nothing is computed at compile time.

double hessian_sum_by_jet() {
  std::array<slcl::detail::Jet<4, 2>, 4> x;
  for (int j = 0; j < 4; ++j) {
    x[j].value = point[j];
    x[j].gradient[j] = 1.0;
  }
  double sum = 0.0;
  for (const double entry : line_flow(x).hessian) sum += entry;
  return sum;
}

double hessian_sum_by_eigen() {
  using First = Eigen::AutoDiffScalar<Eigen::Vector4d>;
  using Second = Eigen::AutoDiffScalar<Eigen::Matrix<First, 4, 1>>;
  std::array<Second, 4> x;
  for (int j = 0; j < 4; ++j) x[j] = Second(First(double{point[j]}, 4, j), 4, j);
  const Second flow = line_flow(x);
  double sum = 0.0;
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j <= i; ++j) sum += flow.derivatives()[i].derivatives()[j];
  }
  return sum;
}

}  // namespace

int main(int argc, char** argv) try {
  constexpr double duration = 5.0;
  int steps = 10'000;
  slcl::Options options{{"print_level", "0"}};
  read_arguments({argv + 1, argv + argc}, steps, options);

  std::printf("%-28s %14s %14s %7s\n", "seconds to build and solve", "hand-written", "autodiff.hpp", "ratio");
  bool agree = compare(
      "HS071", 200, 10, [&] { return optimum(Hs071(), options); }, [&] { return optimum(autodiff_hs071(), options); });
  agree &= compare(
      "pendulum, " + std::to_string(steps) + " steps", 7, 1,
      [&] { return optimum(Pendulum(steps, duration), options); },
      [&] { return optimum(autodiff_pendulum(steps, duration), options); });

  std::printf("\n%-28s %14s %14s %7s\n", "seconds for a Hessian", "slcl's jet", "AutoDiffScalar", "ratio");
  agree &= compare("line flow, 4 variables", 200, 1000, hessian_sum_by_jet, hessian_sum_by_eigen);
  return agree ? 0 : 1;
} catch (const slcl::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
