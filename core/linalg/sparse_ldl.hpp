#pragma once

#include <memory>

#include "linalg/factorization.hpp"
#include "linalg/multifrontal.hpp"
#include "linalg/static_ldl.hpp"

namespace slcl {

/// The built-in sparse factorization. The pattern is ordered and analysed once. A multifrontal factorization then
/// chooses stable pivots and, where fill is light, later ones replay that choice with no searching, for as long as it
/// stays stable.
class SparseLdl final : public Factorization {
 public:
  SparseLdl(const CompressedRows& pattern, int threads) : pattern_(pattern), threads_(threads) {}

  Inertia factorize(ConstVector entries, const PivotRules& rules) override;
  void solve(Vector x) override { replay_ ? replay_->solve(x) : multifrontal_->solve(x); }
  void forget_pivots() override;
  [[nodiscard]] Effort effort() const override { return replay_ ? replay_->effort() : multifrontal_->effort(); }

 private:
  const CompressedRows& pattern_;
  int threads_;
  std::unique_ptr<Multifrontal> multifrontal_;
  std::unique_ptr<StaticLdl> replay_;  ///< If set, it holds the current factors.
  int replay_failures_ = 0;
  int replay_pause_ = 0;  ///< Factorizations to make before the pivots are recorded again.
};

}  // namespace slcl
