// The nonlinear terms of a Model, kept together by formula so that evaluating them is a plain loop.
#pragma once

#include <tuple>
#include <vector>

#include "jet.hpp"

namespace examples {

/// As the row of a term.
inline constexpr int objective = -1;

struct Structure {
  std::vector<int> rows, columns;

  void add(int row, int column) {
    rows.push_back(row);
    columns.push_back(column);
  }
};

/// Terms that are all in the objective, or all in rows. Entries are written in order, and the pointer moved on.
class Terms {
 public:
  virtual ~Terms() = default;
  virtual void add_structures(Structure& jacobian, Structure& hessian) const = 0;
  virtual void add_values(const double* x, double* sums) const = 0;
  virtual void add_gradient(const double* x, double* gradient) const = 0;
  virtual void write_jacobian(const double* x, double*& entries) const = 0;
  virtual void write_hessian(const double* x, const double* weights, double*& entries) const = 0;
};

template <int Size, class Formula>
class TermsOf final : public Terms {
 public:
  struct Term {
    int sum;  ///< The row, or 0 in the objective.
    std::array<int, Size> variables;
    [[no_unique_address]] Formula formula;
  };

  void add(const Term& term) { terms_.push_back(term); }

  void add_structures(Structure& jacobian, Structure& hessian) const override {
    for (const auto& [sum, variables, formula] : terms_) {
      for (int i = 0; i < Size; ++i) {
        jacobian.add(sum, variables[i]);
        for (int j = 0; j <= i; ++j)
          hessian.add(std::max(variables[i], variables[j]), std::min(variables[i], variables[j]));
      }
    }
  }

  void add_values(const double* x, double* sums) const override {
    for (const Term& term : terms_) {
      sums[term.sum] += std::apply([&](auto... j) { return term.formula(x[j]...); }, term.variables);
    }
  }

  void add_gradient(const double* x, double* gradient) const override {
    for (const Term& term : terms_) {
      const auto jet = differentiate<1>(term, x);
      for (int i = 0; i < Size; ++i) gradient[term.variables[i]] += jet.gradient[i];
    }
  }

  void write_jacobian(const double* x, double*& entries) const override {
    for (const Term& term : terms_) {
      for (const double slope : differentiate<1>(term, x).gradient) *entries++ = slope;
    }
  }

  void write_hessian(const double* x, const double* weights, double*& entries) const override {
    for (const Term& term : terms_) {
      for (const double curvature : differentiate<2>(term, x).hessian) *entries++ = weights[term.sum] * curvature;
    }
  }

 private:
  template <int Order>
  static Jet<Size, Order> differentiate(const Term& term, const double* x) {
    std::array<Jet<Size, Order>, Size> arguments;
    for (int i = 0; i < Size; ++i) {
      arguments[i].value = x[term.variables[i]];
      arguments[i].gradient[i] = 1.0;
    }
    return std::apply(term.formula, arguments);
  }

  std::vector<Term> terms_;
};

}  // namespace examples
