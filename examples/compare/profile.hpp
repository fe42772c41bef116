// The ratios behind a performance profile (Dolan and More).
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "comparison.hpp"

namespace examples {

enum class Cost { time, evaluations };

/// For each problem that the method solved, its cost over the least of any method that did; ascending.
inline std::vector<double> ratios_to_best(const std::vector<Trial>& trials, std::size_t method, Cost kind) {
  const auto cost = [kind](const Run& run) {
    if (!run.is_solved) return slcl::infinity;
    return kind == Cost::time ? std::max(1e-7, run.result.times.total)
                              : std::max(1.0, static_cast<double>(evaluations(run.result.counts)));
  };
  std::vector<double> ratios;
  for (const Trial& trial : trials) {
    if (trial.runs[method].is_solved)
      ratios.push_back(cost(trial.runs[method]) / cost(*std::ranges::min_element(trial.runs, {}, cost)));
  }
  std::ranges::sort(ratios);
  return ratios;
}

inline double geometric_mean(const std::vector<double>& values) {
  double sum = 0.0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

}  // namespace examples
