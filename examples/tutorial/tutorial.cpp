// The steps of docs/tutorial.md, which quotes this file:  tutorial STEP [OPTIONS_FILE]
#include <cstdio>
#include <functional>
#include <map>
#include <numbers>
#include <slcl/autodiff.hpp>
#include <slcl/registry.hpp>
#include <slcl/solver.hpp>

using std::numbers::pi;

struct Can : slcl::Nlp {  // x = (radius, height)
  slcl::NlpInfo get_nlp_info() override { return {.variables = 2, .constraints = 1}; }
  std::string get_variable_name(int index) override { return index == 0 ? "radius" : "height"; }

  void get_bounds_info(slcl::Vector x_lower, slcl::Vector, slcl::Vector g_lower, slcl::Vector g_upper) override {
    x_lower[0] = x_lower[1] = 1.0;
    g_lower[0] = g_upper[0] = 330.0;
  }
  void get_starting_point(slcl::Vector x) override { x[0] = x[1] = 5.0; }

  slcl::Eval eval_f(slcl::ConstVector x, bool, double& area) override {
    area = 2 * pi * x[0] * (x[0] + x[1]);
    return slcl::Eval::ok;
  }
  slcl::Eval eval_g(slcl::ConstVector x, bool, slcl::Vector volume) override {
    volume[0] = pi * x[0] * x[0] * x[1];
    return slcl::Eval::ok;
  }
};

void report(const slcl::Result& result) {
  std::printf("radius %.3f, height %.3f, area %.2f, lambda %.3f\n", result.x[0], result.x[1], result.objective,
              result.lambda[0]);
}

void first_model() {
  Can can;
  report(slcl::solve(can, {{"print_level", "1"}}));
}

struct CanWithGradient : Can {
  slcl::Eval eval_grad_f(slcl::ConstVector x, bool, slcl::Vector gradient) override {
    gradient[0] = 2 * pi * (x[0] + x[1]);  // Wrong: it should be 2 pi (2 r + h).
    gradient[1] = 2 * pi * x[0];
    return slcl::Eval::ok;
  }
};

void test_derivatives() {
  CanWithGradient can;
  slcl::solve(can, {{"derivative_test", "first-order"}, {"max_iter", "0"}, {"print_level", "1"}});
}

slcl::AutodiffNlp make_can() {
  slcl::AutodiffNlp can;
  const int radius = can.add_variable({.start = 5, .lower = 1, .name = "radius"});
  const int height = can.add_variable({.start = 5, .lower = 1, .name = "height"});
  const auto area = [](auto r, auto h) { return 2 * pi * r * (r + h); };
  const auto volume = [](auto r, auto h) { return pi * r * r * h; };
  can.add_to_objective(area, radius, height);
  can.add_constraint({.lower = 330, .upper = 330, .name = "volume"}, volume, radius, height);
  return can;
}

void use_formulas() {
  slcl::AutodiffNlp can = make_can();
  report(slcl::solve(can, {{"print_level", "1"}}));
}

void read_options(const std::string& path) {
  slcl::AutodiffNlp can = make_can();
  report(slcl::solve(can, slcl::Options().read_file(path)));
}

void compare() {
  slcl::AutodiffNlp can = make_can();
  for (const slcl::SubsolverFactory& subsolver : slcl::available_subsolvers()) {
    const slcl::Result result = slcl::solve(can, {{"subsolver", subsolver.name}, {"print_level", "0"}});
    std::printf("%-17s %s, area %.2f, %ld evaluations\n", subsolver.name.c_str(), to_string(result.status).data(),
                result.objective, result.counts.f);
  }
}

void diagnose() {
  slcl::AutodiffNlp can = make_can();
  can.variable(0).upper = 3.2;  // To fit a hand.
  can.variable(1).upper = 9.0;  // To fit a shelf.
  slcl::solve(can, {{"print_level", "1"}});

  can.variable(0).upper = 3.5;
  report(slcl::solve(can, {{"print_level", "1"}}));
}

int main(int argc, char** argv) try {
  const std::map<std::string, std::function<void()>> steps{
      {"first", first_model},     {"derivatives", test_derivatives},
      {"formulas", use_formulas}, {"options", [&] { read_options(argc > 2 ? argv[2] : "can.opt"); }},
      {"compare", compare},       {"diagnose", diagnose}};
  const auto step = steps.find(argc > 1 ? argv[1] : "");
  if (step == steps.end()) throw slcl::Error("name a step: first, derivatives, formulas, options, compare or diagnose");
  step->second();
  return 0;
} catch (const slcl::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
