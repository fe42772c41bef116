// A graph cut into small elements, as in Gay's partially separable structure (1996), and these sorted by their shape,
// as in ExaModels (Shin, Pacaud and Anitescu, 2024).
//
// Values live in slots: the variables, the parameters, the intermediates, the rows and last the objective. An
// intermediate is a node that is too large to repeat in each element that uses it. Each slot after the parameters owns
// a sum: an offset, multiples of earlier slots, and multiples of elements, whose inputs are earlier slots.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "expression/graph.hpp"
#include "linalg/compressed_rows.hpp"

namespace slcl {

/// Is called every so often during long work, and throws to end it.
using Checkpoint = std::function<void()>;

/// An element in postfix order. What each detail means:
///
///   variable, parameter   a new input, with slopes or without
///   load                  a new number, which may differ from one element to the next
///   constant              an exponent, doubled
///   input                 the place of an earlier token, whose value comes again
///   any other             the count of operands; a sum also takes their weights and its offset from the numbers
struct Token {
  Token(Op operation, int more) : op(operation), detail(more) {}
  explicit Token(char32_t letter) : op(static_cast<Op>(letter & 0xFFU)), detail(static_cast<int>(letter) >> 8) {}
  [[nodiscard]] char32_t letter() const { return static_cast<char32_t>(detail * 256 + static_cast<int>(op)); }

  Op op;
  int detail;
};
using Shape = std::u32string;

/// Elements of one shape, in the order of their owners.
struct Family {
  [[nodiscard]] int size() const { return static_cast<int>(owners.size()); }

  Shape shape;
  ExternalFunction* function = nullptr;  ///< If the element is one call, on inputs alone.
  int inputs_each = 0;
  std::vector<int> owners{};
  std::vector<double> coefficients{};
  std::vector<int> inputs{};      ///< Slots, element after element; distinct within one.
  std::vector<double> numbers{};  ///< Element after element.
};

struct Elements {
  /// Elements of one family that depend on lower levels only.
  struct Batch {
    int family;
    int first;
    int end;
  };

  /// Its slots and batches begin where those of the level before end.
  struct Level {
    int end_slot;
    int end_batch;
  };

  /// The observed nodes get slots of their own.
  Elements(const Functions& functions, std::span<const int> observed, const Checkpoint& checkpoint);

  [[nodiscard]] int slots() const { return levels.back().end_slot; }

  int variables;
  int first_intermediate;
  int first_row = 0;
  std::vector<int> observed_slots;
  std::vector<bool> is_guarded;  ///< By slot: under a branch or a step, so perhaps undefined where it does not count.

  // By owner, from the first intermediate on.
  std::vector<double> offsets;
  CompressedRows linear;
  std::vector<double> linear_coefficients;

  std::vector<Family> families;
  std::vector<Batch> batches;
  std::vector<Level> levels;
};

}  // namespace slcl
