#include "graph_evaluator.hpp"

#include <algorithm>
#include <utility>

namespace slcl::ampl {

GraphEvaluator::GraphEvaluator(Functions functions, bool with_hessian) : nodes_(std::move(functions)) {
  const std::vector<int>& rows = nodes_.functions().rows;
  for (int i = 0; i < std::ssize(rows); ++i) {
    for (const int j : nodes_.variables(rows[i])) jacobian_.add(i, j);
  }
  if (!with_hessian) return;
  list_products();
  place_hessian();
}

void GraphEvaluator::list_products() {
  const Graph& graph = *nodes_.functions().graph;
  std::vector<bool> has_weight(graph.size());  // What only a condition depends on has none.
  for (const int root : nodes_.functions().roots()) has_weight[root] = true;
  for (int node = graph.size() - 1; node >= 0; --node) {
    if (!has_weight[node]) continue;
    const Op op = graph[node].op;
    for (int a = 0; a < graph[node].operand_count; ++a) {
      if (!nodes_.passes_slope(node, a)) continue;
      const int left = graph.operand(node, a);
      has_weight[left] = true;
      for (int b = 0; b <= a && op >= Op::call; ++b) {
        const int entry = a * (a + 1) / 2 + b;
        if (!is_curved(op, entry) || !nodes_.passes_slope(node, b)) continue;
        products_.push_back({node, entry, left, graph.operand(node, b)});
        if (b < a) products_.push_back({node, entry, graph.operand(node, b), left});
      }
    }
  }
}

void GraphEvaluator::place_hessian() {
  const int variables = nodes_.functions().variables;
  shares_of_row_.resize(variables);
  dense_row_.resize(variables);
  for (int product = 0; product < std::ssize(products_); ++product) {
    int place = 0;
    for (const int row : nodes_.variables(products_[product].left)) shares_of_row_[row].push_back({product, place++});
  }
  std::vector<int> columns;
  std::vector<int> latest_row(variables, -1);
  for (int row = 0; row < variables; ++row) {
    columns.clear();
    for (const Share& share : shares_of_row_[row]) {
      for (const int column : nodes_.variables(products_[share.product].right)) {
        if (column > row) break;
        if (std::exchange(latest_row[column], row) != row) columns.push_back(column);
      }
    }
    std::ranges::sort(columns);
    for (const int column : columns) hessian_.add(row, column);
  }
}

Eval GraphEvaluator::objective(ConstVector x, bool /*new_x*/, double& f) {
  nodes_.evaluate(x);
  f = nodes_.values()[nodes_.functions().objective];
  return Eval::ok;
}

Eval GraphEvaluator::rows(ConstVector x, bool /*new_x*/, Vector g) {
  nodes_.evaluate(x);
  std::ranges::transform(nodes_.functions().rows, g.begin(), [this](int row) { return nodes_.values()[row]; });
  return Eval::ok;
}

Eval GraphEvaluator::gradient(ConstVector x, bool /*new_x*/, Vector gradient) {
  nodes_.differentiate(x);
  std::ranges::fill(gradient, 0.0);
  const int objective = nodes_.functions().objective;
  const double* slope = nodes_.slopes(objective).data();
  for (const int j : nodes_.variables(objective)) gradient[j] = *slope++;
  return Eval::ok;
}

Eval GraphEvaluator::jacobian(ConstVector x, bool /*new_x*/, Vector entries) {
  nodes_.differentiate(x);
  auto next = entries.begin();
  for (const int row : nodes_.functions().rows) next = std::ranges::copy(nodes_.slopes(row), next).out;
  return Eval::ok;
}

Eval GraphEvaluator::hessian(ConstVector x, bool /*new_x*/, double objective_factor, ConstVector lambda,
                             Vector entries) {
  nodes_.weigh(x, objective_factor, lambda);
  ConstVector curvatures;
  int curved_node = -1;
  for (OuterProduct& product : products_) {
    product.factor = nodes_.weight(product.node);
    if (product.factor == 0.0) continue;
    if (std::exchange(curved_node, product.node) != product.node) curvatures = nodes_.curvatures(product.node);
    product.factor *= curvatures[product.entry];
  }

  for (int k = 0; k < hessian_.entries();) {
    const int row = hessian_.rows[k];
    for (const auto& [number, place] : shares_of_row_[row]) {
      const OuterProduct& product = products_[number];
      if (product.factor == 0.0) continue;
      const double factor = product.factor * nodes_.slopes(product.left)[place];
      const double* slope = nodes_.slopes(product.right).data();
      for (const int column : nodes_.variables(product.right)) {
        if (column > row) break;
        dense_row_[column] += factor * *slope++;
      }
    }
    for (; k < hessian_.entries() && hessian_.rows[k] == row; ++k) {
      entries[k] = std::exchange(dense_row_[hessian_.columns[k]], 0.0);
    }
  }
  return Eval::ok;
}

}  // namespace slcl::ampl
