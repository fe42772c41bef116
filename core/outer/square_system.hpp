// With as many equalities as variables, the linearized rows alone fix a subproblem's solution, and a major is a step
// of Newton's method for the equations. That needs no Hessian, no barrier and a matrix of half the order.
#pragma once

#include "outer/major_iterate.hpp"

namespace slcl {

/// Whether the model is nonlinear and has as many equalities as variables. If the objective is flat at the start,
/// as many rows will do.
bool is_square(const Model& model, const Point& start);

/// Takes damped Newton steps until the run must end, or else for as long as they converge. It leaves the major iterate
/// at the point from which another method had best go on.
void solve_square_system(const Run& run, MajorIterate& major);

}  // namespace slcl
