#include "interior/limited_memory.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl::interior {
namespace {

constexpr int most_pairs = 8;
constexpr int most_columns = 2 * most_pairs;

double sign_of_column(int column) { return column % 2 == 0 ? -1.0 : 1.0; }

std::unique_ptr<SymmetricSolver> make_dense_matrix(int size) {
  CompressedRows lower;
  for (int i = 0; i < size; ++i, lower.end_row()) {
    for (int j = 0; j <= i; ++j) lower.column.push_back(j);
  }
  return std::make_unique<SymmetricSolver>(std::move(lower), 1);
}

}  // namespace

LimitedMemory::LimitedMemory(const Subproblem& problem)
    : rows_(problem),
      jacobian_(problem.row_pattern.start[problem.elastic_rows]),
      separable_(problem.variables()),
      diagonal_(problem.variables()),
      entries_(rows_.pattern().entries()),
      capacitance_(make_dense_matrix(most_columns)),
      coefficients_(most_columns) {}

std::optional<ConstVector> LimitedMemory::at(const Subproblem& problem, ConstVector x, ConstVector weights) {
  const std::optional<Oracle::Slopes> slopes = problem.oracle->slopes(x);
  if (!slopes) return std::nullopt;
  if (!x_.empty() && !std::ranges::equal(x, x_)) learn(problem, x, *slopes, weights);
  x_.assign(x.begin(), x.end());
  gradient_.assign(slopes->gradient.begin(), slopes->gradient.end());
  for (int k = 0; k < length(jacobian_); ++k) jacobian_[k] = problem.row_entries[k] + slopes->departure_jacobian[k];

  rows_.assemble(weights, entries_);
  for (int j = 0; j < length(x); ++j) entries_[rows_.pattern().start[j + 1] - 1] += diagonal_[j] + caution_;
  return entries_;
}

// The Sherman-Morrison-Woodbury formula. The capacitance matrix keeps the inertia of S just if the term keeps the KKT
// matrix convex; if not, this step does without the term.
void LimitedMemory::prepare(KktMatrix& kkt) {
  solved_.resize(columns_.size());
  if (solved_.empty()) return;
  const Vector entries = capacitance_->entries();
  for (int i = 0, p = 0; i < most_columns; ++i) {
    const bool is_used = i < length(columns_);
    if (is_used) {
      solved_[i] = columns_[i];
      solved_[i].resize(kkt.size(), 0.0);
      kkt.solve(solved_[i]);
    }
    for (int j = 0; j <= i; ++j, ++p) entries[p] = is_used ? dot(columns_[j], solved_[i]) : 0.0;
    entries[p - 1] += sign_of_column(i);
  }
  const Inertia inertia = capacitance_->factorize();
  if (inertia.zero > 0 || inertia.negative != most_pairs) solved_.clear();
}

void LimitedMemory::correct(Vector solution) {
  if (solved_.empty()) return;
  for (int i = 0; i < most_columns; ++i) coefficients_[i] = i < length(solved_) ? dot(columns_[i], solution) : 0.0;
  capacitance_->solve(coefficients_);
  for (int i = 0; i < length(solved_); ++i) add_scaled(-coefficients_[i], solved_[i], solution);
}

void LimitedMemory::forget() {
  x_.clear();
  pairs_.clear();
  columns_.clear();
  std::ranges::fill(diagonal_, 0.0);
  caution_ = 1.0;
}

void LimitedMemory::learn(const Subproblem& problem, ConstVector x, const Oracle::Slopes& slopes, ConstVector weights) {
  Pair pair{{x.begin(), x.end()}, {slopes.gradient.begin(), slopes.gradient.end()}};
  add_scaled(-1.0, x_, pair.s);
  add_scaled(-1.0, gradient_, pair.y);
  std::vector<double>& change = jacobian_;
  for (int k = 0; k < length(change); ++k) {
    const double now = problem.row_entries[k] + slopes.departure_jacobian[k];
    change[k] = std::abs(now - change[k]) > 4 * epsilon * std::abs(now) ? now - change[k] : 0.0;
  }
  const Pattern& rows = problem.row_pattern;
  rows_.update(rows, pair.s, change);
  for (int i = 0; i < problem.elastic_rows; ++i) {
    for (int k = rows.start[i]; !rows_.covers(i) && k < rows.start[i + 1]; ++k)
      pair.y[rows.column[k]] -= weights[i] * change[k];
  }
  caution_ *= 0.1;
  if (fit_separable(pair)) {
    diagonal_ = separable_;
    pairs_.clear();
  } else {
    add_pair(std::move(pair));
  }
  unroll_pairs();
}

/// Whether the slopes from earlier steps foretold this one's change of gradient.
bool LimitedMemory::fit_separable(const Pair& pair) {
  double miss = 0.0;
  for (int j = 0; j < length(separable_); ++j) {
    miss += std::pow(pair.y[j] - separable_[j] * pair.s[j], 2);
    if (std::abs(pair.s[j]) > 1e-8 * (1.0 + std::abs(x_[j]))) separable_[j] = pair.y[j] / pair.s[j];
  }
  return miss <= 1e-4 * dot(pair.y, pair.y);
}

void LimitedMemory::add_pair(Pair pair) {
  double ss = 0.0;  // Over the variables that are nonlinear here.
  for (int j = 0; j < length(pair.s); ++j) ss += pair.y[j] != 0.0 ? pair.s[j] * pair.s[j] : 0.0;
  const double sy = dot(pair.s, pair.y);
  const double yy = dot(pair.y, pair.y);
  if (sy <= 1e-8 * std::sqrt(ss * yy)) {
    for (double& entry : diagonal_) entry *= 0.5;  // The curvature along the step is less than thought.
    return;
  }
  const double scale = std::sqrt(yy / ss);
  for (int j = 0; j < length(pair.s); ++j) diagonal_[j] = pair.y[j] != 0.0 || diagonal_[j] != 0.0 ? scale : 0.0;
  if (length(pairs_) == most_pairs) pairs_.pop_front();
  pairs_.push_back(std::move(pair));
}

// Each BFGS update takes away (B s)(B s)' / s'Bs and adds y y' / s'y.
void LimitedMemory::unroll_pairs() {
  columns_.clear();
  for (const Pair& pair : pairs_) {
    std::vector<double> product(pair.s.size());
    for (int j = 0; j < length(product); ++j) product[j] = diagonal_[j] * pair.s[j];
    for (int i = 0; i < length(columns_); ++i)
      add_scaled(sign_of_column(i) * dot(columns_[i], pair.s), columns_[i], product);
    if (dot(product, pair.s) <= 0.0) continue;
    for (std::vector<double> column : {product, pair.y}) {
      const double factor = 1.0 / std::sqrt(dot(column, pair.s));
      for (double& entry : column) entry *= factor;
      columns_.push_back(std::move(column));
    }
  }
}

}  // namespace slcl::interior
