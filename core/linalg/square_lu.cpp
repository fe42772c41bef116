// KLU takes compressed columns, so what it factorizes is the transpose.
#include "linalg/square_lu.hpp"

#include <klu.h>

#include <new>
#include <utility>

namespace slcl {

struct SquareLu::Factors {
  Factors() { klu_defaults(&common); }
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  ~Factors() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }

  void check_memory() const {
    if (common.status == KLU_OUT_OF_MEMORY) throw std::bad_alloc();
  }

  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;
};

SquareLu::SquareLu(CompressedRows pattern) : pattern_(std::move(pattern)), factors_(std::make_unique<Factors>()) {
  constexpr double pivot_threshold = 0.1;  // KLU's default, 0.001, is meant for circuits with strong diagonals.
  factors_->common.tol = pivot_threshold;
  factors_->symbolic = klu_analyze(pattern_.rows(), pattern_.start.data(), pattern_.column.data(), &factors_->common);
  factors_->check_memory();
}

SquareLu::~SquareLu() = default;

double SquareLu::flops() const {
  const klu_symbolic* symbolic = factors_->symbolic;
  return symbolic != nullptr && symbolic->structural_rank == pattern_.rows() ? symbolic->est_flops : infinity;
}

bool SquareLu::factorize(ConstVector entries) {
  auto& [common, symbolic, numeric] = *factors_;
  klu_free_numeric(&numeric, &common);
  numeric =
      klu_factor(pattern_.start.data(), pattern_.column.data(), const_cast<double*>(entries.data()), symbolic, &common);
  factors_->check_memory();
  return numeric != nullptr && common.status == KLU_OK;
}

void SquareLu::solve(Vector x) {
  klu_tsolve(factors_->symbolic, factors_->numeric, pattern_.rows(), 1, x.data(), &factors_->common);
}

void SquareLu::solve_transposed(Vector x) {
  klu_solve(factors_->symbolic, factors_->numeric, pattern_.rows(), 1, x.data(), &factors_->common);
}

}  // namespace slcl
