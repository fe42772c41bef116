#pragma once

#include <array>
#include <vector>

#include "operations.hpp"
#include "slcl/nlp.hpp"

namespace slcl::python {

/// A straight-line program for an NLP's functions and derivatives, as CasADi's SX gives one.
///
/// CasADi's interpreter branches at every instruction, and starts each function afresh. Here the instructions that do
/// not depend on each other run in one loop for each operation, and the derivatives reuse the values' work.
class Tape {
 public:
  enum Input { x, parameters, objective_factor, multipliers, input_count };
  enum Output { f, g, gradient, jacobian, hessian, output_count };

  /// The codes that are not indices of operations().
  enum Code { load = -1, store = -2, constant = -3 };

  /// `target = operation(first, second)` on registers. A load takes entry `second` of input `first`, a constant is
  /// the next of the constants, and a store puts register `first` into entry `second` of output `target`.
  struct Instruction {
    int code;
    int target;
    int first;
    int second;
  };

  Tape(std::span<const Instruction> program, ConstVector constants, std::span<const int> input_sizes);

  void set(Input input, ConstVector values);

  /// It is valid until the next call.
  ConstVector evaluate(Output output);

 private:
  /// The nodes that the values need, then what the first derivatives add, then what the Hessian adds.
  static constexpr int stage_count = 3;
  static constexpr std::array<int, output_count> stage_of{0, 0, 1, 1, 2};

  struct Node {
    int code;
    Operands operands{};
    int stage = stage_count;  ///< The first that needs it.
    int depth = 0;            ///< The longest chain of operations in its stage that ends in it.
  };

  /// Consecutive nodes with one operation, none of which depends on another.
  struct Batch {
    const Operation* operation;
    int begin;
    int size;
  };

  std::vector<Node> read(std::span<const Instruction> program, ConstVector constants);
  void rank(std::vector<Node>& nodes) const;
  void schedule(const std::vector<Node>& nodes);

  std::array<int, input_count + 1> input_starts_{};  ///< The inputs come first among the values.
  std::vector<double> values_;
  std::vector<Operands> operands_;
  std::array<std::vector<Batch>, stage_count> batches_;
  std::array<std::vector<int>, output_count> outputs_;
  std::vector<double> gathered_;
  int stages_done_ = 0;
};

}  // namespace slcl::python
