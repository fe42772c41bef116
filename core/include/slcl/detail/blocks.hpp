// The blocks of one formula, kept together so that evaluating them is a plain loop.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "slcl/detail/structure.hpp"
#include "slcl/detail/taped_derivatives.hpp"

namespace slcl::detail {

/// What all blocks share while they are recorded.
struct Workspace {
  Tape tape, previous_tape;
  TapedDerivatives derivatives;
  RoomyVector<int> variables;  ///< Of the tape's inputs.
};

/// All that does not depend on the formula's type, and so is compiled only once. The blocks are all in the objective,
/// where sums and weights have one element, or all in rows. Entries are written in order, and the pointer moved on.
class Blocks {
 public:
  const void* const type;
  const int outputs;

  Blocks(const void* block_type, int output_count) : type(block_type), outputs(output_count) {}
  virtual ~Blocks() = default;

  /// Finds the sparsity, which the derivatives rely on.
  void trace(const double* x, Workspace& work, Structure& structure) {
    runs_.clear();
    for (std::size_t k = 0; k < size(); ++k) {
      std::swap(work.tape, work.previous_tape);
      const int row = record(k, x, Tape::Purpose::trace, work);
      if (runs_.empty() || !work.tape.has_shape_of(work.previous_tape)) {
        runs_.push_back({k, k, work.derivatives.sparsity(work.tape)});
      }
      ++runs_.back().end;
      structure.add(runs_.back().sparsity, row, work.variables);
    }
  }

  virtual void add_values(const double* x, double* sums) const = 0;

  void write_jacobian(const double* x, Workspace& work, double*& entries) const {
    for (const Run& run : runs_) {
      const SparseRows& pattern = run.sparsity.jacobian;
      if (pattern.size() == 0 || write_jacobian_by_jets(run, x, entries)) continue;
      for (std::size_t k = run.begin; k < run.end; ++k, entries += pattern.size()) {
        record(k, x, Tape::Purpose::evaluation, work);
        work.derivatives.write_jacobian(work.tape, pattern, entries);
      }
    }
  }

  /// The entries must be zero.
  void add_hessian(const double* x, const double* weights, Workspace& work, double*& entries) const {
    for (const Run& run : runs_) {
      const SparseRows& pattern = run.sparsity.hessian;
      if (pattern.size() == 0 || add_hessian_by_jets(run, x, weights, entries)) continue;
      for (std::size_t k = run.begin; k < run.end; ++k, entries += pattern.size()) {
        const int row = record(k, x, Tape::Purpose::evaluation, work);
        work.derivatives.add_hessian(work.tape, weights + first_sum(row), pattern, entries);
      }
    }
  }

 protected:
  /// Neighbours with the same sparsity. As a rule there is one run.
  struct Run {
    std::size_t begin, end;
    Sparsity sparsity;
  };

  static int first_sum(int row) { return row == objective_row ? 0 : row; }

 private:
  [[nodiscard]] virtual std::size_t size() const = 0;

  /// Returns the block's row.
  virtual int record(std::size_t block, const double* x, Tape::Purpose purpose, Workspace& work) const = 0;

  /// These return false if the formula has too many inputs for a jet.
  virtual bool write_jacobian_by_jets(const Run& run, const double* x, double*& entries) const = 0;
  virtual bool add_hessian_by_jets(const Run& run, const double* x, const double* weights, double*& entries) const = 0;

  std::vector<Run> runs_;
};

}  // namespace slcl::detail
