#include "program.hpp"

#include <cmath>

namespace slcl::ampl {

Program::Program(const Formula& formula, const std::vector<int>& outputs) {
  const std::span<const Instruction> all = formula.instructions();
  std::vector<bool> is_needed(all.size());
  for (const int output : outputs) is_needed[output] = true;
  for (std::size_t k = all.size(); k-- > 0;) {
    if (is_needed[k] && all[k].operands() >= 1) is_needed[all[k].a] = true;
    if (is_needed[k] && all[k].operands() == 2) is_needed[all[k].b] = true;
  }
  std::vector<int> place(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (!is_needed[k]) continue;
    place[k] = static_cast<int>(instructions_.size());
    Instruction& kept = instructions_.emplace_back(all[k]);
    if (kept.operands() >= 1) kept.a = place[kept.a];
    if (kept.operands() == 2) kept.b = place[kept.b];
  }
  for (const int output : outputs) outputs_.push_back(place[output]);
}

void Program::run(std::span<const Lanes> inputs, std::vector<Lanes>& registers) const {
  if (registers.size() < instructions_.size()) registers.resize(instructions_.size());
  Lanes* result = registers.data();
  for (const Instruction& at : instructions_) {
    const auto each = [&, out = result++->data()](auto function) {
      const double* a = registers[at.a].data();
      const double* b = registers[at.b].data();
#pragma omp simd
      for (int lane = 0; lane < lane_count; ++lane) out[lane] = function(a[lane], b[lane]);
    };
    switch (at.operation) {
      case Operation::input: result[-1] = inputs[at.a]; break;
      case Operation::literal: result[-1].fill(at.value); break;
      case Operation::add: each([](double a, double b) { return a + b; }); break;
      case Operation::subtract: each([](double a, double b) { return a - b; }); break;
      case Operation::multiply: each([](double a, double b) { return a * b; }); break;
      case Operation::less: each([](double a, double b) { return a < b ? 1.0 : a >= b ? 0.0 : a + b; }); break;
      case Operation::less_or_equal: each([](double a, double b) { return a <= b ? 1.0 : a > b ? 0.0 : a + b; }); break;
      case Operation::mask: each([](double a, double b) { return a == 0.0 ? 0.0 : a * b; }); break;
      case Operation::divide: each([](double a, double b) { return a / b; }); break;
      case Operation::negate: each([](double a, double) { return -a; }); break;
      case Operation::power: each([&](double a, double) { return std::pow(a, at.value); }); break;
      case Operation::sqrt: each([](double a, double) { return std::sqrt(a); }); break;
      case Operation::exp: each([](double a, double) { return std::exp(a); }); break;
      case Operation::log: each([](double a, double) { return std::log(a); }); break;
      case Operation::sin: each([](double a, double) { return std::sin(a); }); break;
      case Operation::cos: each([](double a, double) { return std::cos(a); }); break;
      case Operation::tanh: each([](double a, double) { return std::tanh(a); }); break;
      case Operation::atan: each([](double a, double) { return std::atan(a); }); break;
    }
  }
}

}  // namespace slcl::ampl
