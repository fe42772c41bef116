#include "linalg/multifrontal.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

void ensure_size(std::vector<double>& buffer, std::size_t size) {
  if (buffer.size() < size) buffer.resize(size);
}

}  // namespace

Multifrontal::Multifrontal(const CompressedRows& lower_triangle, int threads)
    : tree_(lower_triangle),
      columns_(lower_triangle, tree_.order, PermutedTriangle::Part::upper),
      eliminator_(threads),
      local_(lower_triangle.rows()),
      work_(lower_triangle.rows()),
      ordered_(lower_triangle.rows()) {
  pivots_.resize(lower_triangle.rows());
  find_structure();
}

void Multifrontal::find_structure() {
  std::vector<int> waiting;  // Nodes whose parent is still to come.
  std::ranges::fill(local_, -1);
  std::size_t factor_size = 0;
  for (int node = 0; node < tree_.nodes(); ++node) {
    const int end = tree_.first[node + 1];
    const auto add = [&](int place) {
      if (place >= end && std::exchange(local_[place], node) != node) structure_.column.push_back(place);
    };
    for (int p = columns_.pattern.start[tree_.first[node]]; p < columns_.pattern.start[end]; ++p) {
      add(columns_.pattern.column[p]);
    }
    for (int count = 0; count < tree_.children[node]; ++count, waiting.pop_back()) {
      for (int p = structure_.start[waiting.back()]; p < structure_.start[waiting.back() + 1]; ++p) {
        add(structure_.column[p]);
      }
    }
    std::sort(structure_.column.begin() + structure_.start.back(), structure_.column.end());
    const std::size_t later = structure_.entries() - structure_.start.back();
    const std::size_t own = end - tree_.first[node];
    if (later > 0) waiting.push_back(node);
    structure_.end_row();
    factor_size += own * (own + later);
  }
  factor_.reserve(factor_size + factor_size / 2);
  indices_.reserve(2 * (structure_.column.size() + local_.size()));
  factors_.reserve(tree_.nodes());
}

Inertia Multifrontal::factorize(ConstVector entries, const PivotRules& rules) {
  pivots_.inertia = {};
  factors_.clear();
  complements_.clear();
  indices_.clear();
  sequence_.clear();
  factor_used_ = stack_used_ = 0;
  room_.resize(tree_.nodes());
  for (int node = 0; node < tree_.nodes(); ++node) room_[node] = 4 * rules.spare_delays + planned_size(node);
  for (int node = 0; node < tree_.nodes(); ++node) {
    const Front front = gather_indices(node);
    assemble(node, front, entries);
    // Delays fill the fronts above, so neither one front nor all the children of one may make many.
    const int parent = tree_.parent[node];
    const int outside = length(front.indices) - front.candidates;
    PivotRules own = rules;
    own.spare_delays = parent < 0 ? 0 : std::min(rules.spare_delays + outside / 8, room_[parent]);
    const int eliminated = eliminator_.eliminate(front, own, pivots_, length(sequence_));
    store(front, eliminated);
    if (parent >= 0) {
      room_[parent] -= front.candidates - eliminated;
      // Delays past the room are of zero pivots, and so many of those have too few partners.
      if (room_[parent] < -planned_size(parent)) ++pivots_.inertia.zero;
    }
    if (pivots_.inertia.negative > rules.most_negative || pivots_.inertia.zero > 0) break;
  }
  return pivots_.inertia;
}

int Multifrontal::planned_size(int node) const {
  return tree_.first[node + 1] - tree_.first[node] + structure_.start[node + 1] - structure_.start[node];
}

// A front holds the pivots that its children delayed, then its own, then the later places.
Front Multifrontal::gather_indices(int node) {
  const std::size_t start = indices_.size();
  for (const Piece& child : std::span(complements_).last(tree_.children[node])) {
    for (int k = 0; k < child.count; ++k) indices_.push_back(indices_[child.first_index + k]);
  }
  for (int place = tree_.first[node]; place < tree_.first[node + 1]; ++place) indices_.push_back(place);
  const int candidates = static_cast<int>(indices_.size() - start);
  for (int p = structure_.start[node]; p < structure_.start[node + 1]; ++p) indices_.push_back(structure_.column[p]);

  const std::span<int> indices = std::span(indices_).subspan(start);
  for (int k = 0; k < length(indices); ++k) local_[indices[k]] = k;
  ensure_size(front_, indices.size() * indices.size());
  return {{front_.data(), length(indices)}, indices, candidates};
}

