// Whatever numbers a model holds, a solve ends, and what it claims is true.
#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>

#include "outer/lambda_nlp.hpp"
#include "rules/backtracking.hpp"

namespace slcl::test {
namespace {

using DoubleLimits = std::numeric_limits<double>;

/// Draws from the engine's own bits, which unlike the distributions are the same in every standard library.
class ExtremeDraws {
 public:
  explicit ExtremeDraws(unsigned seed) : engine_(seed), extreme_odds_(2 << below(4)) {}

  int below(int count) { return static_cast<int>(engine_() % count); }
  bool once_in(int count) { return below(count) == 0; }

  template <class Choice>
  Choice one_of(std::initializer_list<Choice> choices) {
    return choices.begin()[below(static_cast<int>(choices.size()))];
  }

  /// Few are not finite, as most of those end a solve at once.
  double number() {
    const double sign = once_in(2) ? -1.0 : 1.0;
    if (!once_in(extreme_odds_)) return sign * 0.25 * below(12);
    if (once_in(30)) return sign * one_of({infinity, DoubleLimits::quiet_NaN()});
    if (once_in(2)) return sign * std::pow(10.0, below(629) - 320);
    return sign * one_of({DoubleLimits::denorm_min(), DoubleLimits::min(), 1e-300, 1e-160, 9e18, 1e20, 1e154, 1e300,
                          DoubleLimits::max()});
  }

  Interval interval() {
    const double a = number();
    const double b = number();
    const Interval finite{std::min(a, b), std::max(a, b)};
    return one_of<Interval>({{}, {-infinity, std::abs(a)}, {-std::abs(a), infinity}, {a, a}, finite, finite});
  }

 private:
  std::mt19937 engine_;
  int extreme_odds_;
};

/// One term of a function: a coefficient times a curve in one variable, or times a product of two.
struct ExtremeTerm {
  enum Shape { constant, line, parabola, product, exponential, logarithm, root, pole, cliff, shapes };

  /// The value and two derivatives in x[first].
  [[nodiscard]] std::array<double, 3> curve(ConstVector x) const {
    const double t = x[first];
    switch (shape) {
      case line: return {t, 1.0, 0.0};
      case parabola: return {t * t, 2.0 * t, 2.0};
      case product: return {t * x[second], x[second], 0.0};
      case exponential: return {std::exp(t), std::exp(t), std::exp(t)};
      case logarithm: return {std::log(t), 1.0 / t, -1.0 / (t * t)};
      case root: return {std::sqrt(t), 0.5 / std::sqrt(t), -0.25 / (t * std::sqrt(t))};
      case pole: return {1.0 / t, -1.0 / (t * t), 2.0 / (t * t * t)};
      case cliff: return {t > 1.0 ? height : 0.0, 0.0, 0.0};
      default: return {1.0, 0.0, 0.0};
    }
  }

  Shape shape;
  double coefficient;
  double height;
  int first;
  int second;
};

/// A small dense problem and its options, from a seed. It throws once it has been evaluated too often.
class ExtremeNlp : public Nlp {
 public:
  static constexpr int max_iter = 100;
  // A minor may hold dozens of line searches of dozens of trials, each with a differenced gradient.
  static constexpr long most_evaluations = 10000L * max_iter;

  ExtremeNlp(unsigned seed, Options& options) {
    ExtremeDraws draws(seed);
    const int variables = 1 + draws.below(4);
    for (int j = 0; j < variables; ++j) {
      start_.push_back(draws.number());
      box.push_back(draws.once_in(3) ? Interval{} : draws.interval());
    }
    functions_.resize(1 + draws.below(4));
    for (std::vector<ExtremeTerm>& terms : functions_) {
      const int shapes = draws.one_of<int>({ExtremeTerm::parabola, ExtremeTerm::exponential, ExtremeTerm::shapes});
      for (int count = 1 + draws.below(5); count > 0; --count) {
        const auto shape = static_cast<ExtremeTerm::Shape>(draws.below(shapes));
        terms.push_back({shape, draws.number(), draws.number(), draws.below(variables), draws.below(variables)});
      }
    }
    while (rows.size() + 1 < functions_.size()) rows.push_back(draws.interval());
    derivatives_ = draws.one_of({0, 1, 2, 2, 2});
    if (options.find("subsolver")->value == "active-set") derivatives_ = 2;  // It refuses a model with fewer.
    options.set("max_iter", max_iter);
    options.set("nlp_scaling_method", draws.once_in(3) ? "none" : "automatic");
    options.set("accelerate", !draws.once_in(4));
    if (draws.once_in(8)) options.set("algorithm", draws.one_of({"robinson", "minos", "bcl"}));
  }

