// The majors that end their subproblem at its first step that the filter accepts.
#pragma once

#include <variant>

#include "outer/filter.hpp"
#include "outer/major_iterate.hpp"

namespace slcl {

/// Why early exits were broken off, when the run may go on.
enum class StepFailure {
  at_once,      ///< No step was accepted.
  after_steps,  ///< Some were, and then one was not, or they got nowhere.
};

std::variant<StepFailure, Ending> take_early_exits(const Run& run, MajorIterate& major, Filter& filter);

}  // namespace slcl
