#pragma once

#include <array>
#include <utility>
#include <vector>

#include "evaluation/elements.hpp"
#include "evaluation/program.hpp"

namespace slcl {

/// The programs for the value and the derivatives of one family of elements, and their data.
class Kernel {
 public:
  /// Takes the numbers out of the family. Passes after the last are left empty.
  Kernel(Family& family, Pass last_pass);

  /// Sets the workload's columns, and runs it.
  void run(Pass pass, Workload work, std::vector<double>& scratch);

  /// The inputs that each output of the slope pass and of the curvature pass is a derivative by.
  [[nodiscard]] const std::vector<int>& slopes() const { return slopes_; }
  [[nodiscard]] const std::vector<std::pair<int, int>>& curvatures() const { return curvatures_; }

 private:
  class Differentiator;

  void call_function(Pass pass, const Workload& work, std::vector<double>& scratch);

  std::array<Program, pass_count> programs_;
  std::vector<double> columns_;  ///< Of a call, the first ones take its value, its slopes and its curvatures.
  std::vector<int> slopes_;
  std::vector<std::pair<int, int>> curvatures_;
  std::vector<int> arguments_;  ///< Of a call: the input that each is, and whether it is constant.
  std::vector<char> is_constant_;
};

}  // namespace slcl
