// A model restated with extra variables and smooth rows in place of its kinks, complementarity and ordered sets.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kinks.hpp"

namespace slcl::ampl {

/// Only `width` of the members, next to each other, may leave their anchors. On branch k they begin with member k.
struct Choice {
  struct Member {
    int variable;
    double anchor = 0.0;
  };

  /// A select that takes the branch's number from a fixed variable. Its threshold is the first member less the second.
  struct Condition {
    int selector;
    int select;
    int threshold;
  };

  std::vector<Member> members;
  int width = 1;
  std::optional<Condition> condition{};

  [[nodiscard]] bool is_complementary_pair() const { return width == 1 && !condition; }
  [[nodiscard]] int branches() const { return static_cast<int>(members.size()) - width + 1; }
  [[nodiscard]] bool frees(int branch, int member) const { return member >= branch && member < branch + width; }
};

/// A norm in polar form: component k = radius * direction k, with a direction of length 1, or at most 1. Unlike the
/// square of the norm, these rows have independent gradients at the apex.
struct Cone {
  int radius;  ///< The variables of the direction follow it.
  int first_row;
  int size;
};

/// The model's own variables and rows come first.
struct Lifting {
  Functions functions;
  Declarations declared;
  std::vector<Choice> choices;
  std::vector<Cone> cones;

  /// A fixed variable, or -1 if no pair is complementary. The objective has it times the sum of the pairs' products.
  int penalty = -1;

  std::vector<int> function_of_row;  ///< The model's row, or its objective after them, that each row serves.
};

/// The kinks are in the order of their nodes. The start is `x`, with the extra variables at the values that fit it.
Lifting lift(const NlModel& model, std::span<const Kink> kinks, ConstVector x);

}  // namespace slcl::ampl
