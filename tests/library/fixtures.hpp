// What the library's tests share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "slcl/registry.hpp"
#include "slcl/solver.hpp"

namespace slcl {

inline void PrintTo(Status status, std::ostream* stream) { *stream << to_string(status); }

}  // namespace slcl

namespace slcl::test {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Not;
using testing::Pointwise;

inline constexpr double hs071_optimum = 17.0140172892;
inline const std::vector<double> hs071_solution{1.0, 4.74299964, 3.82114998, 1.37940829};
inline const std::vector<double> hs071_lambda{-0.55229366, 0.16146857};

inline Options quiet(const std::string& subsolver = "auto") { return {{"print_level", "0"}, {"subsolver", subsolver}}; }

inline std::vector<std::string> subsolver_names() {
  std::vector<std::string> names;
  for (const SubsolverFactory& factory : available_subsolvers()) names.push_back(factory.name);
  return names;
}

/// For INSTANTIATE_TEST_SUITE_P, whose names may hold no hyphen.
inline std::string test_name(const testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace(name, '-', '_');
  return name;
}

/// The message of the Error that the action throws.
inline std::string error_from(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

/// Expects `check(options)` to hold, for options that choose the subsolver. It runs in a child process, as a subsolver
/// stays in the registry.
template <class Method, class Check>
void expect_with_subsolver(Check check) {
  const auto holds = [&] {
    register_subsolver({.name = "scripted",
                        .summary = "A test's",
                        .uses_hessian = true,
                        .create = [](const Traits& traits, const Options& options) -> std::unique_ptr<Subsolver> {
                          if constexpr (std::is_default_constructible_v<Method>) {
                            return std::make_unique<Method>();
                          } else {
                            return std::make_unique<Method>(traits, options);
                          }
                        }});
    return check(quiet("scripted"));
  };
  EXPECT_EXIT(std::_Exit(holds() ? 0 : 1), testing::ExitedWithCode(0), "");
}

class TemporaryFolder {
 public:
  TemporaryFolder() { path_ = mkdtemp(path_.data()); }
  ~TemporaryFolder() { std::filesystem::remove_all(path_); }

  [[nodiscard]] std::string path(const std::string& name = "") const { return path_ + "/" + name; }

  std::string write(const std::string& name, const std::string& bytes) const {  // NOLINT(modernize-use-nodiscard)
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    return (std::ostringstream() << std::ifstream(path(name)).rdbuf()).str();
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "slcl-test-XXXXXX";
};

/// What a solve writes to `output_file`.
inline std::string log_of(Nlp& nlp, Options options) {
  const TemporaryFolder folder;
  solve(nlp, options.set("output_file", folder.path("log")));
  return folder.read("log");
}

/// An NLP made of data and functions. A function left empty is unavailable.
struct SketchNlp : Nlp {
  using Function = std::function<void(ConstVector x, Vector output)>;

  NlpInfo info;
  std::vector<double> x_lower, x_upper, g_lower, g_upper, start, x_scale;
  std::vector<std::pair<int, int>> jacobian_entries, hessian_entries;
  std::vector<Linearity> linearity;
  std::vector<std::string> variable_names;
  std::function<double(ConstVector x)> f;
  Function g, gradient, jacobian;
  std::function<void(ConstVector x, double factor, ConstVector lambda, Vector values)> hessian;
  std::vector<std::vector<double>> points;  ///< Of every evaluation.

  NlpInfo get_nlp_info() override { return info; }

  void get_bounds_info(Vector xl, Vector xu, Vector gl, Vector gu) override {
    std::ranges::copy(x_lower, xl.begin());
    std::ranges::copy(x_upper, xu.begin());
    std::ranges::copy(g_lower, gl.begin());
    std::ranges::copy(g_upper, gu.begin());
  }

  void get_starting_point(Vector x) override { std::ranges::copy(start, x.begin()); }
  void get_jacobian_structure(std::span<int> rows, std::span<int> columns) override {
    split(jacobian_entries, rows, columns);
  }
  void get_hessian_structure(std::span<int> rows, std::span<int> columns) override {
    split(hessian_entries, rows, columns);
  }
  void get_constraints_linearity(std::span<Linearity> rows) override { std::ranges::copy(linearity, rows.begin()); }
  std::string get_variable_name(int j) override { return variable_names.empty() ? "" : variable_names[j]; }

  bool get_scaling_parameters(double& /*objective*/, Vector x, Vector /*g*/) override {
    std::ranges::copy(x_scale, x.begin());
    return !x_scale.empty();
  }

  Eval eval_f(ConstVector x, bool new_x, double& value) override {
    return run([&](ConstVector, Vector) { value = f ? f(x) : 0.0; }, x, new_x, {});
  }
  Eval eval_g(ConstVector x, bool new_x, Vector values) override { return run(g, x, new_x, values); }
  Eval eval_grad_f(ConstVector x, bool new_x, Vector values) override { return run(gradient, x, new_x, values); }
  Eval eval_jac_g(ConstVector x, bool new_x, Vector values) override { return run(jacobian, x, new_x, values); }
  Eval eval_h(ConstVector x, bool new_x, double factor, ConstVector lambda, Vector values) override {
    if (!hessian) return Eval::unavailable;
    return run([&](ConstVector, Vector) { hessian(x, factor, lambda, values); }, x, new_x, values);
  }

 private:
  static void split(const std::vector<std::pair<int, int>>& entries, std::span<int> rows, std::span<int> columns) {
    for (std::size_t k = 0; k < entries.size(); ++k) std::tie(rows[k], columns[k]) = entries[k];
  }

  Eval run(const Function& function, ConstVector x, bool new_x, Vector output) {
    if (!function) return Eval::unavailable;
    EXPECT_TRUE(new_x || (!points.empty() && std::ranges::equal(x, points.back()))) << "new_x is false at a new point";
    points.emplace_back(x.begin(), x.end());
    function(x, output);
    return Eval::ok;
  }
};

/// Minimize (x0 - 3)^2 + x0 x1 + x1^2 subject to x0^2 + x1 = 2, with sparse exact derivatives.
inline SketchNlp parabola() {
  SketchNlp nlp;
  nlp.info = {.variables = 2, .constraints = 1, .jacobian_entries = 2, .hessian_entries = 3};
  nlp.g_lower = nlp.g_upper = {2.0};
  nlp.start = {1.0, 1.0};
  nlp.jacobian_entries = {{0, 0}, {0, 1}};
  nlp.hessian_entries = {{0, 0}, {1, 0}, {1, 1}};
  nlp.f = [](ConstVector x) { return (x[0] - 3) * (x[0] - 3) + x[0] * x[1] + x[1] * x[1]; };
  nlp.g = [](ConstVector x, Vector g) { g[0] = x[0] * x[0] + x[1]; };
  nlp.gradient = [](ConstVector x, Vector v) {
    std::ranges::copy(std::array{2 * x[0] - 6 + x[1], x[0] + 2 * x[1]}, v.begin());
  };
  nlp.jacobian = [](ConstVector x, Vector v) { std::ranges::copy(std::array{2 * x[0], 1.0}, v.begin()); };
  nlp.hessian = [](ConstVector, double s, ConstVector lambda, Vector v) {
    std::ranges::copy(std::array{2 * s + 2 * lambda[0], s, 2 * s}, v.begin());
  };
  return nlp;
}

/// The real root of 4 t^3 - 3 t^2 - 6 t - 4, which is the slope of the objective along the row.
inline constexpr double parabola_x0 = 1.851708133494;

}  // namespace slcl::test
