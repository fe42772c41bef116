#include "linalg/sparse_ldl.hpp"

#include <algorithm>

#include "linalg/ordering.hpp"

namespace slcl {
namespace {

// Pivots are chosen to a stricter threshold than they must keep; much stricter if they are to be replayed.
constexpr double margin = 1e2;
constexpr double margin_for_replay = 1e6;

// A replay that keeps failing is tried at most every fourth factorization.
constexpr int most_failures = 12;
constexpr int failures_a_pause = 4;

}  // namespace

Inertia SparseLdl::factorize(ConstVector entries, const PivotRules& rules) {
  if (!multifrontal_)
    multifrontal_ = std::make_unique<Multifrontal>(pattern_, analyse(pattern_, entries, rules.supervisor), threads_);
  const bool is_light = multifrontal_->tree().is_light();
  if (is_light && !replay_ && multifrontal_->is_complete() && replay_pause_-- <= 0) {
    replay_ = std::make_unique<StaticLdl>(pattern_, multifrontal_->pivot_order(), multifrontal_->pivot_kinds());
    replay_failures_ = std::min(replay_failures_ + 2, most_failures);
  }
  if (replay_) {
    if (const std::optional<Inertia> inertia = replay_->factorize(entries, rules)) {
      replay_failures_ = std::max(0, replay_failures_ - 1);
      return *inertia;
    }
    replay_.reset();
    replay_pause_ = replay_failures_ / failures_a_pause;
  }
  PivotRules stricter = rules;
  stricter.threshold = std::min((is_light ? margin_for_replay : margin) * rules.threshold, strictest_threshold);
  return multifrontal_->factorize(entries, stricter);
}

void SparseLdl::forget_pivots() {
  replay_.reset();
  replay_pause_ = 1;
}

}  // namespace slcl
