#include "linalg/front.hpp"

#include <utility>

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

constexpr int panel_width = 16;
constexpr int largest_unblocked = 12;
constexpr int shortest_for_kernel = 12;
constexpr double least_threshold = 1e-17;
constexpr double negligible_entry = 1e-60;

inline void subtract(double* y, const double* x, double factor, int size) {
  if (factor == 0.0) return;
  if (size >= shortest_for_kernel) return subtract_multiple(y, x, factor, size);
  for (int i = 0; i < size; ++i) y[i] -= factor * x[i];
}

}  // namespace

int FrontEliminator::eliminate(const Front& front, const PivotRules& rules, Pivots& pivots, int first_pivot) {
  a_ = front.matrix;
  indices_ = front.indices;
  size_ = length(indices_);
  threshold_ = rules.threshold;
  done_ = 0;
  const std::size_t workspace = static_cast<std::size_t>(size_) * (2 * panel_width + 2);
  if (unscaled_.size() < workspace) unscaled_.resize(workspace);

  for (int reach = 0, failures = 0; done_ < front.candidates;) {
    if (pivots.inertia.negative > rules.most_negative) return done_;
    if (failures >= reach - done_ && reach == front.candidates) {
      const int outside = size_ - front.candidates;
      if (reach - done_ <= rules.spare_delays && outside > 0) break;
      if (threshold_ < least_threshold) {
        // What is left is as good as a zero block, and a larger one than the rest can make up for is singular.
        for (; front.candidates - done_ > outside; ++done_) pivots.set_single(first_pivot + done_, 0.0);
        break;
      }
      threshold_ *= 1e-3;
    }
    if (failures > 0) fetch_partners(reach, front.candidates);
    reach = std::min(front.candidates, std::max(reach, done_ + panel_width - 1) + (failures > 0 ? panel_width : 1));
    panel_start_ = done_;
    panel_end_ = size_ <= largest_unblocked ? size_ : reach;
    failures = 0;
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
    const int rest = size_ - panel_end_;
    if (rest > 0 && done_ > panel_start_) {
      subtract_product(a_.from(panel_end_, panel_end_), a_.from(panel_end_, panel_start_),
                       {unscaled_.data() + panel_end_, size_}, rest, rest, done_ - panel_start_, threads_);
    }
  }
  return done_;
}

/// Candidates that failed stay in the panel. Between panels the whole matrix is up to date, so the best partners for
/// them can be brought in from anywhere.
void FrontEliminator::fetch_partners(int reach, int candidates) {
  const int count = std::min({reach - done_, panel_width, candidates - reach});
  for (int k = 0; k < count; ++k) {
    const double* column = a_.column(reach - 1 - k);
    const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    swap(reach + k, static_cast<int>(std::max_element(column + reach + k, column + candidates, is_smaller) - column));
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
  const double c = a_.at(partner, partner);
  if (!is_sound_pair(a, b, c)) return std::nullopt;
  const double own = largest_off_diagonal(column, partner);
  const double other = largest_off_diagonal(partner, column);
  const double growth = std::max(std::abs(c) * own + std::abs(b) * other, std::abs(b) * own + std::abs(a) * other);
  if (threshold_ * growth <= std::abs(a * c - b * b)) return Choice{column, partner};
  return std::nullopt;
}

double FrontEliminator::largest_off_diagonal(int column, int ignored) const {
  double largest = 0.0;
  for (int j = done_; j < column; ++j) {
    if (j != ignored) largest = std::max(largest, std::abs(a_.at(column, j)));
  }
  const ConstVector entries(a_.column(column), size_);
  if (ignored <= column) return std::max(largest, max_norm(entries.subspan(column + 1)));
  return std::max(
      {largest, max_norm(entries.first(ignored).subspan(column + 1)), max_norm(entries.subspan(ignored + 1))});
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
    subtract(&a_.at(j, j), first + j, u[j], size_ - j);
    subtract(&a_.at(j, j), second + j, v[j], size_ - j);
  }
}

double* FrontEliminator::unscaled_column(int column) {
  return Block{unscaled_.data(), size_}.column(column - panel_start_);
}

void substitute_forward(Block l, int size, int count, double* x) {
  for (int k = 0; k < count; ++k) subtract(x + k + 1, l.column(k) + k + 1, x[k], size - k - 1);
}

void substitute_backward(Block l, int size, int count, double* x) {
  for (int k = count - 1; k >= 0; --k) {
    const double* column = l.column(k);
    if (size - k > shortest_for_kernel) {
      x[k] -= dot_product(column + k + 1, x + k + 1, size - k - 1);
    } else {
      for (int i = k + 1; i < size; ++i) x[k] -= column[i] * x[i];
    }
  }
}

}  // namespace slcl
