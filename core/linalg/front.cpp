#include "linalg/front.hpp"

#include <algorithm>
#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr int shortest_trial_panel = 48;  // Shorter columns are as quickly done one by one.
constexpr int block_width = 96;           // Deep enough for the product to run at full speed,
constexpr int corner_depth = 192;         // and for the memory to keep up with it.
constexpr int largest_without_blocks = block_width;
constexpr int shortest_for_kernel = 12;  // A shorter loop costs less than the call.

// When a front may delay no more pivots, its threshold falls in a few long steps to below rounding, where any will do.
constexpr double threshold_relaxation = 1e-3;
constexpr double least_threshold = 1e-17;

inline void subtract(double* y, const double* x, double factor, int size) {
  if (factor == 0.0) return;
  if (size >= shortest_for_kernel) return subtract_multiple(y, x, factor, size);
  for (int i = 0; i < size; ++i) y[i] -= factor * x[i];
}

inline double largest_of(ConstVector entries) {
  if (length(entries) >= shortest_for_kernel) return largest_magnitude(entries.data(), length(entries));
  double largest = 0.0;
  for (const double entry : entries) largest = std::max(largest, std::abs(entry));
  return largest;
}

constexpr int least_mean_run = 8;                        // With shorter runs, their loops cost more than vectors save.
constexpr int least_size_for_runs = 4 * least_mean_run;  // Fewer rows do not repay looking for them.
constexpr int columns_an_item = 32;                      // Of shared work.

}  // namespace

int FrontEliminator::eliminate(const Front& front, const PivotRules& rules, Crew& crew, Pivots& pivots,
                               int first_pivot) {
  a_ = front.columns;
  corner_ = front.corner;
  indices_ = front.indices;
  size_ = length(indices_);
  candidates_ = front.candidates;
  threshold_ = rules.threshold;
  done_ = block_start_ = block_end_ = unseen_by_corner_ = 0;
  // A panel can begin just short of the corner's depth.
  unscaled_.reserve(static_cast<std::size_t>(size_) * std::min(candidates_, corner_depth + 2 * panel_width + 1));

  const int outside = size_ - candidates_;
  for (int reach = 0, failures = 0; done_ < candidates_;) {
    if (pivots.inertia.negative > rules.most_negative || crew.is_abandoned()) return done_;
    if (failures >= reach - done_ && reach == candidates_) {
      if (reach - done_ <= rules.spare_delays && outside > 0) break;
      if (threshold_ < least_threshold) {
        // What is left is as good as a zero block, and a larger one than the rest can make up for is singular.
        if (candidates_ - done_ <= outside) break;
        for (; candidates_ - done_ > outside; ++done_) pivots.set_single(first_pivot + done_, 0.0);
        return done_;
      }
      threshold_ *= threshold_relaxation;
    }
    if (failures > 0) {
      finish_block(crew);
      fetch_partners(reach);
    }
    reach = std::min(candidates_, std::max(reach, done_ + panel_width - 1) + (failures > 0 ? panel_width : 1));
    const bool corner_is_due = done_ - unseen_by_corner_ >= corner_depth;
    if (corner_is_due || reach > block_end_ || done_ - block_start_ >= block_width) {
      finish_block(crew);
      if (corner_is_due) update_corner(crew);
      block_end_ = size_ <= largest_without_blocks ? candidates_ : std::clamp(done_ + block_width, reach, candidates_);
    }
    const bool is_taken = failures == 0 && try_panel(reach, crew, pivots, first_pivot);
    if (!is_taken) failures = eliminate_panel(reach, pivots, first_pivot);
    crew.report(flops_a_moved_entry * panel_width * size_);
    update(panel_end_, block_end_, panel_start_, crew);
  }
  finish_block(crew);
  update_corner(crew);
  return done_;
}

/// Takes some of the columns before `reach` as they come, if those are stable pivots.
bool FrontEliminator::try_panel(int reach, Crew& crew, Pivots& pivots, int first_pivot) {
  if (size_ - done_ < shortest_trial_panel) return false;
  panel_start_ = done_;
  done_ += eliminate_trial_panel(a_.from(done_, done_), {unscaled_column(done_) + done_, size_}, size_ - done_,
                                 reach - done_, threshold_, crew, pivots, first_pivot + done_);
  panel_end_ = done_;
  return done_ > panel_start_;
}

