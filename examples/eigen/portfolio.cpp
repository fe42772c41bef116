// A dense NLP in Eigen's terms: the portfolio x of the highest return within a limit on its risk.
//
//   maximize  r'x   subject to   x'Cx <= risk^2,   sum(x) = 1,   x >= 0
#include <iostream>

#include "slcl/eigen.hpp"

struct Portfolio : slcl::DenseEigenNlp {
  Eigen::Vector3d returns{0.03, 0.07, 0.10};
  Eigen::Matrix3d covariance{{0.0025, 0.0010, 0.0}, {0.0010, 0.0225, 0.015}, {0.0, 0.015, 0.0625}};
  double risk = 0.1;

  Portfolio()
      : DenseEigenNlp({.variables = 3, .constraints = 2, .has_hessian = true, .sense = slcl::Sense::maximize}) {}

  void bounds(Vector x_lower, Vector /*x_upper*/, Vector g_lower, Vector g_upper) override {
    x_lower.setZero();
    g_lower << -slcl::infinity, 1.0;
    g_upper << risk * risk, 1.0;
  }

  double objective(ConstVector x) override { return returns.dot(x); }
  void gradient(ConstVector /*x*/, Vector gradient) override { gradient = returns; }
  void constraints(ConstVector x, Vector g) override { g << x.dot(covariance * x), x.sum(); }

  void jacobian(ConstVector x, Matrix jacobian) override {
    jacobian.row(0) = 2.0 * covariance * x;
    jacobian.row(1).setOnes();
  }

  void hessian(ConstVector /*x*/, double /*obj_factor*/, ConstVector lambda, Matrix hessian) override {
    hessian = 2.0 * lambda[0] * covariance;
  }
};

int main() {
  Portfolio portfolio;
  const slcl::Result result = slcl::solve(portfolio);
  const auto shares = slcl::as_eigen(result.x);
  std::cout << "\nshares " << shares.transpose() << "\nreturn " << portfolio.returns.dot(shares) << '\n';
  return result.status == slcl::Status::optimal ? 0 : 1;
}
