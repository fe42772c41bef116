// An objective and rows that are sums of blocks, with their derivatives.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "slcl/detail/typed_blocks.hpp"
#include "slcl/nlp.hpp"

namespace slcl::detail {

class BlockModel {
 public:
  template <class Block>
  void add(Block block, int outputs) {
    using Typed = TypedBlocks<Block>;
    const auto make = [](int count) { return std::unique_ptr<Blocks>(new Typed(count)); };
    auto& group = static_cast<Typed&>(group_for(block.row, &Typed::tag, outputs, make));
    group.add(std::move(block));
  }

  /// Finds the structure, which the derivatives rely on, by evaluating every block at x.
  void trace(ConstVector x, int rows) {
    structure_.reset(rows);
    for (const auto& blocks : objective_) blocks->trace(x.data(), work_, structure_);
    for (const auto& blocks : rows_) blocks->trace(x.data(), work_, structure_);
    slopes_.resize(structure_.gradient.size());
  }

  [[nodiscard]] const Structure& structure() const { return structure_; }

  [[nodiscard]] double objective(ConstVector x) const {
    double sum = 0.0;
    for (const auto& blocks : objective_) blocks->add_values(x.data(), &sum);
    return sum;
  }

  void write_rows(ConstVector x, Vector g) const {
    std::ranges::fill(g, 0.0);
    for (const auto& blocks : rows_) blocks->add_values(x.data(), g.data());
  }

  void write_gradient(ConstVector x, Vector gradient) {
    write_slopes(objective_, x, slopes_.data());
    std::ranges::fill(gradient, 0.0);
    for (std::size_t k = 0; k < slopes_.size(); ++k) gradient[structure_.gradient[k]] += slopes_[k];
  }

  void write_jacobian(ConstVector x, Vector values) { write_slopes(rows_, x, values.data()); }

  void write_hessian(ConstVector x, double objective_factor, ConstVector lambda, Vector values) {
    std::ranges::fill(values, 0.0);
    double* entries = values.data();
    for (const auto& blocks : objective_) blocks->add_hessian(x.data(), &objective_factor, work_, entries);
    for (const auto& blocks : rows_) blocks->add_hessian(x.data(), lambda.data(), work_, entries);
    for (const std::size_t k : structure_.doubled) values[k] *= 2.0;
  }

 private:
  using Groups = std::vector<std::unique_ptr<Blocks>>;

  Blocks& group_for(int row, const void* type, int outputs, std::unique_ptr<Blocks> (*make)(int outputs)) {
    Groups& groups = row == objective_row ? objective_ : rows_;
    for (const auto& blocks : groups) {
      if (blocks->type == type && blocks->outputs == outputs) return *blocks;
    }
    return *groups.emplace_back(make(outputs));
  }

  void write_slopes(const Groups& groups, ConstVector x, double* entries) {
    for (const auto& blocks : groups) blocks->write_jacobian(x.data(), work_, entries);
  }

  Groups objective_, rows_;
  Structure structure_;
  std::vector<double> slopes_;  ///< Of the objective's blocks.
  Workspace work_;
};

}  // namespace slcl::detail
