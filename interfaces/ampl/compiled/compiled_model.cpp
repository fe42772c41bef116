#include "compiled_model.hpp"

#include <algorithm>
#include <numeric>

namespace slcl::ampl {
namespace {

int count_of(const TermFamily& terms) { return static_cast<int>(terms.functions.size()); }

}  // namespace

std::unique_ptr<CompiledModel> CompiledModel::compile(Terms terms, int variables, const Sparsity& jacobian,
                                                      bool with_hessian) {
  std::unique_ptr<CompiledModel> model(new CompiledModel);
  model->row_count_ = static_cast<int>(terms.constants.size()) - 1;
  model->constants_ = std::move(terms.constants);
  model->jacobian_ = jacobian;
  std::vector<int>& start = model->row_start_;
  start.assign(model->row_count_ + 1, 0);
  for (const int row : jacobian.rows) ++start[row + 1];
  std::partial_sum(start.begin(), start.end(), start.begin());

  bool is_complete = true;
  const auto slot_of = [&](int row, int variable) {
    const auto end = jacobian.columns.begin() + start[row + 1];
    const auto found = std::lower_bound(jacobian.columns.begin() + start[row], end, variable);
    is_complete &= found != end && *found == variable;
    return static_cast<int>(found - jacobian.columns.begin());
  };
  model->linear_jacobian_.assign(jacobian.columns.size() + 1, 0.0);
  model->linear_gradient_.assign(variables, 0.0);
  for (const auto& [function, variable, coefficient] : terms.linear) {
    const bool is_row = function < model->row_count_;
    (is_row ? model->linear_jacobian_[slot_of(function, variable)] : model->linear_gradient_[variable]) += coefficient;
  }
  for (TermFamily& family : terms.families) model->add_family(std::move(family), with_hessian);
  for (Family& family : model->families_) {
    const int each = family.terms.variables_each;
    for (int k = 0; k < family.row_terms * each; ++k) {
      family.jacobian_slots.push_back(slot_of(family.terms.functions[k / each], family.terms.variables[k]));
    }
  }
  model->place_hessian(variables);
  return is_complete ? std::move(model) : nullptr;
}

void CompiledModel::add_family(TermFamily terms, bool with_hessian) {
  Family& family = families_.emplace_back();
  const int each = terms.variables_each;
  const std::vector<int> first = terms.formula.gradient(terms.root, each);
  std::vector<int> second;
  for (int i = 0; with_hessian && i < each; ++i) {
    const std::vector<int> row = terms.formula.gradient(first[i], each);
    for (int j = 0; j <= i; ++j) {
      if (row[j] == Formula::zero) continue;
      second.push_back(row[j]);
      family.hessian_pairs.emplace_back(i, j);
    }
  }
  family.value = Program(terms.formula, {terms.root});
  family.gradient = Program(terms.formula, first);
  family.hessian = Program(terms.formula, second);
  family.row_terms = static_cast<int>(std::ranges::lower_bound(terms.functions, row_count_) - terms.functions.begin());
  inputs_.resize(std::max<std::size_t>(inputs_.size(), each + terms.numbers_each));
  family.terms = std::move(terms);
}

void CompiledModel::place_hessian(int variables) {
  const auto for_each_entry = [this](auto visit) {
    for (Family& family : families_) {
      for (int term = 0; term < count_of(family.terms); ++term) {
        const int* own = family.terms.variables.data() + term * family.terms.variables_each;
        for (const auto& [i, j] : family.hessian_pairs)
          visit(family, std::max(own[i], own[j]), std::min(own[i], own[j]));
      }
    }
  };
  std::vector<std::vector<int>> columns(variables);
  for_each_entry([&](Family& /*family*/, int row, int column) { columns[row].push_back(column); });
  std::vector<int> first(variables);
  for (int row = 0; row < variables; ++row) {
    std::vector<int>& list = columns[row];
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
    first[row] = hessian_.entries();
    for (const int column : list) hessian_.add(row, column);
  }
  for_each_entry([&](Family& family, int row, int column) {
    const auto rank = std::ranges::lower_bound(columns[row], column) - columns[row].begin();
    family.hessian_slots.push_back(first[row] + static_cast<int>(rank));
  });
}

template <class Use>
void CompiledModel::run(const Family& family, const Program& program, int first, int end, ConstVector x, Use use) {
  const TermFamily& terms = family.terms;
  for (; first < end; first += lane_count) {
    for (int lane = 0; lane < lane_count; ++lane) {
      const std::size_t term = std::min(first + lane, end - 1);
      Lanes* input = inputs_.data();
      for (int k = 0; k < terms.variables_each; ++k)
        (*input++)[lane] = x[terms.variables[term * terms.variables_each + k]];
      for (int k = 0; k < terms.numbers_each; ++k) (*input++)[lane] = terms.numbers[term * terms.numbers_each + k];
    }
    program.run(inputs_, registers_);
    const int count = std::min(lane_count, end - first);
    for (int number = 0; number < program.outputs(); ++number) {
      const Lanes& output = program.output(number, registers_);
      for (int lane = 0; lane < count; ++lane)
        use(first + lane, number, terms.coefficients[first + lane] * output[lane]);
    }
  }
}

Eval CompiledModel::objective(ConstVector x, bool /*new_x*/, double& f) {
  double sum = 0.0;
  for (const Family& family : families_) {
    run(family, family.value, family.row_terms, count_of(family.terms), x,
        [&](int, int, double value) { sum += value; });
  }
  f = constants_.back() + sum + std::transform_reduce(x.begin(), x.end(), linear_gradient_.begin(), 0.0);
  return Eval::ok;
}

Eval CompiledModel::rows(ConstVector x, bool /*new_x*/, Vector g) {
  for (int i = 0; i < row_count_; ++i) {
    double sum = constants_[i];
    for (int k = row_start_[i]; k < row_start_[i + 1]; ++k) sum += linear_jacobian_[k] * x[jacobian_.columns[k]];
    g[i] = sum;
  }
  for (const Family& family : families_) {
    run(family, family.value, 0, family.row_terms, x,
        [&](int term, int, double value) { g[family.terms.functions[term]] += value; });
  }
  return Eval::ok;
}

Eval CompiledModel::gradient(ConstVector x, bool /*new_x*/, Vector gradient) {
  std::ranges::copy(linear_gradient_, gradient.begin());
  for (const Family& family : families_) {
    const TermFamily& terms = family.terms;
    run(family, family.gradient, family.row_terms, count_of(terms), x,
        [&](int term, int k, double slope) { gradient[terms.variables[term * terms.variables_each + k]] += slope; });
  }
  return Eval::ok;
}

Eval CompiledModel::jacobian(ConstVector x, bool /*new_x*/, Vector entries) {
  std::copy_n(linear_jacobian_.begin(), entries.size(), entries.begin());
  for (const Family& family : families_) {
    run(family, family.gradient, 0, family.row_terms, x, [&](int term, int k, double slope) {
      entries[family.jacobian_slots[term * family.terms.variables_each + k]] += slope;
    });
  }
  return Eval::ok;
}

Eval CompiledModel::hessian(ConstVector x, bool /*new_x*/, double objective_factor, ConstVector lambda,
                            Vector entries) {
  std::ranges::fill(entries, 0.0);
  for (const Family& family : families_) {
    const int each = family.hessian.outputs();
    const int end = objective_factor == 0.0 ? family.row_terms : count_of(family.terms);
    run(family, family.hessian, 0, end, x, [&](int term, int k, double curvature) {
      const double weight = term < family.row_terms ? lambda[family.terms.functions[term]] : objective_factor;
      if (weight != 0.0) entries[family.hessian_slots[term * each + k]] += weight * curvature;
    });
  }
  return Eval::ok;
}

}  // namespace slcl::ampl
