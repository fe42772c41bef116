// Uses what the second release added to the API, and nothing later.
#include <cstdio>
#include <slcl/autodiff.hpp>
#include <slcl/eigen.hpp>
#include <slcl/mpi_session.hpp>
#include <slcl/step_details.hpp>

namespace {

const slcl::Options quiet{{"print_level", "0"}};

void print(const char* name, const slcl::Result& result) {
  std::printf("%s %s %.4f x %.4f %.4f lambda %.4f\n", name, to_string(result.status).data(), result.objective,
              result.x[0], result.x[1], result.lambda[0]);
}

/// Maximizes 3 x0 + 4 x1 on the unit disc.
template <class Base>
struct Disc : Base {
  using typename Base::ConstVector;
  using typename Base::Vector;

  Disc() : Base({.variables = 2, .constraints = 1, .has_hessian = true, .sense = slcl::Sense::maximize}) {}

  void bounds(Vector x_lower, Vector /*x_upper*/, Vector g_lower, Vector g_upper) override {
    x_lower.setZero();
    g_lower << -slcl::infinity;
    g_upper << 1.0;
  }
  void starting_point(Vector x) override { x << 0.5, 0.5; }
  double objective(ConstVector x) override { return 3.0 * x[0] + 4.0 * x[1]; }
  void gradient(ConstVector /*x*/, Vector gradient) override { gradient << 3.0, 4.0; }
  void constraints(ConstVector x, Vector g) override { g << x.squaredNorm(); }
};

struct DenseDisc : Disc<slcl::DenseEigenNlp> {
  void jacobian(ConstVector x, Matrix jacobian) override { jacobian.row(0) = 2.0 * x; }
  void hessian(ConstVector /*x*/, double /*obj_factor*/, ConstVector lambda, Matrix hessian) override {
    hessian.diagonal().setConstant(2.0 * lambda[0]);
  }
};

struct SparseDisc : Disc<slcl::SparseEigenNlp> {
  Matrix jacobian_pattern() override { return Eigen::MatrixXd::Ones(1, 2).sparseView(); }
  Matrix hessian_pattern() override { return Eigen::MatrixXd::Identity(2, 2).sparseView(); }
  void jacobian(ConstVector x, Matrix& jacobian) override {
    for (const int j : {0, 1}) jacobian.coeffRef(0, j) = 2.0 * x[j];
  }
  void hessian(ConstVector /*x*/, double /*obj_factor*/, ConstVector lambda, Matrix& hessian) override {
    for (const int j : {0, 1}) hessian.coeffRef(j, j) = 2.0 * lambda[0];
  }
};

// The same disc from blocks of single variables and of a list, and then one of twice the radius.
void solve_formulas() {
  slcl::AutodiffNlp nlp(slcl::Sense::maximize);
  const std::vector<int> both = nlp.add_variables(2, {.start = 0.5, .lower = 0.1, .upper = 9.0, .name = "x"});
  nlp.add_to_objective([](const auto& x) { return 3.0 * x[0] + 4.0 * x[1]; }, both);
  const auto square = [](auto x) { return exp(2.0 * log(x)); };
  const int disc = nlp.add_constraint({.upper = 1.0, .name = "disc"}, square, both[0]);
  nlp.add_to_constraint(disc, square, both[1]);
  slcl::Solver solver(quiet);
  print("formulas", solver.solve(nlp));
  nlp.constraint(disc).upper = 4.0;
  print("wider", solver.resolve(nlp));
}

void lend_log(slcl::Nlp& nlp) {
  std::string text;
  slcl::Log log({{"print_level", "6"}}, [&](int /*level*/, std::string_view lines) { text += lines; });
  slcl::Solver solver;
  solver.log_to(&log);
  log.note("a note");
  log.summary(solver.solve(nlp));
  text.clear();
  log.iteration({.kind = slcl::Iteration::Kind::minor}, {.length = 0.25, .trials = 7});
  std::printf("log %s\n", text.c_str());
}

}  // namespace

int main() {
  const slcl::MpiSession session;
  if (!session.is_leader()) return 1;
  DenseDisc dense;
  SparseDisc sparse;
  const slcl::Result result = slcl::solve(dense, quiet);
  print("dense", result);
  std::printf("radius %.4f\n", slcl::as_eigen(result.x).norm());
  print("sparse", slcl::solve(sparse, quiet));
  solve_formulas();
  lend_log(dense);
}
