#pragma once

#include <array>
#include <vector>

#include "formula.hpp"

namespace slcl::ampl {

/// One number for each of the terms that are evaluated together.
inline constexpr int lane_count = 16;
using Lanes = std::array<double, lane_count>;

/// The part of a formula that some outputs need. It runs on many terms at once, so that decoding it costs little.
class Program {
 public:
  Program() = default;
  Program(const Formula& formula, const std::vector<int>& outputs);

  /// Leaves the outputs in `registers`, for output().
  void run(std::span<const Lanes> inputs, std::vector<Lanes>& registers) const;

  [[nodiscard]] int outputs() const { return static_cast<int>(outputs_.size()); }
  [[nodiscard]] const Lanes& output(int number, const std::vector<Lanes>& registers) const {
    return registers[outputs_[number]];
  }

 private:
  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
};

}  // namespace slcl::ampl
