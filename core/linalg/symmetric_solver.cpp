#include "linalg/symmetric_solver.hpp"

#include <utility>

#include "linalg/dense_ldl.hpp"
#include "linalg/multifrontal.hpp"
#include "linalg/static_ldl.hpp"
#include "linalg/stopwatch.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr int largest_always_dense = 32;
constexpr double heavy_fill = 32.0;  // The mean column from which dense kernels beat a replay.
constexpr double loosest_threshold = 1e-10;
constexpr double strictest_threshold = 0.1;
constexpr int most_refinements = 6;

}  // namespace

SymmetricSolver::SymmetricSolver(CompressedRows pattern, int threads)
    : pattern_(std::move(pattern)),
      entries_(pattern_.entries()),
      threads_(threads),
      pivot_threshold_(loosest_threshold),
      residual_(pattern_.rows()),
      magnitude_(pattern_.rows()) {
  const int size = pattern_.rows();
  if (size <= largest_always_dense || pattern_.entries() > 0.3 * size * size) {
    dense_ = std::make_unique<DenseLdl>(size, threads);
  }
}

SymmetricSolver::~SymmetricSolver() = default;

Inertia SymmetricSolver::factorize(int most_negative) {
  const Stopwatch stopwatch;
  const Inertia inertia =
      dense_ ? dense_->factorize(pattern_, entries_, {std::max(1e-2, pivot_threshold_), 0, most_negative})
             : factorize_sparse(most_negative);
  seconds_ += stopwatch.seconds();
  return inertia;
}

Inertia SymmetricSolver::factorize_sparse(int most_negative) {
  if (!multifrontal_) multifrontal_ = std::make_unique<Multifrontal>(pattern_, threads_);
  equilibrate();
  PivotRules rules{pivot_threshold_, spare_delays_, most_negative};
  const bool is_light = multifrontal_->mean_column() < heavy_fill;
  if (is_light && !replay_ && multifrontal_->is_complete() && replay_pause_-- <= 0) {
    replay_ = std::make_unique<StaticLdl>(pattern_, multifrontal_->pivot_order(), multifrontal_->pivots().kind);
    replay_failures_ = std::min(replay_failures_ + 2, 12);
  }
  if (replay_) {
    if (const std::optional<Inertia> inertia = replay_->factorize(scaled_, rules)) {
      replay_failures_ = std::max(0, replay_failures_ - 1);
      return *inertia;
    }
    replay_.reset();
    replay_pause_ = replay_failures_ / 4;
  }
  // Pivots that are to be replayed are chosen with room to spare.
  rules.threshold = std::min((is_light ? 1e6 : 1e2) * pivot_threshold_, strictest_threshold);
  return multifrontal_->factorize(scaled_, rules);
}

// Bunch's scaling, in one pass, so that the threshold compares like with like: next to a barrier's huge diagonal, a
// row's tiny pivot is harmless. A variable without curvature is hardly scaled up, as its pivot would not be harmless.
void SymmetricSolver::equilibrate() {
  scale_.resize(pattern_.rows());
  scaled_.resize(entries_.size());
  for (int i = 0; i < pattern_.rows(); ++i) {
    const int last = pattern_.start[i + 1] - 1;
    double largest = std::sqrt(std::abs(entries_[last]));
    for (int p = pattern_.start[i]; p < last; ++p) {
      scaled_[p] = entries_[p] * scale_[pattern_.column[p]];
      largest = std::max(largest, std::abs(scaled_[p]));
    }
    const double scale = scale_[i] = 1.0 / std::max(largest, entries_[last] < 0.0 ? 1e-8 : 0.1);
    for (int p = pattern_.start[i]; p < last; ++p) scaled_[p] *= scale;
    scaled_[last] = entries_[last] * scale * scale;
  }
}

void SymmetricSolver::solve(Vector x) {
  if (dense_) return dense_->solve(x);
  const auto scale = [&] { std::ranges::transform(x, scale_, x.begin(), std::multiplies()); };
  scale();
  replay_ ? replay_->solve(x) : multifrontal_->solve(x);
  scale();
}

double SymmetricSolver::solve_refined(ConstVector right_side, Vector x, double target) {
  std::ranges::copy(right_side, x.begin());
  solve(x);
  double error = backward_error(right_side, x);
  for (int count = 0; count < most_refinements && error > target && error < infinity; ++count) {
    solve(residual_);
    add_scaled(1.0, residual_, x);
    const double previous = std::exchange(error, backward_error(right_side, x));
    if (error > 0.5 * previous) break;
  }
  return error;
}

bool SymmetricSolver::tighten() {
  if (pivot_threshold_ >= 1e-2) return false;
  pivot_threshold_ = dense_ ? strictest_threshold : 1e2 * pivot_threshold_;
  spare_delays_ *= 2;
  forget_pivots();
  return true;
}

void SymmetricSolver::forget_pivots() {
  replay_.reset();
  replay_pause_ = 1;
}

double SymmetricSolver::take_seconds() { return std::exchange(seconds_, 0.0); }

// Row by row, because a barrier's diagonal spans so many orders of magnitude that a norm would see only its largest.
double SymmetricSolver::backward_error(ConstVector right_side, ConstVector x) {
  const int size = pattern_.rows();
  const double floor = 1e-4 * max_norm(right_side) + 1e-300;
  for (int i = 0; i < size; ++i) {
    const int last = pattern_.start[i + 1] - 1;
    const double diagonal = entries_[last] * x[i];
    double residual = right_side[i] - diagonal;
    double magnitude = floor + std::abs(right_side[i]) + std::abs(diagonal);
    for (int p = pattern_.start[i]; p < last; ++p) {
      const int j = pattern_.column[p];
      const double term = entries_[p] * x[j];
      const double mirrored = entries_[p] * x[i];
      residual -= term;
      magnitude += std::abs(term);
      residual_[j] -= mirrored;
      magnitude_[j] += std::abs(mirrored);
    }
    residual_[i] = residual;
    magnitude_[i] = magnitude;
  }
  for (int i = 0; i < size; ++i) magnitude_[i] = residual_[i] / magnitude_[i];
  return all_finite(magnitude_) ? max_norm(magnitude_) : infinity;
}

}  // namespace slcl
