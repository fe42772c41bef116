// The dense kernels of fronts, other than the matrix product. They use AVX2 where the processor has it.
#pragma once

#include "linalg/block.hpp"

namespace slcl {

/// y -= factor * x.
void subtract_multiple(double* y, const double* x, double factor, int size);

/// y -= a * x + b * z.
void subtract_multiples(double* y, const double* x, double a, const double* z, double b, int size);

double largest_magnitude(const double* a, int size);

/// These solve with the columns of L that a front has left, `count` columns of `size` rows, and with their transpose.
void substitute_forward(Block l, int size, int count, double* x);
void substitute_backward(Block l, int size, int count, double* x);

}  // namespace slcl