void Multifrontal::assemble(int node, const Front& front, ConstVector entries) {
  const Block a = front.matrix;
  const int size = length(front.indices);
  if (size <= 24) {
    std::fill_n(a.data, size * size, 0.0);
  } else {
    for (int j = 0; j < size; ++j) std::fill(a.column(j) + std::max(0, j - 3), a.column(j) + size, 0.0);
  }
  for (int place = tree_.first[node]; place < tree_.first[node + 1]; ++place) {
    double* column = a.column(local_[place]);
    for (int p = columns_.pattern.start[place]; p < columns_.pattern.start[place + 1]; ++p) {
      column[local_[columns_.pattern.column[p]]] = entries[columns_.source[p]];
    }
  }
  // A child's indices keep their order here, so its lower triangle lands in this one.
  for (int count = 0; count < tree_.children[node]; ++count, complements_.pop_back()) {
    const Piece& child = complements_.back();
    child_rows_.resize(child.size);
    for (int k = 0; k < child.size; ++k) child_rows_[k] = local_[indices_[child.first_index + k]];
    const double* entry = &stack_[child.first_entry];
    for (int j = 0; j < child.size; ++j) {
      double* column = a.column(child_rows_[j]);
      for (int i = j; i < child.size; ++i) column[child_rows_[i]] += *entry++;
    }
    stack_used_ = child.first_entry;
  }
}

void Multifrontal::store(const Front& front, int eliminated) {
  const int size = length(front.indices);
  const std::size_t first_index = indices_.size() - size;
  if (eliminated > 0) {
    factors_.push_back({first_index, factor_used_, size, eliminated});
    const std::size_t entries = static_cast<std::size_t>(size) * eliminated;
    ensure_size(factor_, factor_used_ + entries);
    std::copy_n(front.matrix.data, entries, &factor_[factor_used_]);
    factor_used_ += entries;
    sequence_.insert(sequence_.end(), front.indices.begin(), front.indices.begin() + eliminated);
  }
  const int rest = size - eliminated;
  if (rest == 0) return;
  complements_.push_back({first_index + eliminated, stack_used_, rest, front.candidates - eliminated});
  ensure_size(stack_, stack_used_ + static_cast<std::size_t>(rest) * (rest + 1) / 2);
  for (int j = eliminated; j < size; ++j) {
    const double* column = front.matrix.column(j);
    for (int i = j; i < size; ++i) stack_[stack_used_ + i - j] = column[i];
    stack_used_ += size - j;
  }
}

void Multifrontal::solve(Vector x) {
  const int size = length(x);
  double* dense = ordered_.data();
  for (int place = 0; place < size; ++place) work_[place] = x[tree_.order[place]];
  for (const Piece& piece : factors_) {
    const int* indices = &indices_[piece.first_index];
    for (int k = 0; k < piece.size; ++k) dense[k] = work_[indices[k]];
    substitute_forward({&factor_[piece.first_entry], piece.size}, piece.size, piece.count, dense);
    for (int k = 0; k < piece.size; ++k) work_[indices[k]] = dense[k];
  }
  for (int k = 0; k < size; ++k) ordered_[k] = work_[sequence_[k]];
  pivots_.apply(ordered_);
  for (int k = 0; k < size; ++k) work_[sequence_[k]] = ordered_[k];
  for (auto piece = factors_.rbegin(); piece != factors_.rend(); ++piece) {
    const int* indices = &indices_[piece->first_index];
    for (int k = 0; k < piece->size; ++k) dense[k] = work_[indices[k]];
    substitute_backward({&factor_[piece->first_entry], piece->size}, piece->size, piece->count, dense);
    for (int k = 0; k < piece->count; ++k) work_[indices[k]] = dense[k];
  }
  for (int place = 0; place < size; ++place) x[tree_.order[place]] = work_[place];
}

std::vector<int> Multifrontal::pivot_order() const {
  std::vector<int> order(sequence_.size());
  for (int k = 0; k < length(order); ++k) order[k] = tree_.order[sequence_[k]];
  return order;
}

}  // namespace slcl
