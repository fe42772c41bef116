// The sparse gradients of a tape's nodes, by reverse sweeps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <queue>
#include <span>
#include <utility>

#include "slcl/detail/tape.hpp"

namespace slcl::detail {

/// Only the gradients that are asked for are formed, so the partial sums of a long sum cost nothing. A sweep visits
/// only what its node depends on, and stops at gradients that are known.
class TapeGradients {
 public:
  struct Entry {
    int input;
    double slope;
  };
  using Gradient = std::span<const Entry>;  ///< In ascending inputs. An entry stays even if its slope is 0.

  void reset(const Tape& tape) {
    tape_ = &tape;
    entries_.clear();
    nodes_.assign(tape.nodes.size(), {});
  }

  /// Valid until the next call.
  Gradient of(int node) {
    if (node == no_node) return {};
    if (!nodes_[node].is_known) sweep(node);
    return known(node);
  }

  /// The gradients of a curvature's two operands, likewise.
  std::pair<Gradient, Gradient> of(const Tape::Curvature& curvature) {
    of(curvature.a);
    const Gradient of_b = of(curvature.b);
    return {known(curvature.a), of_b};
  }

  [[nodiscard]] Gradient known(int node) const {
    return Gradient(entries_).subspan(nodes_[node].first, nodes_[node].size);
  }

 private:
  struct State {
    std::size_t first = 0;
    int size = 0;
    bool is_known = false;
    bool is_reached = false;
    double adjoint = 0.0;
  };

  void sweep(int root) {
    reach(root, 1.0);
    while (!pending_.empty()) {
      const int node = pending_.top();
      pending_.pop();
      const double adjoint = take(node);
      if (nodes_[node].is_known) {
        for (const auto& [input, slope] : known(node)) reach(input, adjoint * slope);
      } else {
        reach(tape_->nodes[node].a, adjoint * tape_->nodes[node].da);
        reach(tape_->nodes[node].b, adjoint * tape_->nodes[node].db);
      }
    }
    std::ranges::sort(inputs_);
    const std::size_t first = entries_.size();
    for (const int input : inputs_) entries_.push_back({input, take(input)});
    nodes_[root] = {.first = first, .size = static_cast<int>(inputs_.size()), .is_known = true};
    inputs_.clear();
  }

  void reach(int node, double adjoint) {
    if (node == no_node) return;
    nodes_[node].adjoint += adjoint;
    if (std::exchange(nodes_[node].is_reached, true)) return;
    node < tape_->inputs ? inputs_.push_back(node) : pending_.push(node);
  }

  double take(int node) {
    nodes_[node].is_reached = false;
    return std::exchange(nodes_[node].adjoint, 0.0);
  }

  const Tape* tape_ = nullptr;
  RoomyVector<State> nodes_;
  RoomyVector<Entry> entries_;
  std::priority_queue<int, RoomyVector<int>>
      pending_;  ///< The latest node comes first, when all that use it have been swept.
  RoomyVector<int> inputs_;
};

}  // namespace slcl::detail
