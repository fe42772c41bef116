// Replays the matrices that a solve has saved with `kkt_folder` through slcl's factorization, MUMPS and Eigen's.
//
//   replay_kkt [--threads N] [--only builtin|mumps|eigen] FOLDER...
#include <Eigen/SparseCholesky>
#include <cstdio>
#include <filesystem>
#include <set>
#include <unsupported/Eigen/SparseExtra>

#include "benchmark/peak.hpp"
#include "linalg/stopwatch.hpp"
#include "linalg/symmetric_solver.hpp"
#include "linalg/vectors.hpp"

namespace slcl::benchmark {
namespace {

constexpr double longest_replay = 10.0;  // In seconds. After it, a solver is spared the remaining matrices.

using Matrix = Eigen::SparseMatrix<double>;

Eigen::Map<Eigen::VectorXd> view(Vector x) { return {x.data(), length(x)}; }

/// Rows of the lower triangle are columns of the upper.
Matrix upper_triangle(const CompressedRows& lower, ConstVector entries) {
  return Eigen::Map<const Matrix>(lower.rows(), lower.rows(), lower.entries(), lower.start.data(), lower.column.data(),
                                  entries.data());
}

/// The matrices of a folder that have the first one's pattern.
struct Sequence {
  explicit Sequence(const std::filesystem::path& folder) {
    for (const auto& file : std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {})) {
      Eigen::SparseMatrix<double, Eigen::RowMajor> lower;
      if (file.extension() != ".mtx" || !Eigen::loadMarket(lower, file)) continue;
      const CompressedRows own{{lower.outerIndexPtr(), lower.outerIndexPtr() + lower.rows() + 1},
                               {lower.innerIndexPtr(), lower.innerIndexPtr() + lower.nonZeros()}};
      if (matrices.empty()) pattern = own;
      if (own.column == pattern.column) matrices.emplace_back(lower.valuePtr(), lower.valuePtr() + lower.nonZeros());
    }
    if (matrices.size() < 2) throw Error(folder.string() + " must hold two matrices of one pattern");
  }

  CompressedRows pattern;
  std::vector<std::vector<double>> matrices;
};

class Ours {
 public:
  Ours(const CompressedRows& pattern, const FactorizationSettings& settings) : solver_(pattern, settings) {}

  void factorize(ConstVector entries) {
    std::ranges::copy(entries, solver_.entries().begin());
    solver_.factorize();
  }
  void solve(Vector x) { solver_.solve(x); }
  [[nodiscard]] Effort effort() const { return solver_.effort(); }

 private:
  SymmetricSolver solver_;
};

class Simplicial {
 public:
  explicit Simplicial(const CompressedRows& pattern) : pattern_(pattern) {}

  void factorize(ConstVector entries) {
    const Matrix upper = upper_triangle(pattern_, entries);
    if (ldlt_.rows() == 0) ldlt_.analyzePattern(upper);
    ldlt_.factorize(upper);
  }

  void solve(Vector x) {
    if (ldlt_.info() != Eigen::Success) return view(x).fill(infinity);
    view(x) = ldlt_.solve(view(x).eval());
  }

  [[nodiscard]] Effort effort() const {
    const Matrix& l = ldlt_.matrixL().nestedExpression();
    Effort effort;
    for (int j = 0; j < l.cols(); ++j) effort.add_column(l.outerIndexPtr()[j + 1] - l.outerIndexPtr()[j]);
    return effort;
  }

 private:
  const CompressedRows& pattern_;
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper> ldlt_;
};

/// |b - A x| against |b| + |A| |x|, in the largest entry, for one unrefined solve. Also adds up that solve's time.
template <class Solver>
double residual_of(Solver& solver, const CompressedRows& pattern, ConstVector entries, double& seconds) {
  std::vector<double> x(pattern.rows());
  for (int k = 0; k < length(x); ++k) x[k] = std::cos(k);
  const Eigen::VectorXd b = view(x);
  const Stopwatch stopwatch;
  solver.solve(x);
  seconds += stopwatch.seconds();
  const Matrix upper = upper_triangle(pattern, entries);
  const Eigen::VectorXd residual = b - upper.selfadjointView<Eigen::Upper>() * view(x);
  const Eigen::VectorXd terms =
      b.cwiseAbs() + Matrix(upper.cwiseAbs()).selfadjointView<Eigen::Upper>() * view(x).cwiseAbs();
  return residual.allFinite() ? residual.lpNorm<Eigen::Infinity>() / terms.maxCoeff() : infinity;
}

template <class Solver>
void replay(const std::string& title, Solver solver, const Sequence& sequence, double peak) {
  double first = 0.0;
  double later = 0.0;
  double solving = 0.0;
  double residual = 0.0;
  double flops = 0.0;
  int count = 0;
  for (; count < length(sequence.matrices) && (count < 2 || first + later < longest_replay); ++count) {
    const Stopwatch stopwatch;
    solver.factorize(sequence.matrices[count]);
    (count == 0 ? first : later) += stopwatch.seconds();
    flops += count == 0 ? 0.0 : solver.effort().flops;
    residual = std::max(residual, residual_of(solver, sequence.pattern, sequence.matrices[count], solving));
  }
  std::printf("%-28s %9.2e %9.2e %8.3f %8.4f %8.4f %9.1e %5.1f%%\n", title.c_str(), solver.effort().entries,
              flops / (count - 1), first, later / (count - 1), solving / count, residual, 100 * flops / later / peak);
}

void replay_folder(const std::filesystem::path& folder, int threads, std::string_view only, double peak) {
  const Sequence sequence(folder);
  const std::string name = (folder / "").parent_path().filename().string() + ' ';
  const auto is_wanted = [&](std::string_view solver) { return only.empty() || only == solver; };
  if (is_wanted("builtin"))
    replay(name + "builtin", Ours(sequence.pattern, {.threads = threads}), sequence, threads * peak);
  if (is_wanted("eigen")) replay(name + "eigen", Simplicial(sequence.pattern), sequence, peak);
  try {
    if (is_wanted("mumps"))
      replay(name + "mumps", Ours(sequence.pattern, {FactorizationMethod::mumps}), sequence, peak);
  } catch (const std::runtime_error& error) {
    std::printf("%smumps: %s\n", name.c_str(), error.what());
  }
}

void run(std::span<char*> arguments) {
  int threads = 1;
  std::string_view only;
  for (; arguments.size() > 1 && arguments[0][0] == '-'; arguments = arguments.subspan(2)) {
    const std::string flag = arguments[0];
    if (flag != "--threads" && flag != "--only") throw Error("there is no flag " + flag);
    flag == "--only" ? void(only = arguments[1]) : void(threads = std::max(1, std::stoi(arguments[1])));
  }
  if (arguments.empty() || arguments[0][0] == '-')
    throw Error("usage: replay_kkt [--threads N] [--only builtin|mumps|eigen] FOLDER...");
  const double peak = measure_peak();
  std::printf("One core's peak is %.1f Gflop/s. Times are in seconds; the first includes the analysis.\n", 1e-9 * peak);
  std::printf("%-28s %9s %9s %8s %8s %8s %9s %6s\n", "", "fill", "flops", "first", "later", "solve", "residual",
              "peak");
  for (const char* folder : arguments) replay_folder(folder, threads, only, peak);
}

}  // namespace
}  // namespace slcl::benchmark

int main(int argc, char** argv) {
  try {
    slcl::benchmark::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "replay_kkt: %s\n", error.what());
    return 2;
  }
}
