// Turning a caller's iterate into one strictly inside the bounds, with multipliers for them.
#pragma once

#include "interior/state.hpp"

namespace slcl::interior {

/// A larger estimate comes from a poor start rather than from the model (Waechter and Biegler, 2006).
inline constexpr double largest_first_multiplier = 1e3;

/// How far inside its bounds a start is put.
double push_for(Start start);

/// Begins afresh. `push` applies to the slacks, and to any variable that is on a bound. The bounds' multipliers are
/// left to be chosen.
void start_primal(const Subproblem& problem, const Iterate& iterate, double push, State& state);

/// Gives all but the far bounds one multiplier, of the size of the evaluated state's gradient.
void guess_bound_multipliers(State& state);

/// The barrier starts without very far bounds. If the step would go half the way to one, this starts it anew with those
/// that are about as near, and returns true.
bool take_in_far_bounds(const Subproblem& problem, ConstVector step, double mu, State& state);

/// Makes the bounds' multipliers central for mu or, where a near bound must bear the gradient, larger.
void centre_bound_multipliers(double mu, bool trust_gradient, State& state);

/// Goes on from the previous call's state, moved to the iterate if that is elsewhere.
void resume(const Subproblem& problem, const Iterate& iterate, double mu, State& state);

/// Appends elastics that meet their rows and are central for mu.
void start_elastics(const Subproblem& problem, Elastics elastics, double mu, State& state);

/// At a new origin the dual weights start from y, which makes the first step an SQP step. Otherwise they stay.
void start_dual_weights(const Subproblem& problem, const Iterate& iterate, Elastics elastics, State& state);

/// Moves a state with bounded elastics toward the central path of a larger mu.
void recentre(const Subproblem& problem, double mu, State& state);

}  // namespace slcl::interior
