#include "derivatives/differences.hpp"

#include <algorithm>

namespace slcl {

Differences::Differences(const NlpData& data, const Triplets& pattern, int rows)
    : data_(data),
      row_of_entry_(pattern.rows),
      entries_of_column_(pattern.columns, data.variables),
      colours_(colour_columns(pattern, rows, data.variables)),
      near_values_(rows),
      far_values_(rows),
      probes_(data.variables) {
  std::vector<int> latest_column(rows, -1);
  for (int j = 0; j < data.variables; ++j) {
    for (const int k : entries_of_column_[j]) {
      if (latest_column[pattern.rows[k]] == j) row_of_entry_[k] = -1;
      latest_column[pattern.rows[k]] = j;
    }
  }
}

bool Differences::estimate(const VectorFunction& function, Scheme scheme, ConstVector x, ConstVector values,
                           Vector entries) {
  const Task task{function, x, values, entries};
  std::ranges::fill(entries, 0.0);
  point_.assign(x.begin(), x.end());
  for (int colour = 0; colour < colours_.size(); ++colour) {
    if (estimate_together(task, colours_[colour], scheme, Side::any)) continue;
    for (const int column : colours_[colour]) {
      if (!estimate_at_edge_of_domain(task, column, scheme)) return false;
    }
  }
  return true;
}

bool Differences::estimate_together(const Task& task, std::span<const int> columns, Scheme scheme, Side side) {
  bool moves = false;
  for (const int j : columns) {
    probes_[j] = entries_of_column_[j].empty() ? Probes{task.x[j], task.x[j], task.x[j]}
                                               : place_probes(data_, j, task.x[j], scheme, side);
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
  if (scheme.points == 2 && !evaluate(&Probes::near, near_values_)) return false;

  for (const int j : columns) {
    if (!probes_[j].moves()) continue;
    for (const int k : entries_of_column_[j]) {
      const int i = row_of_entry_[k];
      if (i >= 0) task.entries[k] = probes_[j].slope(task.values[i], near_values_[i], far_values_[i]);
    }
  }
  return true;
}

bool Differences::estimate_at_edge_of_domain(const Task& task, int column, Scheme scheme) {
  if (data_.is_fixed(column) || entries_of_column_[column].empty()) return true;
  for (const double shrinkage : {1.0, 1e-2, 1e-5}) {
    const Scheme shorter{scheme.points, shrinkage * scheme.relative_step};
    for (const Side side : {Side::above, Side::below}) {
      if (estimate_together(task, {&column, 1}, shorter, side)) return true;
    }
  }
  return false;
}

}  // namespace slcl
