#include "evaluation/evaluator.hpp"

#include <algorithm>
#include <cstring>

#include "evaluation/planner.hpp"
#include "linalg/vectors.hpp"

namespace slcl {

Evaluator::Evaluator(const Functions& functions, Pass last_pass, std::span<const int> observed,
                     const Checkpoint& checkpoint)
    : last_pass_(last_pass),
      elements_(functions, observed, checkpoint),
      chain_(last_pass == value_pass ? 0 : elements_.first_row),
      slots_(elements_.slots()) {
  kernels_.reserve(elements_.families.size());
  for (Family& family : elements_.families) {
    if (checkpoint) checkpoint();
    kernels_.emplace_back(family, last_pass);
  }
  if (last_pass > value_pass) Planner(*this, checkpoint).plan();
}

void Evaluator::set_parameters(ConstVector values, int first) {
  std::ranges::copy(values, slots_.begin() + elements_.variables + first);
  passes_done_ = 0;
}

bool Evaluator::evaluate(ConstVector x) {
  if (passes_done_ > 0 && (x.empty() || std::memcmp(x.data(), slots_.data(), x.size_bytes()) == 0)) return false;
  passes_done_ = 0;
  std::ranges::copy(x, slots_.begin());
  const Pattern linear = elements_.linear.view();
  int slot = elements_.first_intermediate;
  int batch = 0;
  for (const auto& [end_slot, end_batch] : elements_.levels) {
    for (; slot < end_slot; ++slot) {
      const int owner = link_row(slot);
      slots_[slot] = row_dot(linear, elements_.linear_coefficients, owner, slots_) + elements_.offsets[owner];
    }
    for (; batch < end_batch; ++batch) {
      const auto [number, first, end] = elements_.batches[batch];
      const Family& family = elements_.families[number];
      kernels_[number].run(value_pass, {family, first, end, slots_.data(), {}, family.owners.data(), slots_.data()},
                           scratch_);
    }
  }
  passes_done_ = 1;
  return true;
}

void Evaluator::differentiate(ConstVector x) {
  evaluate(x);
  if (passes_done_ > slope_pass) return;
  std::ranges::copy(linear_slopes_, chain_.values.begin());
  run_kernels(slope_pass);
  chain_.accumulate(gradient_row(0), gradient_row(elements_.slots()));
  passes_done_ = slope_pass + 1;
}

void Evaluator::gradient(Vector gradient) {
  std::fill_n(adjoints_.begin(), elements_.first_row, 0.0);
  adjoints_.back() = 1.0;
  for (const int owner : under_objective_) pass_back(owner);
  std::copy_n(adjoints_.begin(), gradient.size(), gradient.begin());
}

void Evaluator::weigh(ConstVector x, double objective_factor, ConstVector lambda) {
  differentiate(x);
  std::ranges::copy(lambda, adjoints_.begin() + elements_.first_row);
  adjoints_.back() = objective_factor;
  if (elements_.first_row == elements_.first_intermediate) return;
  std::fill_n(adjoints_.begin(), elements_.first_row, 0.0);
  for (int owner = elements_.slots() - 1; owner >= elements_.first_intermediate; --owner) {
    if (adjoints_[owner] != 0.0) pass_back(owner);
  }
}

void Evaluator::curve(ConstVector x, double objective_factor, ConstVector lambda) {
  weigh(x, objective_factor, lambda);
  std::fill(chain_.values.begin() + length(linear_slopes_), chain_.values.end(), 0.0);
  run_kernels(curvature_pass);
  chain_.accumulate(gradient_row(elements_.slots()), chain_.pattern.rows());
}

Evaluator::Sparse Evaluator::entries(int first_row, int end_row) const {
  const int first = chain_.pattern.start[first_row];
  const int count = chain_.pattern.start[end_row] - first;
  return {std::span(chain_.pattern.column).subspan(first, count), std::span(chain_.values).subspan(first, count)};
}

void Evaluator::run_kernels(Pass pass) {
  for (int number = 0; number < length(kernels_); ++number) {
    const Family& family = elements_.families[number];
    kernels_[number].run(pass,
                         {family,
                          0,
                          family.size(),
                          slots_.data(),
                          {},
                          targets_[pass][number].data(),
                          chain_.values.data(),
                          pass == curvature_pass ? adjoints_.data() : nullptr},
                         scratch_);
  }
}

void Evaluator::pass_back(int owner) {
  const double adjoint = adjoints_[owner];
  if (adjoint == 0.0 && elements_.is_guarded[owner]) return;
  const CompressedRows& pattern = chain_.pattern;
  for (int k = pattern.start[link_row(owner)]; k < pattern.start[link_row(owner) + 1]; ++k) {
    adjoints_[pattern.column[k]] += adjoint * chain_.values[k];
  }
}

}  // namespace slcl