  std::vector<Interval> box;
  std::vector<Interval> rows;

  /// Function 0 is the objective, and the rows follow.
  [[nodiscard]] double value(int function, ConstVector x) const {
    double sum = 0.0;
    for (const ExtremeTerm& term : functions_[function]) sum += term.coefficient * term.curve(x)[0];
    return sum;
  }

  void add_gradient(int function, ConstVector x, Vector gradient) const {
    for (const ExtremeTerm& term : functions_[function]) {
      gradient[term.first] += term.coefficient * term.curve(x)[1];
      if (term.shape == ExtremeTerm::product) gradient[term.second] += term.coefficient * x[term.first];
    }
  }

  NlpInfo get_nlp_info() override { return {n(), m(), dense, derivatives_ == 2 ? dense : no_hessian}; }

  void get_bounds_info(Vector x_lower, Vector x_upper, Vector g_lower, Vector g_upper) override {
    for (int j = 0; j < n(); ++j) std::tie(x_lower[j], x_upper[j]) = std::pair(box[j].lower, box[j].upper);
    for (int i = 0; i < m(); ++i) std::tie(g_lower[i], g_upper[i]) = std::pair(rows[i].lower, rows[i].upper);
  }

  void get_starting_point(Vector x) override { std::ranges::copy(start_, x.begin()); }

  void get_constraints_linearity(std::span<Linearity> linearity) override {
    const auto is_linear = [](const ExtremeTerm& term) { return term.shape <= ExtremeTerm::line; };
    for (int i = 0; i < m(); ++i) {
      if (std::ranges::all_of(functions_[1 + i], is_linear)) linearity[i] = Linearity::linear;
    }
  }

  Eval eval_f(ConstVector x, bool, double& f) override {
    f = value(0, x);
    return counted(0);
  }

  Eval eval_g(ConstVector x, bool, Vector g) override {
    for (int i = 0; i < m(); ++i) g[i] = value(1 + i, x);
    return counted(0);
  }

  Eval eval_grad_f(ConstVector x, bool, Vector gradient) override {
    add_gradient(0, x, gradient);
    return counted(1);
  }

  Eval eval_jac_g(ConstVector x, bool, Vector values) override {
    for (int i = 0; i < m(); ++i) add_gradient(1 + i, x, values.subspan(i * x.size()));
    return counted(1);
  }

  Eval eval_h(ConstVector x, bool, double factor, ConstVector lambda, Vector values) override {
    for (int function = 0; function <= m(); ++function) {
      for (const ExtremeTerm& term : functions_[function]) {
        const bool is_product = term.shape == ExtremeTerm::product;
        const auto [column, row] = std::minmax(term.first, is_product ? term.second : term.first);
        const double curvature = !is_product ? term.curve(x)[2] : row == column ? 2.0 : 1.0;
        const double weight = function == 0 ? factor : lambda[function - 1];
        values[row * (row + 1) / 2 + column] += weight * (term.coefficient * curvature);
      }
    }
    return counted(2);
  }

 private:
  [[nodiscard]] int n() const { return static_cast<int>(box.size()); }
  [[nodiscard]] int m() const { return static_cast<int>(rows.size()); }

  Eval counted(int order) {
    if (++evaluations_ > most_evaluations) throw std::runtime_error("the solve does not end");
    return order <= derivatives_ ? Eval::ok : Eval::unavailable;
  }

