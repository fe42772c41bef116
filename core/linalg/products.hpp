#pragma once

#include "linalg/block.hpp"
#include "linalg/buffer.hpp"
#include "linalg/crew.hpp"
#include "linalg/instruction_sets.hpp"

namespace slcl {

/// C -= A B' on and below the diagonal, with A of `rows` x `depth` and B of `columns` x `depth`. Some entries
/// above the diagonal are overwritten.
struct Product {
  Block c;
  Block a;
  Block b;
  int rows;
  int columns;
  int depth;
  bool starts_from_zero = false;  ///< What C holds is then not read.

  [[nodiscard]] double flops() const { return (2.0 * rows - columns) * columns * depth; }
};

/// Carries it out, with an instruction set that the processor has. The result does not depend on the size of the crew.
void subtract_product(const Product& product, Crew& crew, Buffer& workspace,
                      InstructionSet set = widest_instruction_set());

}  // namespace slcl
