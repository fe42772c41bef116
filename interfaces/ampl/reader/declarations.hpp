#pragma once

#include <algorithm>
#include <vector>

#include "slcl/nlp.hpp"

namespace slcl::ampl {

/// All that a model declares beside its functions. The signs are those of Result.
struct Declarations {
  struct Variable {
    double lower = -infinity;
    double upper = infinity;
    double start = 0.0;
    double z_lower = 0.0;
    double z_upper = 0.0;
    double scale = 1.0;
  };

  struct Row {
    double lower = -infinity;
    double upper = infinity;
    double lambda = 0.0;
    double scale = 1.0;
    int complement = -1;  ///< The variable that it is complementary to, if any.
  };

  /// The factor that makes the objective one to minimize.
  [[nodiscard]] double sign() const { return sense == Sense::maximize ? -1.0 : 1.0; }

  /// To a modeller, who computes bounds from data, crossed ones are a proof of infeasibility.
  [[nodiscard]] bool has_crossed_bounds() const {
    const auto is_crossed = [](const auto& item) { return item.lower > item.upper; };
    return std::ranges::any_of(variables, is_crossed) || std::ranges::any_of(rows, is_crossed);
  }

  Sense sense = Sense::minimize;
  std::vector<Variable> variables;
  std::vector<Row> rows;
  bool has_scaling = false;
  double objective_scale = 1.0;
};

}  // namespace slcl::ampl
