#include "linalg/groups.hpp"

#include <numeric>

namespace slcl {

Groups::Groups(std::span<const int> keys, int key_count) : start_(key_count + 1), members_(keys.size()) {
  for (const int key : keys) ++start_[key + 1];
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  std::vector<int> next = start_;
  for (int k = 0; k < std::ssize(keys); ++k) members_[next[keys[k]]++] = k;
}

}  // namespace slcl
