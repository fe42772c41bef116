// Any Nlp's functions and derivatives as dense matrices, and a check of them against differences.
#pragma once

#include <Eigen/Core>

#include "library/fixtures.hpp"

namespace slcl::test {

class DenseDerivatives {
 public:
  explicit DenseDerivatives(Nlp& nlp) : info(nlp.get_nlp_info()), nlp_(nlp) {}

  const NlpInfo info;

  /// The objective, and then the rows.
  Eigen::VectorXd values(const Eigen::VectorXd& x) {
    Eigen::VectorXd all(1 + info.constraints);
    nlp_.eval_f(span(x), true, all[0]);
    nlp_.eval_g(span(x), true, {all.data() + 1, static_cast<std::size_t>(info.constraints)});
    return all;
  }

  /// A row for each value.
  Eigen::MatrixXd slopes(const Eigen::VectorXd& x) {
    Eigen::MatrixXd all = Eigen::MatrixXd::Zero(1 + info.constraints, info.variables);
    std::vector<double> gradient(info.variables), entries(info.jacobian_entries);
    std::vector<int> rows(entries.size()), columns(entries.size());
    nlp_.get_jacobian_structure(rows, columns);
    nlp_.eval_grad_f(span(x), true, gradient);
    nlp_.eval_jac_g(span(x), true, entries);
    for (int j = 0; j < info.variables; ++j) all(0, j) = gradient[j];
    for (std::size_t k = 0; k < entries.size(); ++k) all(1 + rows[k], columns[k]) += entries[k];
    return all;
  }

  /// Of the values, each times its weight.
  Eigen::MatrixXd hessian(const Eigen::VectorXd& x, const Eigen::VectorXd& weights) {
    Eigen::MatrixXd all = Eigen::MatrixXd::Zero(info.variables, info.variables);
    std::vector<double> entries(info.hessian_entries);
    std::vector<int> rows(entries.size()), columns(entries.size());
    nlp_.get_hessian_structure(rows, columns);
    nlp_.eval_h(span(x), true, weights[0], span(weights).subspan(1), entries);
    for (std::size_t k = 0; k < entries.size(); ++k) {
      all(rows[k], columns[k]) += entries[k];
      if (rows[k] != columns[k]) all(columns[k], rows[k]) += entries[k];
    }
    return all;
  }

  void expect_to_match_differences(const Eigen::VectorXd& x) {
    constexpr double step = 1e-5;
    constexpr double tolerance = 1e-7;
    const Eigen::VectorXd weights = Eigen::VectorXd::LinSpaced(1 + info.constraints, 2.0, 0.5);
    const Eigen::MatrixXd first = slopes(x);
    const Eigen::MatrixXd second = hessian(x, weights);
    for (int j = 0; j < info.variables; ++j) {
      Eigen::VectorXd ahead = x, behind = x;
      ahead[j] += step;
      behind[j] -= step;
      const Eigen::VectorXd rise = values(ahead) - values(behind);
      const Eigen::MatrixXd turn = slopes(ahead) - slopes(behind);
      for (int i = 0; i < rise.size(); ++i) {
        EXPECT_NEAR(first(i, j), rise[i] / (2 * step), tolerance * (1 + std::abs(first(i, j)))) << i << ", " << j;
      }
      for (int i = 0; i < info.variables; ++i) {
        const double expected = weights.dot(turn.col(i)) / (2 * step);
        EXPECT_NEAR(second(i, j), expected, tolerance * (1 + std::abs(expected))) << "Hessian " << i << ", " << j;
      }
    }
  }

 private:
  static ConstVector span(const Eigen::VectorXd& x) { return {x.data(), static_cast<std::size_t>(x.size())}; }

  Nlp& nlp_;
};

}  // namespace slcl::test
