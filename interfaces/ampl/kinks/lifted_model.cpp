#include "lifted_model.hpp"

#include <algorithm>
#include <cmath>

namespace slcl::ampl {

LiftedModel::LiftedModel(NlModel& model, Lifting lifting) : model_(model), lifting_(std::move(lifting)) {
  has_hessian_ = model.has_hessian();
  const auto evaluator = std::make_shared<GraphEvaluator>(lifting_.functions, has_hessian_);
  nodes_ = &evaluator->nodes();
  evaluator_ = evaluator;
  if (lifting_.declared.has_scaling) extend_scaling();
  declared_ = lifting_.declared;
}

// An extra row is as large as its largest term in variables of known size, and its new variables match it.
void LiftedModel::extend_scaling() {
  Declarations& declared = lifting_.declared;
  const std::vector<double> x = declared.start();
  nodes_->differentiate(x);
  std::vector<bool> is_sized(x.size());
  std::fill_n(is_sized.begin(), model_.declared().variable_count(), true);
  for (int i = model_.declared().row_count(); i < declared.row_count(); ++i) {
    const std::span<const int> variables = nodes_->variables(lifting_.functions.rows[i]);
    const ConstVector slopes = nodes_->slopes(lifting_.functions.rows[i]);
    double size = 0.0;
    for (std::size_t k = 0; k < variables.size(); ++k) {
      if (is_sized[variables[k]]) size = std::max(size, std::abs(slopes[k]) / declared.variables[variables[k]].scale);
    }
    if (!std::isnormal(size)) continue;
    declared.rows[i].scale = 1.0 / size;
    for (std::size_t k = 0; k < variables.size(); ++k) {
      if (is_sized[variables[k]] || std::abs(slopes[k]) != 1.0) continue;
      declared.variables[variables[k]].scale = 1.0 / size;
      is_sized[variables[k]] = true;
    }
  }
}

void LiftedModel::take_branches(const std::vector<int>& branches, double penalty) {
  for (int j = 0; j < declared_.variable_count(); ++j) {
    declared_.variables[j].lower = lifting_.declared.variables[j].lower;
    declared_.variables[j].upper = lifting_.declared.variables[j].upper;
  }
  const auto fix = [this](int variable, double value) {
    declared_.variables[variable].lower = std::max(declared_.variables[variable].lower, value);
    declared_.variables[variable].upper = std::min(declared_.variables[variable].upper, value);
  };
  if (lifting_.penalty >= 0) fix(lifting_.penalty, penalty);
  for (std::size_t k = 0; k < branches.size(); ++k) {
    const Choice& choice = lifting_.choices[k];
    if (branches[k] == undecided) continue;
    if (choice.condition) fix(choice.condition->selector, branches[k]);
    for (int member = 0; member < std::ssize(choice.members); ++member) {
      if (!choice.frees(branches[k], member)) fix(choice.members[member].variable, choice.members[member].anchor);
    }
  }
}

void LiftedModel::start_from(const Result& result) {
  for (int j = 0; j < declared_.variable_count(); ++j) {
    declared_.variables[j].start = result.x[j];
    declared_.variables[j].z_lower = result.z_lower[j];
    declared_.variables[j].z_upper = result.z_upper[j];
  }
  for (int i = 0; i < declared_.row_count(); ++i) {
    declared_.rows[i].lambda = std::isfinite(result.lambda[i]) ? result.lambda[i] : 0.0;
  }
}

std::string LiftedModel::get_variable_name(int index) {
  return index < model_.declared().variable_count() ? model_.get_variable_name(index) : "a kink";
}

std::string LiftedModel::get_constraint_name(int index) {
  const int function = lifting_.function_of_row[index];
  return function < model_.declared().row_count() ? model_.get_constraint_name(function) : "of a kink in the objective";
}

}  // namespace slcl::ampl
