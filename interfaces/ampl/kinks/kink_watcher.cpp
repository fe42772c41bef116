#include "kink_watcher.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace slcl::ampl {
namespace {

// A solve that passes over a kink on its way crosses it a few times. Lifting a convex kink is exact and cheap, so it
// need not wait as long as the others.
constexpr int most_convex_crossings = 6;
constexpr int most_other_crossings = 16;

constexpr int idle_before_watching = 2;  // Iterates. A solve that converges is not slowed by looking at every point.
constexpr double on_kink = 1e-6;         // Relative. At the default tolerance, x can be this far from its limit.

std::vector<int> nodes_of(const std::vector<Kink>& kinks) {
  std::vector<int> nodes;
  for (const Kink& kink : kinks) nodes.push_back(kink.node);
  return nodes;
}

}  // namespace

KinkWatcher::KinkWatcher(const NlModel& model, std::vector<Kink> kinks)
    : functions_(model.functions()),
      kinks_(std::move(kinks)),
      values_(*functions_.graph, nodes_of(kinks_)),
      tracks_(kinks_.size()) {}

void KinkWatcher::see_iterate(const Iteration& iteration) {
  const auto& [infeasibility, stationarity, complementarity] = iteration.error;
  const double error = std::max({infeasibility, stationarity, complementarity});
  if (iteration.kind == Iteration::Kind::start || error < 0.5 * error_to_halve_) {
    error_to_halve_ = error;
    if (std::exchange(idle_iterates_, 0) > 0) {
      for (Track& track : tracks_) track.crossings = 0;
    }
  } else {
    ++idle_iterates_;
  }
  if (iteration.kind == Iteration::Kind::start || idle_iterates_ >= idle_before_watching) see(iteration.x);
}

void KinkWatcher::see_trial(ConstVector x) {
  if (idle_iterates_ >= idle_before_watching) see(x);
}

std::vector<int> KinkWatcher::kinks_at(ConstVector x) {
  see(x);
  std::vector<int> places;
  for (int k = 0; k < std::ssize(kinks_); ++k) {
    if (distance_to(kinks_[k]) <= on_kink * tracks_[k].size) places.push_back(k);
  }
  return places;
}

std::vector<int> KinkWatcher::kinks_met(ConstVector x) {
  for (const int k : kinks_at(x)) tracks_[k].was_crossed = true;
  std::vector<int> places;
  for (int k = 0; k < std::ssize(kinks_); ++k) {
    if (tracks_[k].was_crossed) places.push_back(k);
  }
  return places;
}

void KinkWatcher::see(ConstVector x) {
  if (kinks_.empty() || !values_.move_to(x.first(functions_.variables))) return;
  for (std::size_t k = 0; k < kinks_.size(); ++k) {
    const Kink& kink = kinks_[k];
    Track& track = tracks_[k];
    const bool is_first_sight = track.side < 0;
    if (std::isnan(values_[kink.node])) continue;
    if (is_first_sight) track.size = std::max(track.size, distance_to(kink));
    if (!has_crossed(kink, track) || is_first_sight) continue;
    track.was_crossed = true;
    if (++track.crossings >= (kink.is_convex ? most_convex_crossings : most_other_crossings)) sees_zigzag_ = true;
  }
}

// A norm is crossed when its components turn about.
bool KinkWatcher::has_crossed(const Kink& kink, Track& track) const {
  const Graph& graph = *functions_.graph;
  if (kink.components.empty()) {
    const int side = graph[kink.node].op == Op::abs ? static_cast<int>(values_[graph.operand(kink.node)] < 0.0)
                                                    : values_.taken_operand(kink.node);
    return std::exchange(track.side, side) != side;
  }
  track.side = 0;
  track.components.resize(kink.components.size());
  double alignment = 0.0;
  for (std::size_t k = 0; k < kink.components.size(); ++k) {
    const double component = kink.components[k].weight * values_[kink.components[k].node];
    alignment += component * std::exchange(track.components[k], component);
  }
  return alignment < 0.0;
}

double KinkWatcher::distance_to(const Kink& kink) const {
  const Graph& graph = *functions_.graph;
  if (graph[kink.node].op == Op::select) return std::abs(values_[graph.operand(graph.operand(kink.node))]);
  if (graph[kink.node].op != Op::max) return values_[kink.node];
  const int taken = values_.taken_operand(kink.node);
  double distance = infinity;
  for (int place = 0; place < graph[kink.node].operand_count; ++place) {
    if (place != taken) distance = std::min(distance, values_[kink.node] - values_[graph.operand(kink.node, place)]);
  }
  return distance;
}

}  // namespace slcl::ampl
