#include "derivatives/differences.hpp"

#include <algorithm>
#include <array>

namespace slcl {

Differences::Differences(const NlpData& data, const Triplets& pattern, int rows)
    : data_(data),
      row_of_entry_(pattern.rows),
      entries_of_column_(group_by(pattern.columns, data.variables)),
      colours_(colour_columns(pattern, rows, data.variables)),
      near_values_(rows),
      far_values_(rows),
      curvatures_(pattern.rows.size()),
      probes_(data.variables) {
  std::vector<int> latest_column(rows, -1);
  for (int j = 0; j < data.variables; ++j) {
    for (const int k : entries_of_column_[j]) {
      if (latest_column[pattern.rows[k]] == j) row_of_entry_[k] = -1;
      latest_column[pattern.rows[k]] = j;
    }
  }
}

bool Differences::estimate(const Task& task, int points, ConstVector steps) {
  point_.assign(task.x.begin(), task.x.end());
  steps_.assign(steps.begin(), steps.end());
  for (int colour = 0; colour < colours_.rows(); ++colour) {
    moved_.clear();
    for (const int j : colours_[colour]) {
      if (steps[j] == 0.0 || entries_of_column_[j].empty()) continue;
      for (const int k : entries_of_column_[j]) task.entries[k] = curvatures_[k] = 0.0;
      moved_.push_back(j);
    }
    if (estimate_together(task, moved_, points, Side::any)) continue;
    for (const int column : moved_) {
      if (!estimate_at_edge_of_domain(task, column, points)) return false;
    }
  }
  return true;
}

bool Differences::estimate_together(const Task& task, std::span<const int> columns, int points, Side side) {
  bool moves = false;
  for (const int j : columns) {
    probes_[j] = place_probes(data_, j, task.x[j], points, steps_[j], side);
    moves = moves || probes_[j].moves();
  }
  if (!moves) return side == Side::any;

  const auto evaluate = [&](double Probes::*probe, Vector values) {
    for (const int j : columns) point_[j] = probes_[j].*probe;
    const bool is_defined = task.function(point_, values);
    for (const int j : columns) point_[j] = task.x[j];
    return is_defined;
  };
  if (!evaluate(&Probes::far, far_values_)) return false;
  if (points == 2 && !evaluate(&Probes::near, near_values_)) return false;

  for (const int j : columns) {
    if (!probes_[j].moves()) continue;
    for_entries_of(j, [&](int k, int i) {
      task.entries[k] = probes_[j].slope(task.values[i], near_values_[i], far_values_[i]);
      curvatures_[k] = probes_[j].curvature(task.values[i], near_values_[i], far_values_[i]);
    });
  }
  return true;
}

bool Differences::estimate_at_edge_of_domain(const Task& task, int column, int points) {
  if (data_.is_fixed(column)) return true;
  const double step = steps_[column];
  constexpr std::array shrinkages{1.0, 1e-2, 1e-5};  // After the last, rounding would leave no digit of the slope.
  for (const double shrinkage : shrinkages) {
    steps_[column] = shrinkage * step;
    for (const Side side : {Side::above, Side::below}) {
      if (estimate_together(task, {&column, 1}, points, side)) return true;
    }
  }
  return false;
}

}  // namespace slcl
