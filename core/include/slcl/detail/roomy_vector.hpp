#pragma once

#include <vector>

namespace slcl::detail {

/// A vector that starts with room for a small model. Growing a dozen of them from nothing would take a tenth of the
/// time of such a model's solve.
template <class Item>
struct RoomyVector : std::vector<Item> {
  static constexpr int room = 24;

  RoomyVector() { this->reserve(room); }
};

}  // namespace slcl::detail
