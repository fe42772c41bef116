// An objective and rows that are sums of blocks, with their derivatives.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "slcl/detail/blocks.hpp"
#include "slcl/nlp.hpp"

namespace slcl::detail {

class BlockModel {
 public:
  template <class Block>
  void add(Block block, int outputs) {
    Groups& groups = block.row == objective_row ? objective_ : rows_;
    auto group = std::ranges::find_if(groups, [&](const std::unique_ptr<Blocks>& blocks) {
      return blocks->type == &BlocksOf<Block>::tag && blocks->outputs == outputs;
    });
    if (group == groups.end()) group = groups.insert(group, std::make_unique<BlocksOf<Block>>(outputs));
    static_cast<BlocksOf<Block>&>(**group).add(std::move(block));
  }

  /// Finds the structure, which the derivatives rely on, by evaluating every block at x.
  void trace(ConstVector x, int rows) {
    structure_ = {};
    structure_.is_linear.assign(rows, true);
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
    double* entries = values.data();
    for (const auto& blocks : objective_) blocks->write_hessian(x.data(), &objective_factor, work_, entries);
    for (const auto& blocks : rows_) blocks->write_hessian(x.data(), lambda.data(), work_, entries);
    for (const std::size_t k : structure_.doubled) values[k] *= 2.0;
  }

 private:
  using Groups = std::vector<std::unique_ptr<Blocks>>;

  void write_slopes(const Groups& groups, ConstVector x, double* entries) {
    for (const auto& blocks : groups) blocks->write_jacobian(x.data(), work_, entries);
  }

  Groups objective_, rows_;
  Structure structure_;
  std::vector<double> slopes_;  ///< Of the objective's blocks.
  Workspace work_;
};

}  // namespace slcl::detail
