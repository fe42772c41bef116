// The three ways to size a model. They differ in the variables' sizes, from which those of the functions follow.
#pragma once

#include "problem/size_fit.hpp"
#include "problem/sizes.hpp"

namespace slcl {

Sizes sizes_from_user_factors(const NlpData& data);

/// The same, with a floor that suits the objective at the point.
Sizes sizes_from_user_factors(const NlpData& data, const UserPoint& point, Sizes::Occasion occasion);

/// 1 for all but steep functions, tiny ones, and variables between very close bounds.
Sizes sizes_in_user_units(const NlpData& data, const UserPoint& point, Sizes::Occasion occasion);

/// If the objective is flat at the point, this evaluates it once nearby.
Sizes sizes_from_fit(CheckedNlp& nlp, const UserPoint& point, FittedSizes fit);

}  // namespace slcl
