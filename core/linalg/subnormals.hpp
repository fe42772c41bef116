#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace slcl {

/// While it lives, results below 1e-308 become zero, in this thread and in those that it starts. Fill decays that far
/// beside a barrier's huge diagonal, and x86 takes a hundred times as long over such numbers.
class SubnormalsFlushed {
 public:
#ifdef __x86_64__
  SubnormalsFlushed() : mode_(_MM_GET_FLUSH_ZERO_MODE()) { _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON); }
  SubnormalsFlushed(const SubnormalsFlushed&) = delete;
  SubnormalsFlushed& operator=(const SubnormalsFlushed&) = delete;
  ~SubnormalsFlushed() { _MM_SET_FLUSH_ZERO_MODE(mode_); }

 private:
  unsigned mode_;
#endif
};

}  // namespace slcl
