// An objective and rows that are sums of blocks, with their derivatives.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "slcl/detail/call.hpp"
#include "slcl/detail/jet.hpp"
#include "slcl/detail/taped_derivatives.hpp"
#include "slcl/nlp.hpp"

namespace slcl::detail {

/// The sparsity of a whole model, gathered from that of its blocks.
/// The entries are in the order in which the blocks write them.
struct Structure {
  struct Triplets {
    RoomyVector<int> rows, columns;

    void add(int row, int column) {
      rows.push_back(row);
      columns.push_back(column);
    }

    void copy_to(std::span<int> row_indices, std::span<int> column_indices) const {
      std::ranges::copy(rows, row_indices.begin());
      std::ranges::copy(columns, column_indices.begin());
    }
  };

  RoomyVector<int> gradient;
  Triplets jacobian, hessian;
  std::vector<bool> is_linear;
  std::vector<std::size_t> doubled;  ///< Hessian entries that a repeated variable has moved onto the diagonal.

  void reset(int rows) {
    for (auto* indices : {&gradient, &jacobian.rows, &jacobian.columns, &hessian.rows, &hessian.columns})
      indices->clear();
    is_linear.assign(rows, true);
    doubled.clear();
  }

  void add(const Sparsity& sparsity, int row, const std::vector<int>& variables) {
    sparsity.jacobian.for_each([&](int /*place*/, int output, int j) {
      row == objective_row ? gradient.push_back(variables[j]) : jacobian.add(row + output, variables[j]);
    });
    sparsity.hessian.for_each([&](int /*place*/, int i, int j) {
      if (i != j && variables[i] == variables[j]) doubled.push_back(hessian.rows.size());
      hessian.add(std::max(variables[i], variables[j]), std::min(variables[i], variables[j]));
    });
    for (int output = 0; row != objective_row && output < std::ssize(sparsity.is_linear); ++output) {
      if (!sparsity.is_linear[output]) is_linear[row + output] = false;
    }
  }
};

/// What all blocks share while they are recorded.
struct Workspace {
  Tape tape, previous_tape;
  TapedDerivatives derivatives;
  RoomyVector<int> variables;  ///< Of the tape's inputs.
};

/// The blocks of one formula, kept together so that evaluating them is a plain loop.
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

/// The part of Blocks that calls the formula, once for each kind of number.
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

class BlockModel {
 public:
  template <class Block>
  void add(Block block, int outputs) {
    using Typed = TypedBlocks<Block>;
    const auto make = [](int count) { return std::unique_ptr<Blocks>(new Typed(count)); };
    auto& group = static_cast<Typed&>(group_for(block.row, &Typed::tag, outputs, make));
    group.add(std::move(block));
  }

  /// Finds the structure, which the derivatives rely on, by evaluating every block at x.
  void trace(ConstVector x, int rows) {
    structure_.reset(rows);
    for (const auto& blocks : objective_) blocks->trace(x.data(), work_, structure_);
    for (const auto& blocks : rows_) blocks->trace(x.data(), work_, structure_);
    slopes_.resize(structure_.gradient.size());
  }

  [[nodiscard]] const Structure& structure() const { return structure_; }

  [[nodiscard]] double objective(ConstVector x) const {
    double sum = 0.0;
    for (const auto& blocks : objective_) blocks->add_values(x.data(), &sum);
    return sum;
  }

  void write_rows(ConstVector x, Vector g) const {
    std::ranges::fill(g, 0.0);
    for (const auto& blocks : rows_) blocks->add_values(x.data(), g.data());
  }

  void write_gradient(ConstVector x, Vector gradient) {
    write_slopes(objective_, x, slopes_.data());
    std::ranges::fill(gradient, 0.0);
    for (std::size_t k = 0; k < slopes_.size(); ++k) gradient[structure_.gradient[k]] += slopes_[k];
  }

  void write_jacobian(ConstVector x, Vector values) { write_slopes(rows_, x, values.data()); }

  void write_hessian(ConstVector x, double objective_factor, ConstVector lambda, Vector values) {
    std::ranges::fill(values, 0.0);
    double* entries = values.data();
    for (const auto& blocks : objective_) blocks->add_hessian(x.data(), &objective_factor, work_, entries);
    for (const auto& blocks : rows_) blocks->add_hessian(x.data(), lambda.data(), work_, entries);
    for (const std::size_t k : structure_.doubled) values[k] *= 2.0;
  }

 private:
  using Groups = std::vector<std::unique_ptr<Blocks>>;

  Blocks& group_for(int row, const void* type, int outputs, std::unique_ptr<Blocks> (*make)(int outputs)) {
    Groups& groups = row == objective_row ? objective_ : rows_;
    for (const auto& blocks : groups) {
      if (blocks->type == type && blocks->outputs == outputs) return *blocks;
    }
    return *groups.emplace_back(make(outputs));
  }

  void write_slopes(const Groups& groups, ConstVector x, double* entries) {
    for (const auto& blocks : groups) blocks->write_jacobian(x.data(), work_, entries);
  }

  Groups objective_, rows_;
  Structure structure_;
  std::vector<double> slopes_;  ///< Of the objective's blocks.
  Workspace work_;
};

}  // namespace slcl::detail
