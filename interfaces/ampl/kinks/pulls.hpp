// Which way a model would have each node of its graph go, as in disciplined convex programming (Grant, Boyd and Ye,
// 2006). A node that is pulled only down may be replaced by anything that is no less.
#pragma once

#include <vector>

#include "../nl_model.hpp"
#include "intervals.hpp"

namespace slcl::ampl {

struct Pull {
  bool down = false;
  bool up = false;
  int function = -1;  ///< A row, or the objective after them, whose slope depends on the node; -1 if there is none.
};

/// By node.
std::vector<Pull> find_pulls(const NlModel& model, const std::vector<Interval>& intervals);

}  // namespace slcl::ampl
