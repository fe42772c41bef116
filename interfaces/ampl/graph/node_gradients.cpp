#include "node_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "../library/imported_functions.hpp"

namespace slcl::ampl {
namespace {

/// An operand that is not taken may be undefined, and must not spoil the rest.
bool takes_one_operand(Op op) { return op == Op::max || op == Op::select; }

}  // namespace

NodeGradients::NodeGradients(Functions functions)
    : functions_(std::move(functions)),
      graph_(*functions_.graph),
      values_(graph_, functions_.roots()),
      partials_(graph_.operand_total()),
      weights_(graph_.size()),
      dense_(functions_.variables) {
  for (const int node : values_.nodes()) {
    start_.resize(node + 1, variables_.size());
    find_variables(node);
  }
  start_.resize(graph_.size() + 1, variables_.size());
  slopes_.assign(variables_.size(), 1.0);  // That of a variable.
  for (const int node : values_.nodes()) {
    if (graph_[node].op == Op::sum) {
      std::ranges::transform(graph_.operands(node), partials_.begin() + graph_[node].first_operand,
                             &Graph::Operand::weight);
      if (graph_[node].is_affine) accumulate(node);
    }
    if (!graph_[node].is_affine && !variables(node).empty()) varying_.push_back(node);
  }
}

bool NodeGradients::passes_slope(int node, int place) const {
  const Op op = graph_[node].op;
  return !is_step(op) && (op != Op::select || place > 0) && !variables(graph_.operand(node, place)).empty();
}

void NodeGradients::find_variables(int node) {
  if (graph_[node].op == Op::variable) return variables_.push_back(graph_[node].index);
  std::vector<int> own;
  for (int place = 0; place < graph_[node].operand_count; ++place) {
    if (!passes_slope(node, place)) continue;
    for (const int j : variables(graph_.operand(node, place))) {
      if (std::exchange(dense_[j], 1.0) == 0.0) own.push_back(j);
    }
  }
  for (const int j : own) dense_[j] = 0.0;
  std::ranges::sort(own);
  variables_.insert(variables_.end(), own.begin(), own.end());
}

void NodeGradients::evaluate(ConstVector x) {
  if (values_.move_to(x)) is_differentiated_ = false;
}

void NodeGradients::differentiate(ConstVector x) {
  evaluate(x);
  if (std::exchange(is_differentiated_, true)) return;
  for (const int node : varying_) {
    if (graph_[node].op != Op::sum) find_partials(node);
    accumulate(node);
  }
}

void NodeGradients::weigh(ConstVector x, double objective_factor, ConstVector lambda) {
  differentiate(x);
  std::ranges::fill(weights_, 0.0);
  weights_[functions_.objective] = objective_factor;
  for (std::size_t i = 0; i < lambda.size(); ++i) weights_[functions_.rows[i]] += lambda[i];
  for (auto node = varying_.rbegin(); node != varying_.rend(); ++node) {
    const double weight = weights_[*node];
    if (weight == 0.0) continue;
    const double* partial = partials_.data() + graph_[*node].first_operand;
    for (const Graph::Operand& operand : graph_.operands(*node)) weights_[operand.node] += weight * *partial++;
  }
}

LocalDerivatives NodeGradients::local_derivatives(int node) const {
  const Graph::Node& at = graph_[node];
  const double b = at.operand_count > 1 ? values_[graph_.operand(node, 1)] : at.value;
  return derivatives_of(at.op, values_[graph_.operand(node)], b, values_[node]);
}

void NodeGradients::find_partials(int node) {
  const Graph::Node& at = graph_[node];
  const Vector partials = std::span(partials_).subspan(at.first_operand, at.operand_count);
  if (std::isnan(values_[node])) {
    std::ranges::fill(partials, values_[node]);
  } else if (takes_one_operand(at.op)) {
    std::ranges::fill(partials, 0.0);
    partials[values_.taken_operand(node)] = 1.0;
  } else if (at.op == Op::call) {
    graph_.imported()->call(at.index, values_.arguments(node), partials);
  } else {
    std::copy_n(local_derivatives(node).slopes.begin(), partials.size(), partials.begin());
  }
}

void NodeGradients::accumulate(int node) {
  const Graph::Node& at = graph_[node];
  const double* partials = partials_.data() + at.first_operand;
  double* own = slopes_.data() + start_[node];
  if (at.operand_count == 1) {
    for (const double slope : slopes(graph_.operand(node))) *own++ = partials[0] * slope;
    return;
  }
  for (int place = at.op == Op::select ? 1 : 0; place < at.operand_count; ++place) {
    const double partial = partials[place];
    if (partial == 0.0 && takes_one_operand(at.op)) continue;
    const int operand = graph_.operand(node, place);
    for (std::size_t k = start_[operand]; k < start_[operand + 1]; ++k) dense_[variables_[k]] += partial * slopes_[k];
  }
  for (const int j : variables(node)) *own++ = std::exchange(dense_[j], 0.0);
}

ConstVector NodeGradients::curvatures(int node) {
  const Graph::Node& at = graph_[node];
  const std::size_t count = at.operand_count;
  const std::size_t triangle = count * (count + 1) / 2;
  curvatures_.resize(triangle + count);
  const Vector own = std::span(curvatures_).first(triangle);
  if (at.op == Op::call) {
    graph_.imported()->call(at.index, values_.arguments(node), std::span(curvatures_).last(count), own);
  } else {
    std::copy_n(local_derivatives(node).curvatures.begin(), triangle, own.begin());
  }
  return own;
}

}  // namespace slcl::ampl