  std::vector<double> start_;
  std::vector<std::vector<ExtremeTerm>> functions_;
  int derivatives_;
  long evaluations_ = 0;
};

/// By how much a value passes its bounds, less a tolerance that is relative to them.
double excess_over(Interval bounds, double value, double tolerance) {
  constexpr double absent_bound = 1e19;
  const auto beyond = [&](double upper, double signed_value) {
    return upper >= absent_bound ? 0.0 : signed_value - upper - tolerance * std::max(1.0, std::abs(upper));
  };
  return std::max(beyond(bounds.upper, value), beyond(-bounds.lower, -value));
}

void expect_finite_and_feasible(const ExtremeNlp& nlp, const Result& result, double tolerance) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  for (const auto* values : {&result.x, &result.g, &result.lambda, &result.z_lower, &result.z_upper}) {
    EXPECT_TRUE(std::ranges::all_of(*values, is_finite)) << testing::PrintToString(*values);
  }
  EXPECT_TRUE(is_finite(result.objective));
  EXPECT_EQ(result.objective, nlp.value(0, result.x));
  for (std::size_t j = 0; j < nlp.box.size(); ++j) EXPECT_LE(excess_over(nlp.box[j], result.x[j], 0.0), 0.0);
  for (int i = 0; i < std::ssize(nlp.rows); ++i) {
    // docs/statuses.md excuses 64 roundings of a row's terms.
    std::vector<double> slopes(result.x.size());
    nlp.add_gradient(1 + i, result.x, slopes);
    double rounding = 0.0;
    for (std::size_t j = 0; j < slopes.size(); ++j) {
      if (result.x[j] != 0.0) rounding += 64 * DoubleLimits::epsilon() * std::abs(slopes[j] * result.x[j]);
    }
    EXPECT_LE(excess_over(nlp.rows[i], nlp.value(1 + i, result.x), tolerance), rounding) << "row " << i;
  }
}

Status expect_true_end(unsigned seed, Options options) {
  SCOPED_TRACE("seed " + std::to_string(seed));
  ExtremeNlp nlp(seed, options);
  Result result;
  EXPECT_NO_THROW(result = solve(nlp, options));
  EXPECT_LE(result.counts.minors, ExtremeNlp::max_iter);
  if (result.status == Status::optimal) expect_finite_and_feasible(nlp, result, 1e-8);
  if (result.status == Status::nearly_optimal) expect_finite_and_feasible(nlp, result, 1e-6);
  return result.status;
}

class ExtremeNumbers : public EverySubsolver {};
RUN_ON_EVERY_SUBSOLVER(ExtremeNumbers);

TEST_P(ExtremeNumbers, RandomProblemsEndWithATrueStatus) {
  constexpr int problems = 1000;
  int solved = 0;
  for (unsigned seed = 0; seed < problems; ++seed) solved += expect_true_end(seed, options()) == Status::optimal;
  EXPECT_GT(solved, problems / 5);  // So the claims were put to the test.
}

TEST(HugeCoefficient, IsSolvedAlthoughItOverflowsTheBarrierParameter) {
  LambdaNlp nlp({0.5, 0.5}, {{-infinity, 4}, {1, infinity}}, [](const Numbers& x) -> Numbers {
    return {square(x[0]) + square(x[1]), square(x[0]) + 1e300 * x[1], x[0] + x[1]};
  });
  const Result result = solve(nlp.within({{0, 1}, {0, 1}}).with_linear({1}), quiet());
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-6), {1.0, 0.0}));
  EXPECT_LE(result.g[0], 4.0 + 4e-8);
}

TEST(Backtracking, EndsWhateverItsLengthsAre) {
  const auto trials = [](double first, double shortest) {
    return Backtracking{.factor = 0.75, .shortest = shortest}
        .from(first, [](double) { return Verdict::shorten; })
        .trials;
  };
  EXPECT_EQ(trials(1.0, 0.5), 3);
  EXPECT_EQ(trials(infinity, 0.5), 0);
  EXPECT_EQ(trials(DoubleLimits::quiet_NaN(), 0.5), 0);
  EXPECT_EQ(trials(DoubleLimits::min(), 0.0), 1);
}

}  // namespace
}  // namespace slcl::test
