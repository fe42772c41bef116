// The blocks of one formula, kept together so that evaluating them is a plain loop.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "slcl/detail/call.hpp"
#include "slcl/detail/jet.hpp"
#include "slcl/detail/structure.hpp"
#include "slcl/detail/taped_derivatives.hpp"

namespace slcl::detail {

/// What all blocks share while they are evaluated.
struct Workspace {
  Tape tape, previous_tape;
  TapedDerivatives derivatives;
  std::vector<int> variables;
};

/// The blocks are all in the objective or all in rows, and have the same number of outputs. In the objective, sums and
/// weights have one element. Entries are written in order, and the pointer is moved on.
class Blocks {
 public:
  const void* const type;
  const int outputs;

  Blocks(const void* block_type, int output_count) : type(block_type), outputs(output_count) {}
  virtual ~Blocks() = default;

  /// Finds the sparsity, which the other methods rely on.
  virtual void trace(const double* x, Workspace& work, Structure& structure) = 0;

  virtual void add_values(const double* x, double* sums) const = 0;
  virtual void write_jacobian(const double* x, Workspace& work, double*& entries) const = 0;
  virtual void write_hessian(const double* x, const double* weights, Workspace& work, double*& entries) const = 0;
};

template <class Block>
class BlocksOf final : public Blocks {
 public:
  static inline char tag = 0;  ///< Its address stands for the type.

  explicit BlocksOf(int output_count) : Blocks(&tag, output_count) {}

  void add(Block block) { blocks_.push_back(std::move(block)); }

  void trace(const double* x, Workspace& work, Structure& structure) override {
    runs_.clear();
    for (const Block& block : blocks_) {
      std::swap(work.tape, work.previous_tape);
      record(block, x, Tape::Purpose::trace, work);
      if (runs_.empty() || !work.tape.has_shape_of(work.previous_tape)) {
        runs_.push_back({work.derivatives.sparsity(work.tape), 0});
      }
      ++runs_.back().blocks;
      structure.add(runs_.back().sparsity, block.row, work.variables);
    }
  }

  void add_values(const double* x, double* sums) const override {
    for (const Block& block : blocks_) {
      block.template call<Value>(
          outputs, [x](int /*input*/, int variable) { return Value(x[variable]); },
          [&](int output, const Value& number) { sums[first_sum(block) + output] += number.value; });
    }
  }

  void write_jacobian(const double* x, Workspace& work, double*& entries) const override {
    for_each_block(&Sparsity::jacobian, entries, [&](const Block& block, const SparseRows& pattern, double* own) {
      if constexpr (uses_jets) {
        differentiate<1>(block, x, [&](int output, const Jet<size, 1>& jet) {
          for (int k = pattern.start[output]; k < pattern.start[output + 1]; ++k) own[k] = jet.gradient[pattern.column[k]];
        });
      } else {
        record(block, x, Tape::Purpose::evaluation, work);
        work.derivatives.write_jacobian(work.tape, pattern, own);
      }
    });
  }

  void write_hessian(const double* x, const double* weights, Workspace& work, double*& entries) const override {
    for_each_block(&Sparsity::hessian, entries, [&](const Block& block, const SparseRows& pattern, double* own) {
      const double* weight = weights + first_sum(block);
      std::fill_n(own, pattern.size(), 0.0);
      if constexpr (uses_jets) {
        differentiate<2>(block, x, [&](int output, const Jet<size, 2>& jet) {
          if (weight[output] == 0.0) return;  // Its Hessian need not be defined.
          pattern.for_each([&](int k, int i, int j) { own[k] += weight[output] * jet.hessian[packed(i, j)]; });
        });
      } else {
        record(block, x, Tape::Purpose::evaluation, work);
        work.derivatives.add_hessian(work.tape, weight, pattern, own);
      }
    });
  }

 private:
  static constexpr int size = Block::fixed_inputs;

  // Every operation on a jet costs the square of its size, so from here on the tape is the faster.
  static constexpr int largest_jet = 8;
  static constexpr bool uses_jets = size != Eigen::Dynamic && size <= largest_jet;

  /// Neighbours with the same sparsity. As a rule there is one run.
  struct Run {
    Sparsity sparsity;
    std::size_t blocks;
  };

  static int first_sum(const Block& block) { return block.row == objective_row ? 0 : block.row; }

  void for_each_block(SparseRows Sparsity::*part, double*& entries, const auto& write) const {
    const Block* first = blocks_.data();
    for (const Run& run : runs_) {
      const SparseRows& pattern = run.sparsity.*part;
      for (std::size_t k = 0; pattern.size() > 0 && k < run.blocks; ++k, entries += pattern.size()) {
        write(first[k], pattern, entries);
      }
      first += run.blocks;
    }
  }

  template <int Order>
  void differentiate(const Block& block, const double* x, const auto& take) const {
    const auto seed = [x](int input, int variable) {
      Jet<size, Order> jet(x[variable]);
      jet.gradient[input] = 1.0;
      return jet;
    };
    block.template call<Jet<size, Order>>(outputs, seed, take);
  }

  void record(const Block& block, const double* x, Tape::Purpose purpose, Workspace& work) const {
    Tape& tape = work.tape;
    block.list_variables(work.variables);
    tape.begin(static_cast<int>(work.variables.size()), purpose);
    block.template call<Taped>(
        outputs, [&](int input, int variable) { return Taped(x[variable], {&tape, input}); },
        [&](int /*output*/, const Taped& number) { tape.outputs.push_back(number.node); });
  }

  std::vector<Block> blocks_;
  std::vector<Run> runs_;
};

}  // namespace slcl::detail
