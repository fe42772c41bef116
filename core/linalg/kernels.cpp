#include "linalg/kernels.hpp"

#include <cmath>

#include "linalg/instruction_sets.hpp"

namespace slcl {
namespace {

inline void subtract_plain(double* __restrict y, const double* __restrict x, double factor, int size) {
  for (int i = 0; i < size; ++i) y[i] -= factor * x[i];
}

inline void subtract_two_plain(double* __restrict y, const double* x, double a, const double* z, double b, int size) {
  for (int i = 0; i < size; ++i) y[i] = y[i] - a * x[i] - b * z[i];
}

inline double largest_plain(const double* a, int size) {
  double largest = 0.0;
#pragma omp simd reduction(max : largest) simdlen(8)
  for (int i = 0; i < size; ++i) largest = std::abs(a[i]) > largest ? std::abs(a[i]) : largest;
  return largest;
}

// The substitutions wait for memory, and reading four columns side by side keeps more of it coming.

inline void forward_plain(Block l, int size, int count, double* __restrict x) {
  int k = 0;
  for (; k + 4 <= count; k += 4) {
    const Block m = l.from(0, k);
    const double x0 = x[k];
    const double x1 = x[k + 1] -= m.at(k + 1, 0) * x0;
    const double x2 = x[k + 2] -= m.at(k + 2, 0) * x0 + m.at(k + 2, 1) * x1;
    const double x3 = x[k + 3] -= m.at(k + 3, 0) * x0 + m.at(k + 3, 1) * x1 + m.at(k + 3, 2) * x2;
    for (int i = k + 4; i < size; ++i) x[i] -= m.at(i, 0) * x0 + m.at(i, 1) * x1 + m.at(i, 2) * x2 + m.at(i, 3) * x3;
  }
  for (; k < count; ++k) subtract_plain(x + k + 1, l.column(k) + k + 1, x[k], size - k - 1);
}

inline void backward_plain(Block l, int size, int count, double* __restrict x) {
  int k = count;
  while (k % 4 != 0) {
    const double* column = l.column(--k);
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (int i = k + 1; i < size; ++i) sum += column[i] * x[i];
    x[k] -= sum;
  }
  for (k -= 4; k >= 0; k -= 4) {
    const Block m = l.from(0, k);
    double sum0 = 0.0;
    double sum1 = 0.0;
    double sum2 = 0.0;
    double sum3 = 0.0;
#pragma omp simd reduction(+ : sum0, sum1, sum2, sum3)
    for (int i = k + 4; i < size; ++i) {
      sum0 += m.at(i, 0) * x[i];
      sum1 += m.at(i, 1) * x[i];
      sum2 += m.at(i, 2) * x[i];
      sum3 += m.at(i, 3) * x[i];
    }
    const double x3 = x[k + 3] -= sum3;
    const double x2 = x[k + 2] -= sum2 + m.at(k + 3, 2) * x3;
    const double x1 = x[k + 1] -= sum1 + m.at(k + 3, 1) * x3 + m.at(k + 2, 1) * x2;
    x[k] -= sum0 + m.at(k + 3, 0) * x3 + m.at(k + 2, 0) * x2 + m.at(k + 1, 0) * x1;
  }
}

}  // namespace

void subtract_multiple(double* y, const double* x, double factor, int size) {
  run_wide<subtract_plain>(y, x, factor, size);
}

void subtract_multiples(double* y, const double* x, double a, const double* z, double b, int size) {
  run_wide<subtract_two_plain>(y, x, a, z, b, size);
}

double largest_magnitude(const double* a, int size) { return run_wide<largest_plain>(a, size); }

void substitute_forward(Block l, int size, int count, double* x) { run_wide<forward_plain>(l, size, count, x); }

void substitute_backward(Block l, int size, int count, double* x) { run_wide<backward_plain>(l, size, count, x); }

}  // namespace slcl
