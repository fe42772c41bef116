// What a formula may use: each function and operator, on jets and on the tape.
#include <Eigen/SparseCore>

#include "library/dense_derivatives.hpp"
#include "slcl/autodiff.hpp"

namespace slcl::test {
namespace {

using Eigen::MatrixXd;
using Eigen::Vector2d;
using Eigen::VectorXd;

/// The formula's values as rows, once from a block of fixed size and once from one of dynamic size.
AutodiffNlp both_ways(int count, const auto& formula) {
  AutodiffNlp nlp;
  const std::array x = nlp.add_variables<2>({.start = 0.5});
  nlp.add_constraints(count, {}, formula, x);
  nlp.add_constraints(count, {}, formula, std::vector(x.begin(), x.end()));
  return nlp;
}

/// The formula must also take plain doubles, which give the values to expect.
void expect_right_at(const auto& formula, std::initializer_list<Vector2d> points) {
  const int count = static_cast<int>(formula(*points.begin()).size());
  AutodiffNlp nlp = both_ways(count, formula);
  DenseDerivatives model(nlp);
  for (const Vector2d& x : points) {
    const auto expected = formula(x);
    const VectorXd values = model.values(x);
    for (int i = 0; i < 2 * count; ++i) EXPECT_NEAR(values[1 + i], expected[i % count], 1e-13) << i;
    model.expect_to_match_differences(x);
  }
}

TEST(Formulas, HaveTheSmoothFunctionsOfCmath) {
  const auto formula = [](const auto& x) {
    using std::hypot;
    const auto u = x[0] * x[1];
    return std::array{sqrt(u),         cbrt(-u),    exp(u),         exp2(u),      expm1(u),
                      log(u),          log2(u),     log10(u),       log1p(u),     sin(u),
                      cos(u),          tan(u),      asin(u),        acos(u),      atan(u),
                      sinh(u),         cosh(u),     tanh(u),        asinh(u),     acosh(1 + u),
                      atanh(u),        erf(u),      erfc(u),        tgamma(u),    tgamma(u - 2),
                      lgamma(40 * u),  // NOLINT(concurrency-mt-unsafe): one thread.
                      atan2(u, -x[1]), atan2(2, u), hypot(u, x[0]), hypot(u, 2),  hypot(u, x[0], x[1]),
                      fma(u, x[0], 3), pow(u, 2),   pow(-u, 3),     pow(u, -1.5), pow(3, u),
                      pow(x[0], u)};
  };
  expect_right_at(formula, {{0.6, 0.7}, {1.3, 0.45}});
}

TEST(Formulas, MixWithPlainNumbers) {
  const auto formula = [](const auto& x) {
    auto u = x[0];
    u += x[1];
    u *= u;
    u -= 1;
    u /= x[1];
    u *= 2.5;
    u += 3L;
    u /= 4.0F;
    u -= x[0];
    const decltype(u) three = 3;
    return std::array{u, 2 + u, u - 2, 2.0 - u, 2 / u, u / 2, -u, +u, three, three / u, u / three, three * three};
  };
  expect_right_at(formula, {{0.6, 0.7}, {-1.3, 0.45}});
}

TEST(Formulas, HaveThePiecewiseFunctionsOnEitherSide) {
  const auto formula = [](const auto& x) {
    using std::abs, std::max, std::min;
    const auto a = x[0] * x[0] * x[0];
    const auto b = exp(x[1]);
    return std::array{abs(a),       fabs(a),    max(a, b),      min(a, b),       fmax(a, 1),
                      fmin(0.2, b), fdim(a, b), copysign(b, a), floor(a) * b,    ceil(a),
                      round(a),     trunc(a),   fmod(a, b),     remainder(a, b), pow(max(a, 1.0), 2)};
  };
  expect_right_at(formula, {{-0.6, 0.7}, {1.7, -0.45}, {0.3, -2.0}});
}

TEST(Formulas, MayBranchAwayFromThePathOfTheStart) {
  const auto formula = [](const auto& x) {
    const std::array table{2.0, 3.0, 5.0};
    const bool is_far = x[0] > 1 || 2.0 <= x[1] || x[0] == x[1] + 7;
    return std::array{is_far ? x[0] * x[1] : 0.0, table[static_cast<int>(x[1])] * x[0], std::max(x[0], x[1] * x[1])};
  };
  expect_right_at(formula, {{0.6, 0.7}, {1.7, 1.45}, {0.3, 2.5}});
}

TEST(Formulas, HaveFinitePowersAtZero) {
  AutodiffNlp nlp = both_ways(8, [](const auto& x) {
    const std::remove_cvref_t<decltype(x[0])> two = 2;
    return std::array{pow(x[0], 0), pow(x[0], 1),   pow(x[0], 2),    pow(x[0], 2.5),
                      pow(x[0], 3), pow(0.0, x[1]), pow(x[0], x[1]), pow(x[0] - 1, two)};
  });
  DenseDerivatives model(nlp);
  const Vector2d x(0, 2);
  const VectorXd values{{1, 0, 0, 0, 0, 0, 0, 1}}, slopes{{0, 1, 0, 0, 0, 0, 0, -2}};
  const VectorXd curvatures{{0, 0, 2, 0, 0, 0, 2, 2}};
  for (int i = 0; i < 16; ++i) {
    EXPECT_EQ(model.values(x)[1 + i], values[i % 8]) << i;
    EXPECT_EQ(Vector2d(model.slopes(x).row(1 + i)), Vector2d(slopes[i % 8], 0)) << i;
    EXPECT_EQ(model.hessian(x, VectorXd::Unit(17, 1 + i)), (MatrixXd{{curvatures[i % 8], 0}, {0, 0}})) << i;
  }
}

TEST(Formulas, AreNotSpoiltByAPoleThatTheyDoNotUse) {
  AutodiffNlp nlp = both_ways(2, [](const auto& x) {
    return std::array{max(x[1] * x[1], sqrt(x[0])), pow(x[0], 1.5)};
  });
  DenseDerivatives model(nlp);
  EXPECT_TRUE(model.slopes(Vector2d(0, 1)).allFinite());
  EXPECT_EQ(model.hessian(Vector2d(0, 1), VectorXd{{0, 1, 0, 1, 0}}), (MatrixXd{{0, 0}, {0, 4}}));
  EXPECT_FALSE(model.hessian(Vector2d(0, 1), VectorXd::Unit(5, 2)).allFinite());
  EXPECT_FALSE(model.hessian(Vector2d(0, 1), VectorXd::Unit(5, 4)).allFinite());
}

TEST(Formulas, MayUseEigensExpressions) {
  const MatrixXd a{{1, 2}, {-3, 0.5}, {0, 4}};
  const Eigen::SparseMatrix<double> sparse = a.sparseView();
  const Eigen::Matrix2d q{{2, 1}, {1, 3}};
  const VectorXd b{{0.5, -2}};
  const auto formula = [&](const auto& x) {
    using Number = std::remove_cvref_t<decltype(x[0])>;
    return std::vector<Number>{x.squaredNorm(),
                               (x - b).norm(),
                               x.dot(b) * b.dot(x),
                               (a * x).array().exp().sum(),
                               (sparse * x).prod(),
                               x.transpose() * q * x,
                               (2 * x / 3.0).cwiseProduct(b).array().pow(3).mean(),
                               (1 - x.array().square()).abs().log().maxCoeff(),
                               (x.array() > 1).select(x, x[0] * b.cast<Number>()).sum()};
  };
  expect_right_at(formula, {{0.6, 0.7}, {-1.3, 1.45}});
}

}  // namespace
}  // namespace slcl::test
