// Solves with the multifrontal factors. A branch writes only at its own pivots and to its own outflow, which the trunk
// adds up in a fixed order.
#include <utility>

#include "linalg/kernels.hpp"
#include "linalg/multifrontal.hpp"
#include "linalg/vectors.hpp"

namespace slcl {

void Multifrontal::solve(Vector x) {
  if (!is_complete_) return;
  Crew crew(length(workspaces_), nullptr);
  for (Workspace& workspace : workspaces_) {
    workspace.by_place.resize(x.size());
    workspace.by_row.resize(x.size());
  }
  crew.share_always(trunk(), [&](int number, int member) { solve_forward(number, x, workspaces_[member]); });
  for (const Branch& branch : branches_) {
    for (int k = 0; k < length(branch.border); ++k) x[plan_.tree.order[branch.border[k]]] += branch.outflow[k];
  }
  solve_forward(trunk(), x, workspaces_.front());
  solve_backward(trunk(), x, workspaces_.front());
  crew.share_always(trunk(), [&](int number, int member) { solve_backward(number, x, workspaces_[member]); });
}

void Multifrontal::solve_forward(int number, ConstVector x, Workspace& workspace) {
  Branch& branch = branches_[number];
  double* values = workspace.by_place.data();
  double* dense = workspace.by_row.data();
  for (const int place : branch.sequence) values[place] = x[plan_.tree.order[place]];
  for (const int place : branch.border) values[place] = 0.0;
  branch.half_solved.resize(branch.sequence.size());
  double* solved = branch.half_solved.data();
  for (const auto& [first_index, first_entry, size, count] : branch.pieces) {
    const int* indices = &branch.indices[first_index];
    for (int k = 0; k < size; ++k) dense[k] = values[indices[k]];
    substitute_forward({branch.factor.at(first_entry), size}, size, count, dense);
    for (int k = 0; k < count; ++k) *solved++ = dense[k];
    for (int k = count; k < size; ++k) values[indices[k]] = dense[k];
  }
  branch.pivots.apply(branch.half_solved);
  branch.outflow.resize(branch.border.size());
  for (int k = 0; k < length(branch.border); ++k) branch.outflow[k] = std::exchange(values[branch.border[k]], 0.0);
}

void Multifrontal::solve_backward(int number, Vector x, Workspace& workspace) const {
  const Branch& branch = branches_[number];
  double* values = workspace.by_place.data();
  double* dense = workspace.by_row.data();
  for (const int place : branch.border) values[place] = x[plan_.tree.order[place]];
  const double* solved = branch.half_solved.data() + branch.half_solved.size();
  for (auto piece = branch.pieces.rbegin(); piece != branch.pieces.rend(); ++piece) {
    const auto& [first_index, first_entry, size, count] = *piece;
    const int* indices = &branch.indices[first_index];
    solved -= count;
    for (int k = 0; k < count; ++k) dense[k] = solved[k];
    for (int k = count; k < size; ++k) dense[k] = values[indices[k]];
    substitute_backward({branch.factor.at(first_entry), size}, size, count, dense);
    for (int k = 0; k < count; ++k) values[indices[k]] = dense[k];
  }
  for (const int place : branch.sequence) x[plan_.tree.order[place]] = values[place];
}

}  // namespace slcl
