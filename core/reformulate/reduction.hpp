#pragma once

#include <vector>

#include "linalg/compressed_rows.hpp"
#include "nlp/nlp_data.hpp"
#include "reformulate/reformulation.hpp"

namespace slcl {

/// Which part of the NLP a model stands for.
enum class Scope {
  whole,
  rows,         ///< Without the objective.
  linear_rows,  ///< Only those, all made elastic, to measure how far they are from being met.
};

/// Where the user's variables, rows and triplets go in the model. Fixed variables and rows without bounds are left
/// out, and the elastic rows come first.
struct Layout {
  Layout(const NlpData& data, Scope part);

  /// Whether data with the same triplets would be laid out in the same way.
  [[nodiscard]] bool fits(const NlpData& data) const;

  Scope scope;
  std::vector<int> variables;  ///< The user's index of each.
  std::vector<int> rows;
  int elastic_rows = 0;
  CompressedRows jacobian;
  CompressedRows hessian;          ///< Lower triangle, each row ending on its diagonal. No rows without a Hessian.
  std::vector<int> jacobian_slot;  ///< Of each triplet, or -1.
  std::vector<int> hessian_slot;
};

/// The problem that a layout leaves.
class Reduction final : public Reformulation {
 public:
  Reduction(const NlpData& data, const Layout& layout);

  void carry_in_point(ConstVector outer, Vector inner) override;
  void carry_in_multipliers(ConstVector outer, Vector inner) override;
  void restore_point(ConstVector inner, Vector outer) override;
  /// Rows beyond the inner multipliers get 0.
  void restore_multipliers(ConstVector inner, Vector outer) override;

  void carry_in_jacobian(ConstVector triplets, Vector entries) const;
  void carry_in_hessian(ConstVector triplets, Vector entries) const;

 private:
  const NlpData& data_;
  const Layout& layout_;
};

}  // namespace slcl
