#pragma once

#include <span>
#include <vector>

namespace slcl {

/// The positions in a list of keys, grouped by key. Within a group they ascend.
class Groups {
 public:
  Groups(std::span<const int> keys, int key_count);

  [[nodiscard]] int size() const { return static_cast<int>(start_.size()) - 1; }
  std::span<const int> operator[](int key) const {
    return std::span(members_).subspan(start_[key], start_[key + 1] - start_[key]);
  }

 private:
  std::vector<int> start_;
  std::vector<int> members_;
};

}  // namespace slcl
