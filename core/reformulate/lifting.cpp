#include "reformulate/lifting.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vectors.hpp"
#include "reformulate/lifting_builder.hpp"

namespace slcl {

int observe_select(const Graph& graph, int select, int threshold, std::vector<int>& observed) {
  const int first = length(observed);
  observed.insert(observed.end(), {select, graph.operand(select, 1), graph.operand(select, 2), threshold});
  return first;
}

Lifting::Lifting(CheckedNlp& outer, const Formulation& formulation, std::span<const Kink> kinks, ConstVector x)
    : outer_(outer), has_objective_(formulation.graph[formulation.objective].degree != Degree::constant) {
  Builder(*this, formulation).lift(kinks);
  Formulation& inner = this->formulation();
  x_bounds_ = {inner.x_lower, inner.x_upper};
  row_bounds_ = {inner.g_lower, inner.g_upper};
  lambda_.resize(rows());
  carry_in_point(x, inner.x_start);
}

bool Lifting::take_branches(const std::vector<int>& branches, double penalty) {
  std::vector<double>& lower = formulation().x_lower = x_bounds_.lower;
  std::vector<double>& upper = formulation().x_upper = x_bounds_.upper;
  set_parameter(penalty_, penalty);
  for (int k = 0; k < length(branches); ++k) {
    const Choice& choice = choices_[k];
    if (branches[k] == undecided) continue;
    if (choice.condition) set_parameter(choice.condition->selector, branches[k]);
    for (int member = 0; member < length(choice.members); ++member) {
      const auto [j, anchor] = choice.members[member];
      if (choice.frees(branches[k], member)) continue;
      if (anchor < lower[j] || anchor > upper[j]) return false;
      lower[j] = upper[j] = anchor;
    }
  }
  return true;
}

void Lifting::start_from(ConstVector x, ConstVector lambda) {
  std::ranges::copy(x, formulation().x_start.begin());
  std::ranges::transform(lambda, lambda_.begin(), [](double entry) { return std::isfinite(entry) ? entry : 0.0; });
}

void Lifting::carry_in_point(ConstVector outer, Vector inner) {
  const Formulation& own = formulation();
  Functions fits{&own.graph, length(outer), length(own.parameters), fits_};
  for (const Choice& choice : choices_) {
    if (choice.condition) fits.roots.push_back(choice.condition->test);
  }
  fits.roots.push_back(0);  // In the objective's place.
  Evaluator evaluator(fits, value_pass);
  evaluator.set_parameters(own.parameters);
  evaluator.evaluate(outer);

  std::ranges::copy(outer, inner.begin());
  auto value = evaluator.rows().begin();
  for (int j = length(outer); j < variables(); ++j, ++value) inner[j] = std::isfinite(*value) ? *value : 0.0;
  for (Choice& choice : choices_) {
    if (choice.condition) choice.condition->first_branch = *value++ == 1.0 ? 1 : 0;
  }
}

void Lifting::carry_in_multipliers(ConstVector outer, Vector inner) {
  std::fill(std::ranges::copy(outer, inner.begin()).out, inner.end(), 0.0);
}

void Lifting::restore_point(ConstVector inner, Vector outer) {
  std::copy_n(inner.begin(), outer.size(), outer.begin());
}
void Lifting::restore_multipliers(ConstVector inner, Vector outer) { restore_point(inner, outer); }

void Lifting::get_starting_multipliers(Vector /*z_lower*/, Vector /*z_upper*/, Vector lambda) {
  std::ranges::copy(lambda_, lambda.begin());
}

// An extra row is as large as its largest term in variables of known size, and its new variables match it.
bool Lifting::get_scaling_parameters(double& objective, Vector x, Vector g) {
  const NlpData& data = outer_.data();
  if (!data.has_scaling) return false;
  objective = data.objective_scale;
  std::ranges::copy(data.x_scale, x.begin());
  std::ranges::copy(data.g_scale, g.begin());
  Evaluator& evaluator = formulation().prepare(slope_pass);
  evaluator.differentiate(formulation().x_start);
  std::vector<bool> is_sized(data.variables, true);
  is_sized.resize(variables());
  for (int i = data.constraints; i < rows(); ++i) {
    const auto [columns, slopes] = evaluator.jacobian_row(i);
    double size = 0.0;
    for (int k = 0; k < length(columns); ++k) {
      if (is_sized[columns[k]]) size = std::max(size, std::abs(slopes[k]) / x[columns[k]]);
    }
    if (!std::isnormal(size)) continue;
    g[i] = 1.0 / size;
    for (int k = 0; k < length(columns); ++k) {
      if (is_sized[columns[k]] || std::abs(slopes[k]) != 1.0) continue;
      x[columns[k]] = g[i];
      is_sized[columns[k]] = true;
    }
  }
  return true;
}

bool Lifting::intermediate_callback(const Iteration& iteration) {
  Iteration restored = iteration;
  for (auto* values : {&restored.x, &restored.z_lower, &restored.z_upper}) {
    *values = values->first(outer_.data().variables);
  }
  for (auto* values : {&restored.g, &restored.lambda}) *values = values->first(outer_.data().constraints);
  return outer_.unchecked().intermediate_callback(restored);
}

std::string Lifting::get_variable_name(int index) {
  return index < outer_.data().variables ? outer_.variable_name(index) : "a kink";
}

std::string Lifting::get_constraint_name(int index) {
  const int outer_rows = outer_.data().constraints;
  const int function = index < outer_rows ? index : function_of_row_[index - outer_rows];
  return function < outer_rows ? outer_.constraint_name(function) : "of a kink in the objective";
}

}  // namespace slcl
