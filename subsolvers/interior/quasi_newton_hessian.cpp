#include "interior/limited_memory.hpp"

#include <utility>

#include "linalg/eigen.hpp"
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
  return std::make_unique<SymmetricSolver>(std::move(lower), FactorizationSettings{});
}

}  // namespace

LimitedMemory::LimitedMemory(const Subproblem& problem)
    : rows_(problem),
      jacobian_(problem.row_pattern.start[problem.elastic_rows]),
      pairs_(most_pairs),
      separable_(problem.variables()),
      diagonal_(problem.variables()),
      entries_(rows_.pattern().entries()),
      capacitance_(make_dense_matrix(most_columns)),
      coefficients_(most_columns) {}

std::optional<ConstVector> LimitedMemory::at(const Subproblem& problem, ConstVector x, ConstVector weights) {
  const std::optional<Oracle::Slopes> slopes = problem.oracle->slopes(x);
  if (!slopes) return std::nullopt;
  if (!x_.empty() && !std::ranges::equal(x, x_)) learn(problem, x, *slopes, weights);
  // A first step far longer than x would teach curvature that holds nowhere near it.
  if (x_.empty()) caution_ = std::max(1.0, max_norm(slopes->gradient) / (1.0 + max_norm(x)));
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
  uses_term_ = column_count_ > 0;
  if (!uses_term_) return;
  const int n = kkt.variables();
  const auto z = view(columns_, n, column_count_);
  solved_.assign(static_cast<std::size_t>(kkt.size()) * column_count_, 0.0);
  auto solved = view(solved_, kkt.size(), column_count_);
  solved.topRows(n) = z;
  auto entries = view(capacitance_->entries());
  entries.setZero();
  for (int i = 0, row_start = 0; i < most_columns; row_start += ++i) {
    if (i < column_count_) {
      kkt.solve({solved.col(i).data(), static_cast<std::size_t>(kkt.size())});
      entries.segment(row_start, i + 1).noalias() = z.leftCols(i + 1).transpose() * solved.col(i).head(n);
    }
    entries[row_start + i] += sign_of_column(i);
  }
  const Inertia inertia = capacitance_->factorize();
  uses_term_ = inertia.zero == 0 && inertia.negative == most_pairs;
}

void LimitedMemory::correct(Vector solution) {
  if (!uses_term_) return;
  const int n = length(diagonal_);
  std::ranges::fill(coefficients_, 0.0);
  auto used = view(Vector(coefficients_).first(column_count_));
  used.noalias() = view(columns_, n, column_count_).transpose() * view(solution.first(n));
  capacitance_->solve(coefficients_);
  view(solution).noalias() -= view(solved_, length(solution), column_count_) * used;
}

void LimitedMemory::forget() {
  x_.clear();
  pair_count_ = column_count_ = 0;
  uses_term_ = false;
  std::ranges::fill(diagonal_, 0.0);
  caution_ = 1.0;
}

void LimitedMemory::learn(const Subproblem& problem, ConstVector x, const Oracle::Slopes& slopes, ConstVector weights) {
  Pair& pair = latest_;
  pair.s.assign(x.begin(), x.end());
  pair.y.assign(slopes.gradient.begin(), slopes.gradient.end());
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
    pair_count_ = 0;
  } else {
    add_pair(pair);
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

void LimitedMemory::add_pair(Pair& pair) {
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
  if (pair_count_ == most_pairs) std::rotate(pairs_.begin(), pairs_.begin() + 1, pairs_.end());
  pair_count_ = std::min(pair_count_ + 1, most_pairs);
  std::swap(pairs_[pair_count_ - 1], pair);
}

// Each BFGS update takes away (B s)(B s)' / s'Bs and adds y y' / s'y.
void LimitedMemory::unroll_pairs() {
  const int n = length(diagonal_);
  columns_.resize(static_cast<std::size_t>(n) * 2 * pair_count_);
  auto z = view(columns_, n, 2 * pair_count_);
  column_count_ = 0;
  for (const Pair& pair : std::span(pairs_).first(pair_count_)) {
    const auto s = view(pair.s);
    auto weights = view(Vector(coefficients_).first(column_count_));
    weights.noalias() = z.leftCols(column_count_).transpose() * s;
    for (int i = 0; i < column_count_; ++i) weights[i] *= sign_of_column(i);
    auto product = z.col(column_count_);
    product = view(diagonal_).cwiseProduct(s);
    product.noalias() += z.leftCols(column_count_) * weights;
    const double curvature = product.dot(s);
    if (curvature <= 0.0) continue;
    product *= 1.0 / std::sqrt(curvature);
    z.col(column_count_ + 1) = (1.0 / std::sqrt(s.dot(view(pair.y)))) * view(pair.y);
    column_count_ += 2;
  }
}

}  // namespace slcl::interior
