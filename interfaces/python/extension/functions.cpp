#include "functions.hpp"

#include <algorithm>

#include "arrays.hpp"

namespace slcl::python {
namespace {

constexpr long most_entries_taken_as_full = 256;  // Below this, finding the zeros costs more than it saves.

Pattern pattern_for(nb::handle structure, Pattern::Shape shape, bool is_evaluated) {
  if (!structure.is_none()) return Pattern::declared(shape, to_vector<int>(structure[0]), to_vector<int>(structure[1]));
  return is_evaluated && shape.entries() > most_entries_taken_as_full ? Pattern::unobserved(shape)
                                                                      : Pattern::full(shape);
}

Functions::Block read_block(nb::handle block, int first_row, int variables) {
  const Callback jacobian(block.attr("jacobian"));
  const nb::object constants = block.attr("constants");
  const Pattern::Shape shape{.rows = nb::cast<int>(block.attr("size")), .columns = variables};
  return {.first_row = first_row,
          .values = Callback(block.attr("values")),
          .jacobian = jacobian,
          .hessian = Callback(block.attr("hessian")),
          .pattern = pattern_for(block.attr("structure"), shape, static_cast<bool>(jacobian)),
          .constants = constants.is_none() ? std::vector<double>() : to_vector<double>(constants)};
}

template <class T>
std::span<T> rows_of(const Functions::Block& block, std::span<T> all) {
  return all.subspan(block.first_row, block.pattern.shape().rows);
}

}  // namespace

Functions::Functions(nb::handle description, int variables)
    : objective_(description.attr("objective")),
      gradient_(description.attr("gradient")),
      objective_hessian_(description.attr("objective_hessian")),
      lagrangian_hessian_(description.attr("lagrangian_hessian")),
      objective_returns_gradient_(nb::cast<bool>(description.attr("objective_returns_gradient"))) {
  if (objective_returns_gradient_) gradient_name_ = nb::str("{}, as its gradient,").format(objective_.name());
  int first_row = 0;
  for (const nb::handle block : nb::list(description.attr("blocks"))) {
    first_row += blocks_.emplace_back(read_block(block, first_row, variables)).pattern.shape().rows;
  }
  if (objective_hessian_ || lagrangian_hessian_) {
    const Pattern::Shape shape{.rows = variables, .columns = variables, .is_symmetric = true};
    hessian_pattern_ = pattern_for(description.attr("hessian_structure"), shape, true);
  }
}

std::size_t Functions::jacobian_size() const {
  std::size_t size = 0;
  for (const Block& block : blocks_) size += block.pattern.size();
  return size;
}

bool Functions::has_jacobian() const {
  return std::ranges::all_of(blocks_, [](const Block& block) { return block.jacobian || !block.values; });
}

std::vector<Pattern*> Functions::observed_patterns() {
  std::vector<Pattern*> patterns;
  for (Block& block : blocks_) patterns.push_back(&block.pattern);
  if (hessian_pattern_) patterns.push_back(&*hessian_pattern_);
  std::erase_if(patterns, [](const Pattern* pattern) { return pattern->origin() != Pattern::Origin::observed; });
  return patterns;
}

double Functions::objective(ConstVector x) {
  if (!objective_) return 0.0;
  ++counts_.f;
  const HeldGil gil;
  const nb::object returned = objective_({new_array(x)});
  if (!objective_returns_gradient_) return read_scalar(returned, objective_.name());

  if (!(nb::isinstance<nb::tuple>(returned) || nb::isinstance<nb::list>(returned)) || nb::len(returned) != 2) {
    Returned(returned).reject(objective_.name(), "a pair of the value and the gradient, since jac is True");
  }
  latest_x_.assign(x.begin(), x.end());
  latest_gradient_.resize(x.size());
  read_vector(returned[1], gradient_name_, latest_gradient_);
  return read_scalar(returned[0], objective_.name());
}

void Functions::gradient(ConstVector x, Vector values) {
  ++counts_.gradient;
  if (objective_returns_gradient_) {
    if (!std::ranges::equal(x, latest_x_)) objective(x);
    std::ranges::copy(latest_gradient_, values.begin());
    return;
  }
  const HeldGil gil;
  read_vector(gradient_({new_array(x)}), gradient_.name(), values);
}

void Functions::rows(ConstVector x, Vector g) {
  ++counts_.g;
  for (const Block& block : blocks_) {
    const Vector own_rows = rows_of(block, g);
    if (block.values) {
      const HeldGil gil;
      read_vector(block.values({new_array(x)}), block.values.name(), own_rows);
      continue;
    }
    for (std::size_t k = 0; const auto& [i, j] : block.pattern.entries()) own_rows[i] += block.constants[k++] * x[j];
  }
}

Fit Functions::jacobian(ConstVector x, Vector values) {
  ++counts_.jacobian;
  Fit fit = Fit::inside;
  for (Block& block : blocks_) {
    const Vector own_values = values.first(block.pattern.size());
    values = values.subspan(own_values.size());
    if (block.jacobian) {
      const HeldGil gil;
      fit = std::max(fit,
                     add_matrix(block.jacobian({new_array(x)}), block.jacobian.name(), 1.0, block.pattern, own_values));
    } else {
      std::ranges::copy(block.constants, own_values.begin());
    }
  }
  return fit;
}

Fit Functions::hessian(ConstVector x, double objective_factor, ConstVector lambda, Vector values) {
  ++counts_.hessian;
  const HeldGil gil;
  Fit fit = Fit::inside;
  const auto add = [&](const Callback& term, double weight, std::initializer_list<nb::handle> arguments) {
    fit = std::max(fit, add_matrix(term(arguments), term.name(), weight, *hessian_pattern_, values));
  };
  if (lagrangian_hessian_)
    add(lagrangian_hessian_, 1.0, {new_array(x), nb::float_(objective_factor), new_array(lambda)});
  if (objective_hessian_) add(objective_hessian_, objective_factor, {new_array(x)});
  for (const Block& block : blocks_) {
    if (block.hessian) add(block.hessian, 1.0, {new_array(x), new_array(rows_of(block, lambda))});
  }
  return fit;
}

}  // namespace slcl::python
