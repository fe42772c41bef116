#pragma once

#include <array>
#include <functional>
#include <vector>

#include "library/fixtures.hpp"
#include "models/jet.hpp"

namespace slcl::test {

using Number = examples::Jet<5, 2>;
using Numbers = std::vector<Number>;
using examples::square;

struct Interval {
  double lower = -infinity;
  double upper = infinity;
};

inline constexpr Interval zero{0.0, 0.0};
inline constexpr Interval not_negative{0.0, infinity};

/// A dense NLP of up to five variables from one formula, which returns f and then the rows. It keeps its iterations,
/// and fails the test if it is evaluated outside its bounds.
class LambdaNlp : public Nlp {
 public:
  using Lambda = std::function<Numbers(const Numbers&)>;

  struct Step {
    Iteration::Kind kind;
    double rho;
    double sigma;
    std::vector<double> x;
    std::vector<double> g;
    std::vector<double> lambda;
  };

  LambdaNlp(std::vector<double> initial, std::vector<Interval> row_bounds, Lambda formula)
      : start(std::move(initial)), box(start.size()), rows(std::move(row_bounds)), formula_(std::move(formula)) {}

  std::vector<double> start;
  std::vector<Interval> box;
  std::vector<Interval> rows;
  std::vector<int> linear_rows;
  Sense sense = Sense::minimize;
  std::vector<Step> steps;
  std::vector<std::vector<double>> points;  ///< Of every eval_f().

  LambdaNlp& within(std::vector<Interval> bounds) {
    box = std::move(bounds);
    return *this;
  }

  LambdaNlp& with_linear(std::vector<int> indices) {
    linear_rows = std::move(indices);
    return *this;
  }

  /// The steps without the minors.
  [[nodiscard]] std::vector<Step> majors() const {
    std::vector<Step> kept = steps;
    std::erase_if(kept, [](const Step& step) { return step.kind == Iteration::Kind::minor; });
    return kept;
  }

  NlpInfo get_nlp_info() override { return {n(), m(), dense, dense, sense}; }

  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override {
    for (int j = 0; j < n(); ++j) std::tie(x_lower[j], x_upper[j]) = std::pair(box[j].lower, box[j].upper);
    for (int i = 0; i < m(); ++i) std::tie(g_lower[i], g_upper[i]) = std::pair(rows[i].lower, rows[i].upper);
  }

  void get_starting_point(Vector x) override { std::ranges::copy(start, x.begin()); }

  void get_constraints_linearity(std::span<Linearity> linearity) override {
    for (const int i : linear_rows) linearity[i] = Linearity::linear;
  }

  Eval eval_f(ConstVector x, bool, double& f) override {
    points.emplace_back(x.begin(), x.end());
    f = at(x)[0].value;
    return Eval::ok;
  }

  Eval eval_g(ConstVector x, bool, Vector g) override {
    for (int i = 0; i < m(); ++i) g[i] = at(x)[1 + i].value;
    return Eval::ok;
  }

  Eval eval_grad_f(ConstVector x, bool, Vector gradient) override {
    std::copy_n(at(x)[0].gradient.begin(), n(), gradient.begin());
    return Eval::ok;
  }

  Eval eval_jac_g(ConstVector x, bool, Vector values) override {
    for (int i = 0; i < m(); ++i) std::copy_n(at(x)[1 + i].gradient.begin(), n(), &values[i * n()]);
    return Eval::ok;
  }

  Eval eval_h(ConstVector x, bool, double factor, ConstVector lambda, Vector values) override {
    Number sum = factor * at(x)[0];
    for (int i = 0; i < m(); ++i) sum = sum + lambda[i] * at(x)[1 + i];
    std::copy_n(sum.hessian.begin(), values.size(), values.begin());
    return Eval::ok;
  }

  bool intermediate_callback(const Iteration& it) override {
    const auto copy = [](ConstVector values) { return std::vector(values.begin(), values.end()); };
    steps.push_back({it.kind, it.rho, it.sigma, copy(it.x), copy(it.g), copy(it.lambda)});
    return true;
  }

 private:
  [[nodiscard]] int n() const { return static_cast<int>(start.size()); }
  [[nodiscard]] int m() const { return static_cast<int>(rows.size()); }

  const Numbers& at(ConstVector x) {
    if (!values_.empty() && std::ranges::equal(x, x_)) return values_;
    x_.assign(x.begin(), x.end());
    Numbers variables(n());
    for (int j = 0; j < n(); ++j) {
      EXPECT_TRUE(x[j] >= box[j].lower && x[j] <= box[j].upper) << "x[" << j << "] = " << x[j];
      variables[j].value = x[j];
      variables[j].gradient[j] = 1.0;
    }
    return values_ = formula_(variables);
  }

  Lambda formula_;
  std::vector<double> x_;
  Numbers values_;
};

inline LambdaNlp hs071() {
  return LambdaNlp({1, 5, 5, 1}, {{25, infinity}, {40, 40}},
                   [](const Numbers& x) -> Numbers {
                     return {x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2], x[0] * x[1] * x[2] * x[3],
                             square(x[0]) + square(x[1]) + square(x[2]) + square(x[3])};
                   })
      .within(std::vector<Interval>(4, {1, 5}));
}

/// A suite that runs on every subsolver.
class EverySubsolver : public testing::TestWithParam<std::string> {
 protected:
  static Options options() { return quiet(GetParam()); }
};

#define RUN_ON_EVERY_SUBSOLVER(suite) \
  INSTANTIATE_TEST_SUITE_P(Subsolvers, suite, testing::ValuesIn(subsolver_names()), test_name)

}  // namespace slcl::test
