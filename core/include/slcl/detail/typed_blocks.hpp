// The part of Blocks that calls the formula, once for each kind of number.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "slcl/detail/blocks.hpp"
#include "slcl/detail/call.hpp"
#include "slcl/detail/jet.hpp"

namespace slcl::detail {

template <class Block>
class TypedBlocks final : public Blocks {
 public:
  static inline char tag = 0;  ///< Its address stands for the type.

  explicit TypedBlocks(int output_count) : Blocks(&tag, output_count) {}

  void add(Block block) { blocks_.push_back(std::move(block)); }

  void add_values(const double* x, double* sums) const override {
    Arguments<Value> arguments;
    for (const Block& block : blocks_) {
      block.fill(arguments, [x](Value& number, int /*input*/, int variable) { number.value = x[variable]; });
      double* sum = sums + first_sum(block.row);
      block.template call<Value>(arguments, outputs, [sum](int output, const Value& f) { sum[output] += f.value; });
    }
  }

 private:
  template <class Scalar>
  using Arguments = typename Block::template Arguments<Scalar>;

  // Every operation on a jet costs the square of its size, so beyond this the tape is the faster.
  static constexpr int largest_jet = 8;
  static constexpr int inputs = Block::fixed_inputs;
  static constexpr bool uses_jets = inputs != Eigen::Dynamic && inputs <= largest_jet;

  [[nodiscard]] std::size_t size() const override { return blocks_.size(); }

  int record(std::size_t k, const double* x, Tape::Purpose purpose, Workspace& work) const override {
    Tape& tape = work.tape;
    Arguments<Taped> arguments;
    work.variables.clear();
    blocks_[k].fill(arguments, [&](Taped& number, int input, int variable) {
      number = {x[variable], Recorded(tape, input)};
      work.variables.push_back(variable);
    });
    tape.begin(static_cast<int>(work.variables.size()), purpose);
    blocks_[k].template call<Taped>(arguments, outputs,
                                    [&](int /*output*/, const Taped& f) { tape.outputs.push_back(f.node); });
    return blocks_[k].row;
  }

  bool write_jacobian_by_jets(const Run& run, const double* x, double*& entries) const override {
    if constexpr (uses_jets) {
      const SparseRows& pattern = run.sparsity.jacobian;
      differentiate<1>(run, x, [&](int /*row*/, int output, const Jet<inputs, 1>& f) {
        for (int k = pattern.start[output]; k < pattern.start[output + 1]; ++k)
          *entries++ = f.gradient[pattern.column[k]];
      });
    }
    return uses_jets;
  }

  bool add_hessian_by_jets(const Run& run, const double* x, const double* weights, double*& entries) const override {
    if constexpr (uses_jets) {
      const SparseRows& pattern = run.sparsity.hessian;
      int places[packed(inputs, 0) + 1];
      pattern.for_each([&](int k, int i, int j) { places[k] = packed(i, j); });
      differentiate<2>(run, x, [&, count = pattern.size()](int row, int output, const Jet<inputs, 2>& f) {
        const double weight = weights[first_sum(row) + output];  // If it is 0, the Hessian need not be defined.
        for (int k = 0; weight != 0.0 && k < count; ++k) entries[k] += weight * f.hessian[places[k]];
        if (output == outputs - 1) entries += count;
      });
    }
    return uses_jets;
  }

  /// Calls take(row, output, jet) on each output of each block.
  template <int Order>
  void differentiate(const Run& run, const double* x, const auto& take) const {
    using Scalar = Jet<inputs, Order>;
    Arguments<Scalar> arguments;
    blocks_[run.begin].fill(arguments, [](Scalar& jet, int input, int /*variable*/) { jet.gradient[input] = 1.0; });
    for (std::size_t k = run.begin; k < run.end; ++k) {
      const Block& block = blocks_[k];
      block.fill(arguments, [x](Scalar& jet, int /*input*/, int variable) { jet.value = x[variable]; });
      block.template call<Scalar>(arguments, outputs, [&](int output, const Scalar& f) { take(block.row, output, f); });
    }
  }

  std::vector<Block> blocks_;
};

}  // namespace slcl::detail
