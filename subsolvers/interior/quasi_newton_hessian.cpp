#include "interior/quasi_newton_hessian.hpp"

#include <utility>

#include "linalg/eigen.hpp"
#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

constexpr int most_pairs = 8;  // Each costs two solves with the KKT matrix at every step.
constexpr int most_columns = 2 * most_pairs;

constexpr double initial_curvature_decay = 0.1;  // A step, so that it is gone before the last steps need Newton's rate.
constexpr double jacobian_rounding = 4 * epsilon;  // Relative. A smaller change is that of adding G back to A.
constexpr double least_step = 1e-8;                // Relative. A secant over less is mostly rounding.
constexpr double separable_miss = 1e-4;  // Squared and relative: a separable function is foretold to a hundredth.
constexpr double least_cosine = 1e-8;    // Between a step and the gradient's change, for an update to be safe.
constexpr double flattening = 0.5;       // Of the diagonal, after a step without positive curvature.

std::unique_ptr<SymmetricSolver> make_dense_matrix(int size) {
  CompressedRows lower;
  for (int i = 0; i < size; ++i, lower.end_row()) {
    for (int j = 0; j <= i; ++j) lower.column.push_back(j);
  }
  return std::make_unique<SymmetricSolver>(std::move(lower), FactorizationSettings{});
}

}  // namespace

QuasiNewtonHessian::QuasiNewtonHessian(const Subproblem& problem)
    : rows_(problem),
      jacobian_(problem.row_pattern.start[problem.elastic_rows]),
      pairs_(most_pairs),
      separable_(problem.variables()),
      diagonal_(problem.variables()),
      entries_(rows_.pattern().entries()),
      capacitance_(make_dense_matrix(most_columns)),
      coefficients_(most_columns) {
  pairs_.reserve(problem.variables());
  term_.reserve(problem.variables(), most_pairs);
}

std::optional<ConstVector> QuasiNewtonHessian::at(const Subproblem& problem, ConstVector x, ConstVector weights) {
  const std::optional<Oracle::Slopes> slopes = problem.oracle->slopes(x);
  if (!slopes) return std::nullopt;
  if (!x_.empty() && !std::ranges::equal(x, x_)) update(problem, x, *slopes, weights);
  // A first step far longer than x would teach curvature that holds nowhere near it.
  if (x_.empty()) initial_curvature_ = std::max(1.0, max_norm(slopes->gradient) / (1.0 + max_norm(x)));
  x_.assign(x.begin(), x.end());
  gradient_.assign(slopes->gradient.begin(), slopes->gradient.end());
  for (int k = 0; k < length(jacobian_); ++k) jacobian_[k] = problem.row_entries[k] + slopes->departure_jacobian[k];

  rows_.assemble(weights, entries_);
  for (int j = 0; j < length(x); ++j) entries_[rows_.pattern().start[j + 1] - 1] += diagonal_[j] + initial_curvature_;
  return entries_;
}

// The Sherman-Morrison-Woodbury formula. The capacitance matrix keeps the inertia of S just if the term keeps the KKT
// matrix convex; if not, this step does without the term.
void QuasiNewtonHessian::prepare(KktMatrix& kkt) {
  uses_term_ = term_.terms() > 0;
  if (!uses_term_) return;
  const int n = kkt.variables();
  const auto z = view(term_.columns(), n, term_.terms());
  solved_.reserve(static_cast<std::size_t>(kkt.size()) * most_columns);
  solved_.assign(static_cast<std::size_t>(kkt.size()) * term_.terms(), 0.0);
  auto solved = view(solved_, kkt.size(), term_.terms());
  solved.topRows(n) = z;
  auto entries = view(capacitance_->entries());
  entries.setZero();
  for (int i = 0, row_start = 0; i < most_columns; row_start += ++i) {
    if (i < term_.terms()) {
      kkt.solve({solved.col(i).data(), static_cast<std::size_t>(kkt.size())});
      entries.segment(row_start, i + 1).noalias() = z.leftCols(i + 1).transpose() * solved.col(i).head(n);
    }
    entries[row_start + i] += UnrolledBfgs::sign(i);
  }
  const Inertia inertia = capacitance_->factorize();
  uses_term_ = inertia.zero == 0 && inertia.negative == most_pairs;
}

void QuasiNewtonHessian::correct(Vector solution) {
  if (!uses_term_) return;
  const int n = length(diagonal_);
  std::ranges::fill(coefficients_, 0.0);
  auto used = view(Vector(coefficients_).first(term_.terms()));
  used.noalias() = view(term_.columns(), n, term_.terms()).transpose() * view(solution.first(n));
  capacitance_->solve(coefficients_);
  view(solution).noalias() -= view(solved_, length(solution), term_.terms()) * used;
}

void QuasiNewtonHessian::forget() {
  x_.clear();
  pairs_.clear();
  term_.clear();
  uses_term_ = false;
  std::ranges::fill(diagonal_, 0.0);
  initial_curvature_ = 1.0;
}

void QuasiNewtonHessian::update(const Subproblem& problem, ConstVector x, const Oracle::Slopes& slopes,
                                ConstVector weights) {
  SecantPair& pair = latest_;
  pair.assign(x, slopes.gradient);
  add_scaled(-1.0, x_, pair.step);
  add_scaled(-1.0, gradient_, pair.change);
  std::vector<double>& change = jacobian_;
  for (int k = 0; k < length(change); ++k) {
    const double now = problem.row_entries[k] + slopes.departure_jacobian[k];
    change[k] = std::abs(now - change[k]) > jacobian_rounding * std::abs(now) ? now - change[k] : 0.0;
  }
  const Pattern& rows = problem.row_pattern;
  rows_.update(rows, pair.step, change);
  for (int i = 0; i < problem.elastic_rows; ++i) {
    for (int k = rows.start[i]; !rows_.covers(i) && k < rows.start[i + 1]; ++k)
      pair.change[rows.column[k]] -= weights[i] * change[k];
  }
  initial_curvature_ *= initial_curvature_decay;
  if (fit_separable(pair)) {
    diagonal_ = separable_;
    pairs_.clear();
  } else {
    add_pair(pair);
  }
  term_.build(diagonal_, pairs_.all());
}

/// Whether the slopes from earlier steps foretold this one's change of gradient.
bool QuasiNewtonHessian::fit_separable(const SecantPair& pair) {
  double miss = 0.0;
  for (int j = 0; j < length(separable_); ++j) {
    miss += std::pow(pair.change[j] - separable_[j] * pair.step[j], 2);
    if (std::abs(pair.step[j]) > least_step * (1.0 + std::abs(x_[j]))) separable_[j] = pair.change[j] / pair.step[j];
  }
  return miss <= separable_miss * dot(pair.change, pair.change);
}

void QuasiNewtonHessian::add_pair(const SecantPair& pair) {
  double ss = 0.0;  // Over the variables that are nonlinear here.
  for (int j = 0; j < length(pair.step); ++j) ss += pair.change[j] != 0.0 ? pair.step[j] * pair.step[j] : 0.0;
  const double sy = dot(pair.step, pair.change);
  const double yy = dot(pair.change, pair.change);
  if (sy <= least_cosine * std::sqrt(ss * yy)) {
    for (double& entry : diagonal_) entry *= flattening;
    return;
  }
  const double scale = std::sqrt(yy / ss);
  for (int j = 0; j < length(pair.step); ++j) diagonal_[j] = pair.change[j] != 0.0 || diagonal_[j] != 0.0 ? scale : 0.0;
  pairs_.add(pair.step, pair.change);
}

}  // namespace slcl::interior
