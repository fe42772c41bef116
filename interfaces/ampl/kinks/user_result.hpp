#pragma once

#include "lifted_model.hpp"
#include "slcl/options.hpp"

namespace slcl::ampl {

/// The result of a lifted model in the user's variables, with the values of the user's own functions. If those
/// disagree, as at a jump, the status is `stalled`.
Result user_result(NlModel& model, const Lifting& lifting, Result lifted, const Options& options);

/// Throws Error, naming the set, if a point that is offered as a solution breaks an ordered set of type 1.
void check_discrete_sets(NlModel& model, const Result& result, const Options& options);

}  // namespace slcl::ampl
