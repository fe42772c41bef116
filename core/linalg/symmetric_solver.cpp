#include "linalg/symmetric_solver.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <system_error>

#include "linalg/stopwatch.hpp"
#include "linalg/vectors.hpp"

namespace slcl {
namespace {

// A matrix so small or so full does not repay an analysis.
constexpr int largest_always_dense = 32;
constexpr double least_dense_share = 0.3;

// The pivot threshold starts loose, which keeps the factors sparse, and is raised when refinement fails, as in Waechter
// and Biegler (2006). It ends at the usual threshold of sparse codes.
constexpr double loosest_threshold = 1e-10;
constexpr double threshold_growth = 1e2;
constexpr double usual_threshold = 1e-2;
constexpr int first_spare_delays = 4;  // Enough for a few pairs of pivots. They double along with it.

// Refinement that does not halve the error has met its rounding, or will not converge.
constexpr int most_refinements = 6;
constexpr double useful_refinement = 0.5;

// The least entry that an index is scaled up from: for a row, about the root of the rounding.
constexpr double least_row_size = 1e-8;
constexpr double least_variable_size = 0.1;

// Of the right side. An equation whose own terms are smaller is measured against this (Arioli, Demmel and Duff, 1989).
constexpr double least_terms_share = 1e-4;
constexpr double above_underflow = 1e-300;

bool suits_dense(const CompressedRows& pattern) {
  const double size = pattern.rows();
  return size <= largest_always_dense || pattern.entries() > least_dense_share * size * size;
}

bool write_matrix(std::FILE* file, const CompressedRows& lower_triangle, ConstVector entries) {
  const int size = lower_triangle.rows();
  std::fprintf(file, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %d %d\n", size, size,
               lower_triangle.entries());
  for (int i = 0; i < size; ++i) {
    for (int p = lower_triangle.start[i]; p < lower_triangle.start[i + 1]; ++p) {
      std::array<char, 32> number{};  // printf would follow the locale.
      std::to_chars(number.data(), &number.back(), entries[p]);
      std::fprintf(file, "%d %d %s\n", i + 1, lower_triangle.column[p] + 1, number.data());
    }
  }
  return std::fflush(file) == 0 && std::ferror(file) == 0;
}

/// Writes a symmetric matrix, in the Matrix Market format, to the first of kkt-000001.mtx, kkt-000002.mtx ... after
/// `last_number` that the folder does not have yet, and returns that number. Throws Error if it cannot.
int save_in_folder(const std::string& folder, int last_number, const CompressedRows& lower_triangle,
                   ConstVector entries) {
  for (int number = last_number + 1;; ++number) {
    std::array<char, 32> name{};
    std::snprintf(name.data(), name.size(), "/kkt-%06d.mtx", number);
    const std::string path = folder + name.data();
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "wx"), std::fclose);
    if (file && write_matrix(file.get(), lower_triangle, entries)) return number;
    if (file || errno != EEXIST) throw Error("cannot write " + path + ": " + std::generic_category().message(errno));
  }
}

}  // namespace

SymmetricSolver::SymmetricSolver(CompressedRows pattern, const FactorizationSettings& settings)
    : pattern_(std::move(pattern)),
      entries_(pattern_.entries()),
      is_dense_(settings.method == FactorizationMethod::builtin && suits_dense(pattern_)),
      folder_(settings.folder),
      pivot_threshold_(loosest_threshold),
      spare_delays_(first_spare_delays),
      residual_(pattern_.rows()),
      magnitude_(pattern_.rows()) {
  if (settings.method == FactorizationMethod::mumps) {
    factorization_ = make_mumps(pattern_);
  } else if (is_dense_) {
    factorization_ = make_dense_ldl(pattern_, settings.threads);
  } else {
    factorization_ = make_sparse_ldl(pattern_, settings.threads);
  }
}

Inertia SymmetricSolver::factorize(int most_negative, Supervisor* supervisor) {
  if (!folder_.empty()) saved_ = save_in_folder(folder_, saved_, pattern_, entries_);
  const Stopwatch stopwatch;
  if (!is_dense_) equilibrate();
  const Inertia inertia = factorization_->factorize(is_dense_ ? entries_ : scaled_,
                                                    {pivot_threshold_, spare_delays_, most_negative, supervisor});
  seconds_ += stopwatch.seconds();
  return inertia;
}

// Bunch's scaling (1971), in one pass, so that the threshold compares like with like: next to a barrier's huge
// diagonal, a row's tiny pivot is harmless. A variable without curvature is hardly scaled up, as its pivot would not be
// harmless.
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
    const double scale = scale_[i] =
        1.0 / std::max(largest, entries_[last] < 0.0 ? least_row_size : least_variable_size);
    for (int p = pattern_.start[i]; p < last; ++p) scaled_[p] *= scale;
    scaled_[last] = entries_[last] * scale * scale;
  }
}

void SymmetricSolver::solve(Vector x) {
  if (is_dense_) return factorization_->solve(x);
  multiply_entries(scale_, x);
  factorization_->solve(x);
  multiply_entries(scale_, x);
}

double SymmetricSolver::solve_refined(ConstVector right_side, Vector x, double target) {
  std::ranges::copy(right_side, x.begin());
  solve(x);
  double error = backward_error(right_side, x);
  for (int count = 0; count < most_refinements && error > target && error < infinity; ++count) {
    solve(residual_);
    add_scaled(1.0, residual_, x);
    const double previous = std::exchange(error, backward_error(right_side, x));
    if (error > useful_refinement * previous) break;
  }
  return error;
}

bool SymmetricSolver::tighten() {
  if (pivot_threshold_ >= usual_threshold) return false;
  pivot_threshold_ = is_dense_ ? strictest_threshold : threshold_growth * pivot_threshold_;
  spare_delays_ *= 2;
  forget_pivots();
  return true;
}

// Row by row, because a barrier's diagonal spans so many orders of magnitude that a norm would see only its largest.
double SymmetricSolver::backward_error(ConstVector right_side, ConstVector x) {
  const int size = pattern_.rows();
  const double floor = least_terms_share * max_norm(right_side) + above_underflow;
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
