// Code made ready to run on many elements at once, each in a lane, so that decoding it costs little.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "evaluation/elements.hpp"
#include "expression/code.hpp"

namespace slcl {

/// Each pass at a point needs those before it.
enum Pass : std::uint8_t { value_pass, slope_pass, curvature_pass, pass_count };

/// What a program reads and writes.
struct Workload {
  const Family& family;
  int first;
  int end;
  const double* slots;
  double* columns;                  ///< Each has an entry for every element of the family.
  const int* targets;               ///< Element after element, the place in `sums` of each output.
  double* sums;                     ///< Takes each output, times the element's coefficient.
  const double* weights = nullptr;  ///< If any, a further factor by owner. With 0, the output may be undefined.
};

class Program {
 public:
  /// A program for each pass, from the code's instructions that write its outputs. A costly result that a later pass
  /// needs again gets a column, which is counted.
  static std::array<Program, pass_count> schedule(const Code& code,
                                                  const std::array<std::vector<int>, pass_count>& outputs,
                                                  int& columns);

  void run(const Workload& work, std::vector<double>& scratch) const;

 private:
  /// On registers. A constant, an input, a column or an output is known by `c`.
  struct Step {
    Op op;
    int result = 0;
    int a = 0;
    int b = 0;
    int c = 0;
  };

  void allocate(const Code& code, const std::vector<int>& last_use, const std::vector<int>& column_of,
                const std::vector<Pass>& first_pass, Pass pass);

  template <int Width>
  static void run_lanes(const Program* program, const Workload* work, int first, int end, double* registers);

  std::vector<Step> steps_;
  std::vector<double> constants_;
  int registers_ = 1;
  int outputs_ = 0;
};

}  // namespace slcl