/// Takes pivots from the columns before `reach`. Returns how many of those failed in a row at the end.
int FrontEliminator::eliminate_panel(int reach, Pivots& pivots, int first_pivot) {
  panel_start_ = done_;
  panel_end_ = reach;
  int failures = 0;
  for (int column = done_; failures < reach - done_ && done_ - panel_start_ < 2 * panel_width; ++column) {
    if (column >= reach || column < done_) column = done_;
    const std::optional<Choice> choice = choose(column, reach);
    failures = choice ? 0 : failures + 1;
    if (!choice) continue;
    swap(done_, choice->first);
    if (choice->second < 0) {
      eliminate_single(pivots, first_pivot);
    } else {
      swap(done_ + 1, choice->second == done_ ? choice->first : choice->second);
      eliminate_pair(pivots, first_pivot);
    }
    column = std::max(column, done_ - 1);
  }
  return failures;
}

/// Applies the pivots from `first_pivot` on to a range of the candidates' columns.
void FrontEliminator::update(int first_column, int end_column, int first_pivot, Crew& crew) {
  if (end_column <= first_column || done_ == first_pivot) return;
  const Block l = a_.from(first_column, first_pivot);
  const Block ld{unscaled_column(first_pivot) + first_column, size_};
  const Block target = a_.from(first_column, first_column);
  subtract_product({target, l, ld, size_ - first_column, end_column - first_column, done_ - first_pivot}, crew,
                   packed_);
}

void FrontEliminator::finish_block(Crew& crew) {
  update(block_end_, candidates_, block_start_, crew);
  block_start_ = done_;
}

void FrontEliminator::update_corner(Crew& crew) {
  const int outside = size_ - candidates_;
  const int first = unseen_by_corner_;
  const Block l = a_.from(candidates_, first);
  const Block ld{unscaled_column(first) + candidates_, size_};
  if (outside > 0) subtract_product({corner_, l, ld, outside, outside, done_ - first, first == 0}, crew, packed_);
  unseen_by_corner_ = done_;
}

/// Candidates that failed stay in the panel. Between blocks all candidates are up to date, so the best partners for
/// them can be brought in from anywhere.
void FrontEliminator::fetch_partners(int reach) {
  const int count = std::min({reach - done_, panel_width, candidates_ - reach});
  for (int k = 0; k < count; ++k) {
    const double* column = a_.column(reach - 1 - k);
    const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    swap(reach + k, static_cast<int>(std::max_element(column + reach + k, column + candidates_, is_smaller) - column));
  }
}

std::optional<FrontEliminator::Choice> FrontEliminator::choose(int column, int reach) const {
  const double a = a_.at(column, column);
  const double largest = largest_off_diagonal(column, -1);
  if (std::abs(a) >= threshold_ * largest || largest <= negligible_entry) return Choice{column};

  int partner = -1;
  double b = 0.0;
  for (int i = done_; i < reach; ++i) {
    if (i != column && std::abs(entry(i, column)) > std::abs(b)) b = entry(partner = i, column);
  }
  if (partner < 0) return std::nullopt;
  const double own = largest_off_diagonal(column, partner);
  const double other = largest_off_diagonal(partner, column);
  if (!is_stable_pair(a, b, a_.at(partner, partner), own, other, threshold_)) return std::nullopt;
  return Choice{column, partner};
}

double FrontEliminator::largest_off_diagonal(int column, int ignored) const {
  double largest = 0.0;
  for (int j = done_; j < column; ++j) {
    if (j != ignored) largest = std::max(largest, std::abs(a_.at(column, j)));
  }
  const ConstVector entries(a_.column(column), size_);
  if (ignored <= column) return std::max(largest, largest_of(entries.subspan(column + 1)));
  return std::max(
      {largest, largest_of(entries.first(ignored).subspan(column + 1)), largest_of(entries.subspan(ignored + 1))});
}

/// Exchanges two indices, i <= j, whose columns are up to date.
void FrontEliminator::swap(int i, int j) {
  if (i == j) return;
  std::swap(indices_[i], indices_[j]);
  std::swap(a_.at(i, i), a_.at(j, j));
  for (int k = 0; k < i; ++k) std::swap(a_.at(i, k), a_.at(j, k));
  for (int k = i + 1; k < j; ++k) std::swap(a_.at(k, i), a_.at(j, k));
  for (int k = j + 1; k < size_; ++k) std::swap(a_.at(k, i), a_.at(k, j));
}

