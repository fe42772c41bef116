#include "moves.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stages.hpp"

namespace slcl::ampl {
namespace {

double distance_of(const Choice::Member& member, ConstVector x) { return std::abs(x[member.variable] - member.anchor); }

/// The slope of the Lagrangian in each variable, and the terms that it is a sum of.
struct ReducedGradient {
  std::vector<double> slopes;
  std::vector<double> terms;
};

ReducedGradient reduced_gradient(const NodeGradients& nodes, double objective_factor, ConstVector lambda) {
  const Functions& functions = nodes.functions();
  ReducedGradient sum{std::vector<double>(functions.variables), std::vector<double>(functions.variables)};
  const auto add = [&](int node, double weight) {
    if (weight == 0.0) return;
    const double* slope = nodes.slopes(node).data();
    for (const int j : nodes.variables(node)) {
      sum.slopes[j] += weight * *slope;
      sum.terms[j] += std::abs(weight * *slope++);
    }
  };
  add(functions.objective, objective_factor);
  for (std::size_t i = 0; i < lambda.size(); ++i) add(functions.rows[i], lambda[i]);
  return sum;
}

/// How far the members that a move would hold are from their anchors, relative.
double distance_of_move(const Choice& choice, int from, int to, ConstVector x) {
  double distance = 0.0;
  for (int member = from; member < from + choice.width; ++member) {
    if (choice.frees(to, member)) continue;
    const Choice::Member& at = choice.members[member];
    distance = std::max(distance, distance_of(at, x) / std::max(1.0, std::abs(at.anchor)));
  }
  return distance;
}

/// A window about the centre of mass keeps the argument of a piecewise-linear function about where it is.
int nearest_branch(const Choice& choice, const Declarations& declared, ConstVector x) {
  double mass = 0.0;
  double moment = 0.0;
  int first = 0;
  int last = choice.branches() - 1;
  for (int member = 0; member < std::ssize(choice.members); ++member) {
    const Choice::Member& at = choice.members[member];
    mass += distance_of(at, x);
    moment += distance_of(at, x) * member;
    if (declared.variables[at.variable].lower > at.anchor || declared.variables[at.variable].upper < at.anchor) {
      first = std::max(first, member - choice.width + 1);
      last = std::min(last, member);
    }
  }
  const double centre = mass > 0.0 && std::isfinite(moment) ? moment / mass : 0.0;
  return std::max(first, std::min(last, static_cast<int>(std::lround(centre - 0.5 * (choice.width - 1)))));
}

}  // namespace

std::vector<int> nearest_branches(const Lifting& lifting, ConstVector x) {
  std::vector<int> branches;
  for (const Choice& choice : lifting.choices) {
    branches.push_back(choice.condition ? static_cast<int>(x[choice.condition->selector] != 0.0)
                                        : nearest_branch(choice, lifting.declared, x));
  }
  return branches;
}

double complementarity_gap(const Lifting& lifting, ConstVector x) {
  double gap = 0.0;
  for (const Choice& choice : lifting.choices) {
    if (!choice.is_complementary_pair()) continue;
    gap = std::max(gap, std::min(distance_of_move(choice, 0, 1, x), distance_of_move(choice, 1, 0, x)));
  }
  return gap;
}

std::vector<Move> promising_moves(LiftedModel& model, ConstVector x, const std::vector<int>& branches,
                                  const Result& result, const SlopeFloor& floor) {
  const Lifting& lifting = model.lifting();
  NodeGradients& nodes = model.nodes();
  const bool is_feasible = has_converged(result.status);
  const double objective_factor = is_feasible ? lifting.declared.sign() : 0.0;
  const double objective_slope = steepest_slope(nodes, result.x);
  nodes.weigh(result.x, objective_factor, result.lambda);
  const auto [slopes, terms] = reduced_gradient(nodes, objective_factor, result.lambda);

  const auto may_descend = [&, &slopes = slopes, &terms = terms](const Choice& choice, const Choice::Member& member) {
    const int j = member.variable;
    const std::optional<double> bend =
        choice.condition ? bend_of_condition(nodes, choice.condition->select, choice.condition->threshold).slope_gain
                         : 0.0;
    if (!bend) return true;
    const double noise = is_feasible ? floor.beside(std::max(terms[j], objective_slope)) : near_anchor * terms[j];
    const double slope = slopes[j] + *bend;
    const Declarations::Variable& bounds = lifting.declared.variables[j];
    return (bounds.upper > member.anchor && !(slope >= -noise)) || (bounds.lower < member.anchor && !(slope <= noise));
  };

  std::vector<Move> moves;
  for (int k = 0; k < std::ssize(lifting.choices); ++k) {
    const Choice& choice = lifting.choices[k];
    Move best{k, -1, near_anchor};
    for (int to = 0; to < choice.branches(); ++to) {
      const double distance = distance_of_move(choice, branches[k], to, x);
      for (int member = to; member < to + choice.width && distance < best.distance; ++member) {
        if (!choice.frees(branches[k], member) && may_descend(choice, choice.members[member])) best = {k, to, distance};
      }
    }
    if (best.branch >= 0) moves.push_back(best);
  }
  std::ranges::stable_sort(moves, {}, &Move::distance);
  return moves;
}

bool turn_cones(LiftedModel& model, Result& result, const SlopeFloor& floor) {
  if (model.lifting().cones.empty()) return false;
  const double objective_slope = steepest_slope(model.nodes(), result.x);
  const std::vector<double> slopes = reduced_gradient(model.nodes(), model.declared().sign(), result.lambda).slopes;
  bool has_turned = false;
  for (const auto& [radius, first_row, size] : model.lifting().cones) {
    if (result.x[radius] > near_anchor) continue;
    const ConstVector pull = ConstVector(result.lambda).subspan(first_row, size);
    const Vector direction = Vector(result.x).subspan(radius + 1, size);
    const double length = std::sqrt(std::inner_product(pull.begin(), pull.end(), pull.begin(), 0.0));
    const double along = std::inner_product(pull.begin(), pull.end(), direction.begin(), 0.0);
    const double least_slope = slopes[radius] + along - length;
    if (least_slope >= -floor.beside(std::max(length, objective_slope))) continue;
    std::ranges::transform(pull, direction.begin(), [length](double entry) { return entry / length; });
    has_turned = true;
  }
  return has_turned;
}

}  // namespace slcl::ampl
