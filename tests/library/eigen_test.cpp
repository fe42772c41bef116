// DenseEigenNlp and SparseEigenNlp.
#include "slcl/eigen.hpp"

#include "library/fixtures.hpp"

namespace slcl::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The point of the cylinder x0^2 + x1^2 = 1 and the plane x2 = x1 that is least in x'Qx / 2 - b'x.
template <class Base>
struct Values : Base {
  using ConstVector = typename Base::ConstVector;
  using Vector = typename Base::Vector;

  MatrixXd q{{2, 1, 0}, {1, 3, 0}, {0, 0, 1}};
  VectorXd b{{3.2, 4.6, 0.8}};  // Makes (0.6, 0.8, 0.8) the solution, with lambda = (1, 0).

  explicit Values(bool has_hessian = false) : Base({.variables = 3, .constraints = 2, .has_hessian = has_hessian}) {}

  void bounds(Vector x_lower, Vector /*x_upper*/, Vector g_lower, Vector g_upper) override {
    x_lower.setZero();
    g_lower = Eigen::RowVector2d(1, 0);
    g_upper = g_lower;
  }
  void starting_point(Vector x) override { x.setOnes(); }
  double objective(ConstVector x) override { return 0.5 * x.dot(q * x) - b.dot(x); }
  void constraints(ConstVector x, Vector g) override { g << x[0] * x[0] + x[1] * x[1], x[2] - x[1]; }
};

template <class Base>
struct Derivatives : Values<Base> {
  using ConstVector = typename Base::ConstVector;

  Derivatives() : Values<Base>(true) {}

  void gradient(ConstVector x, typename Base::Vector gradient) override { gradient = this->q * x - this->b; }

  static MatrixXd whole_jacobian(ConstVector x) { return MatrixXd{{2 * x[0], 2 * x[1], 0}, {0, -1, 1}}; }

  MatrixXd whole_hessian(double obj_factor, ConstVector lambda) {
    return obj_factor * this->q + MatrixXd(Eigen::Vector3d(2 * lambda[0], 2 * lambda[0], 0).asDiagonal());
  }
};

struct Dense : Derivatives<DenseEigenNlp> {
  const double* storage = nullptr;

  void jacobian(ConstVector x, Matrix jacobian) override { jacobian = whole_jacobian(x); }
  void hessian(ConstVector /*x*/, double obj_factor, ConstVector lambda, Matrix hessian) override {
    const MatrixXd whole = whole_hessian(obj_factor, lambda);
    hessian = whole.selfadjointView<Eigen::Lower>();
    storage = hessian.data();
  }
};

struct Sparse : Derivatives<SparseEigenNlp> {
  MatrixXd jacobian_entries{{1, 1, 0}, {0, 1, 1}};

  Matrix jacobian_pattern() override { return jacobian_entries.sparseView(); }
  Matrix hessian_pattern() override { return MatrixXd(q.triangularView<Eigen::Upper>()).sparseView(); }

  void jacobian(ConstVector x, Matrix& jacobian) override {
    for (const int j : {0, 1}) jacobian.coeffRef(0, j) += 2 * x[j];
    jacobian.coeffRef(1, 1) = -1;
    jacobian.coeffRef(1, 2) = 1;
  }
  void hessian(ConstVector /*x*/, double obj_factor, ConstVector lambda, Matrix& hessian) override {
    hessian = whole_hessian(obj_factor, lambda).sparseView();
  }
};

Result expect_solved(Nlp& nlp) {
  Result result = solve(nlp, quiet());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_LT((as_eigen(result.x) - Eigen::Vector3d(0.6, 0.8, 0.8)).norm(), 1e-6);
  EXPECT_LT((as_eigen(result.lambda) - Eigen::Vector2d(1, 0)).norm(), 1e-6);
  return result;
}

void expect_exact_derivatives(Nlp& nlp) {
  EXPECT_GT(expect_solved(nlp).counts.hessian, 0);
  const std::string log = log_of(nlp, quiet().set("derivative_test", "second-order"));
  EXPECT_THAT(log, HasSubstr("no faults found"));
  EXPECT_THAT(log, Not(HasSubstr("Warning")));
}

TEST(EigenNlp, TakesDenseDerivatives) {
  Dense nlp;
  expect_exact_derivatives(nlp);
}

TEST(EigenNlp, TakesSparseDerivatives) {
  Sparse nlp;
  expect_exact_derivatives(nlp);
  EXPECT_EQ(nlp.get_nlp_info().jacobian_entries, 4);
  EXPECT_EQ(nlp.get_nlp_info().hessian_entries, 4);
}

TEST(EigenNlp, DifferencesWhatIsNotOverridden) {
  Values<DenseEigenNlp> nlp;
  const Counts counts = expect_solved(nlp).counts;
  EXPECT_EQ(counts.gradient + counts.jacobian + counts.hessian, 0);
}

TEST(EigenNlp, CopiesNothingThatIsDense) {
  Dense nlp;
  const std::vector<double> x(3), lambda(2);
  std::vector<double> values(nlp.get_nlp_info().hessian_entries);
  nlp.eval_h(x, true, 1.0, lambda, values);
  EXPECT_EQ(nlp.storage, values.data());
  EXPECT_EQ(as_eigen(x).data(), x.data());
}

TEST(EigenNlp, SaysWhatIsMissing) {
  Values<DenseEigenNlp> without_hessian(true);
  EXPECT_EQ(solve(without_hessian, quiet()).status, Status::invalid_problem);
  Values<SparseEigenNlp> without_pattern;
  EXPECT_THAT(error_from([&] { solve(without_pattern, quiet()); }), HasSubstr("override jacobian_pattern()"));
}

TEST(EigenNlp, RefusesWrongSizes) {
  struct Short : Dense {
    void gradient(ConstVector x, Vector gradient) override { gradient = x.head(2); }
  } short_gradient;
  EXPECT_EQ(error_from([&] { solve(short_gradient, quiet()); }), "the gradient must be 3 by 1, not 2 by 1");

  struct Transposed : Dense {
    void jacobian(ConstVector x, Matrix jacobian) override { jacobian = whole_jacobian(x).transpose(); }
  } transposed;
  EXPECT_EQ(error_from([&] { solve(transposed, quiet()); }), "the Jacobian must be 2 by 3, not 3 by 2");

  struct Resized : Sparse {
    void jacobian(ConstVector /*x*/, Matrix& jacobian) override { jacobian.resize(2, 4); }
  } sparse;
  EXPECT_EQ(error_from([&] { solve(sparse, quiet()); }), "the Jacobian must be 2 by 3, not 2 by 4");
  sparse.jacobian_entries.transposeInPlace();
  EXPECT_EQ(error_from([&] { solve(sparse, quiet()); }), "the pattern of the Jacobian must be 2 by 3, not 3 by 2");
}

TEST(EigenNlp, RefusesAnEntryOutsideThePattern) {
  Sparse nlp;
  nlp.jacobian_entries(1, 2) = 0;
  EXPECT_EQ(error_from([&] { solve(nlp, quiet()); }), "the Jacobian has an entry at (1, 2), which its pattern lacks");
}

}  // namespace
}  // namespace slcl::test