void FrontEliminator::eliminate_single(Pivots& pivots, int first_pivot) {
  const int k = done_++;
  double* l = a_.column(k);
  pivots.set_single(first_pivot + k, std::abs(l[k]) > negligible_entry ? l[k] : 0.0);
  const double inverse = pivots.diagonal[first_pivot + k];
  double* unscaled = unscaled_column(k);
  for (int i = done_; i < size_; ++i) {
    unscaled[i] = l[i];
    l[i] *= inverse;
  }
  for (int j = done_; j < panel_end_; ++j) subtract(&a_.at(j, j), l + j, unscaled[j], size_ - j);
}

void FrontEliminator::eliminate_pair(Pivots& pivots, int first_pivot) {
  const int k = done_;
  done_ += 2;
  double* first = a_.column(k);
  double* second = a_.column(k + 1);
  pivots.set_pair(first_pivot + k, first[k], first[k + 1], second[k + 1]);
  first[k + 1] = 0.0;
  const double a = pivots.diagonal[first_pivot + k];
  const double b = pivots.below[first_pivot + k];
  const double c = pivots.diagonal[first_pivot + k + 1];
  double* u = unscaled_column(k);
  double* v = unscaled_column(k + 1);
  for (int i = done_; i < size_; ++i) {
    u[i] = first[i];
    v[i] = second[i];
    first[i] = a * u[i] + b * v[i];
    second[i] = b * u[i] + c * v[i];
  }
  for (int j = done_; j < panel_end_; ++j) {
    if (size_ - j >= shortest_for_kernel) {
      subtract_multiples(&a_.at(j, j), first + j, u[j], second + j, v[j], size_ - j);
      continue;
    }
    subtract(&a_.at(j, j), first + j, u[j], size_ - j);
    subtract(&a_.at(j, j), second + j, v[j], size_ - j);
  }
}

double* FrontEliminator::unscaled_column(int column) {
  return Block{unscaled_.data(), size_}.column(column - unseen_by_corner_);
}

void ExtendAdd::map(std::span<const int> child_indices, const std::vector<int>& row_of) {
  const int size = length(child_indices);
  rows_.resize(size);
  for (int k = 0; k < size; ++k) rows_[k] = row_of[child_indices[k]];
  run_ends_.clear();
  if (size < least_size_for_runs) return;
  for (int k = 1; k <= size; ++k) {
    if (k == size || rows_[k] != rows_[k - 1] + 1) run_ends_.push_back(k);
  }
  if (length(run_ends_) * least_mean_run > size) run_ends_.clear();
}

int ExtendAdd::count_before(int row) const {
  return static_cast<int>(std::ranges::lower_bound(rows_, row) - rows_.begin());
}

void ExtendAdd::add(Part child, Part front, int first, int end, Crew& crew) const {
  if (end - first <= columns_an_item) return add_columns(child, front, first, end);
  const double entries = (end - first) * (length(rows_) - 0.5 * (first + end));
  crew.share((end - first + columns_an_item - 1) / columns_an_item, flops_a_moved_entry * entries,
             [&](int item, int /*member*/) {
               const int start = first + item * columns_an_item;
               add_columns(child, front, start, std::min(end, start + columns_an_item));
             });
}

void ExtendAdd::add_columns(Part child, Part front, int first, int end) const {
  const int size = length(rows_);
  const int* rows = rows_.data();
  for (int j = first; j < end; ++j) {
    const double* __restrict from = child.block.column(j - child.origin);
    double* __restrict to = front.block.column(rows[j] - front.origin);
    int i = j;
    for (auto run_end = std::ranges::upper_bound(run_ends_, j); run_end != run_ends_.end(); i = *run_end++) {
      double* run = to + (rows[i] - front.origin);
      for (int k = 0, count = *run_end - i; k < count; ++k) run[k] += from[i - child.origin + k];
    }
    for (; i < size; ++i) to[rows[i] - front.origin] += from[i - child.origin];
  }
}

}  // namespace slcl
