// Times the kernels that slcl has of its own against Eigen's. This file is compiled for the very processor that builds
// it, which is Eigen's best case; slcl's kernels come from the portable library.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"  // GCC 12 says so of its own AVX-512 headers.
#endif

#include "linalg/kernels.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SparseCore>
#include <cstdio>
#include <functional>
#include <numeric>

#include "benchmark/peak.hpp"
#include "linalg/compressed_rows.hpp"
#include "linalg/front.hpp"
#include "linalg/stopwatch.hpp"
#include "linalg/vectors.hpp"

namespace slcl::benchmark {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using Job = std::function<void()>;

Block block_of(MatrixXd& matrix) { return {matrix.data(), matrix.rows()}; }

/// Runs the two in turns, so that both meet the same noise, and prints the best of each.
void compare(const std::string& title, double flops, const Job& ours, const Job& eigens) {
  static const double peak = measure_peak();
  constexpr int turns = 9;
  const int calls = static_cast<int>(std::max(1.0, 2e7 / flops));
  const auto seconds = [&](const Job& job) {
    const Stopwatch stopwatch;
    for (int call = 0; call < calls; ++call) job();
    return stopwatch.seconds() / calls;
  };
  double own = infinity;
  double rival = infinity;
  for (int turn = 0; turn < turns; ++turn) {
    own = std::min(own, seconds(ours));
    rival = std::min(rival, seconds(eigens));
  }
  std::printf("%-34s %8.2f %8.2f %7.2fx %5.0f%%\n", title.c_str(), 1e-9 * flops / own, 1e-9 * flops / rival,
              rival / own, 100 * flops / own / peak);
}

void compare_products(int size, int depth) {
  MatrixXd a = MatrixXd::Random(size, depth);
  MatrixXd b = MatrixXd::Random(size, depth);
  MatrixXd c = MatrixXd::Zero(size, size);
  const Product product{block_of(c), block_of(a), block_of(b), size, size, depth};
  Crew crew(1, nullptr);
  Buffer workspace;
  compare(
      "Schur complement, " + std::to_string(size) + " by " + std::to_string(depth), product.flops(),
      [&] { subtract_product(product, crew, workspace); },
      [&] { c.triangularView<Eigen::Lower>() -= a * b.transpose(); });
}

void compare_substitutions(int size, int count) {
  MatrixXd l = 1e-9 * MatrixXd::Random(size, count);
  VectorXd x = VectorXd::Ones(size);
  const auto ours = [&] {
    substitute_forward(block_of(l), size, count, x.data());
    substitute_backward(block_of(l), size, count, x.data());
  };
  const auto eigens = [&] {
    l.topRows(count).triangularView<Eigen::UnitLower>().solveInPlace(x.head(count));
    x.tail(size - count).noalias() -= l.bottomRows(size - count) * x.head(count);
    x.head(count).noalias() -= l.bottomRows(size - count).transpose() * x.tail(size - count);
    l.topRows(count).transpose().triangularView<Eigen::UnitUpper>().solveInPlace(x.head(count));
  };
  compare("substitutions, " + std::to_string(size) + " by " + std::to_string(count), 2.0 * count * (2 * size - count),
          ours, eigens);
}

/// On a definite matrix, as Eigen has no 2x2 pivots.
void compare_factorizations(int size) {
  const MatrixXd matrix = MatrixXd::Random(size, size) + size * MatrixXd::Identity(size, size);
  MatrixXd copy = matrix;
  std::vector<int> indices(size);
  Pivots pivots;
  pivots.resize(size);
  FrontEliminator eliminator;
  Crew crew(1, nullptr);
  const auto ours = [&] {
    copy = matrix;
    eliminator.eliminate({block_of(copy), {}, indices, size}, {strictest_threshold, 0, size}, crew, pivots, 0);
  };
  Eigen::LDLT<MatrixXd> ldlt(size);
  compare("dense LDL', " + std::to_string(size), std::pow(size, 3) / 3, ours, [&] { ldlt.compute(matrix); });
}

/// The callers take rows one by one, between other work on each.
void compare_rows(int size, int width) {
  CompressedRows band;
  for (int i = 0; i < size; ++i, band.end_row()) {
    for (int j = 0; j < width; ++j) band.column.push_back(i + j);
  }
  const std::vector<double> entries(band.entries(), 0.5);
  const std::vector<double> x(size + width, 1.0);
  const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> matrix(
      size, length(x), band.entries(), band.start.data(), band.column.data(), entries.data());
  const Eigen::Map<const VectorXd> same_x(x.data(), length(x));
  VectorXd y(size);
  const auto ours = [&] {
    for (int i = 0; i < size; ++i) y[i] = row_dot(band.view(), entries, i, x);
  };
  const auto eigens = [&] {
    for (int i = 0; i < size; ++i) y[i] = matrix.row(i).dot(same_x);
  };
  compare("sparse row times vector, " + std::to_string(width), 2.0 * band.entries(), ours, eigens);
}

}  // namespace
}  // namespace slcl::benchmark

int main() {
  using namespace slcl::benchmark;
  std::printf("%-34s %8s %8s %8s %6s\n", "Gflop/s", "slcl", "Eigen", "ratio", "peak");
  for (const auto& [size, depth] : {std::pair{8, 2}, {32, 8}, {128, 32}, {512, 96}, {2000, 192}})
    compare_products(size, depth);
  for (const auto& [size, count] : {std::pair{8, 2}, {32, 8}, {128, 32}, {1000, 300}})
    compare_substitutions(size, count);
  for (const int size : {8, 32, 200, 1000}) compare_factorizations(size);
  compare_rows(1000, 4);
}
