// Which way a model would have each node of its graph go, as in disciplined convex programming (Grant, Boyd and Ye,
// 2006). A node that is pulled only down may be replaced by anything that is no less.
#pragma once

#include <vector>

#include "expression/operators.hpp"
#include "formula/formulation.hpp"
#include "nlp/nlp_data.hpp"

namespace slcl {

/// By node, what holds its values within the variables' bounds. Beyond sums they give no more than the sign. That of a
/// kink is open above, as what stands for it in a lifted model may be larger.
std::vector<Interval> find_intervals(const Formulation& formulation, const NlpData& data);

struct Pull {
  bool down = false;
  bool up = false;
  int function = -1;  ///< A row, or the objective after them, whose slope depends on the node; -1 if there is none.
};

/// By node.
std::vector<Pull> find_pulls(const Formulation& formulation, const NlpData& data,
                             const std::vector<Interval>& intervals);

}  // namespace slcl
