#pragma once

#include <numeric>
#include <vector>

namespace slcl {

/// Sorts items stably by keys below `key_count`, in linear time. `for_each(visit)` calls `visit(key, item...)` for each
/// item, and is run twice. `place(slot, item...)` stores an item at its sorted position. `start` receives each key's
/// first slot, and then the number of items.
template <class ForEach, class Place>
void counting_sort(int key_count, std::vector<int>& start, ForEach for_each, Place place) {
  start.assign(key_count + 2, 0);
  for_each([&](int key, auto... /*item*/) { ++start[key + 2]; });
  std::partial_sum(start.begin(), start.end(), start.begin());
  for_each([&](int key, auto... item) { place(start[key + 1]++, item...); });
  start.pop_back();
}

/// The same, into a vector. `for_each(visit)` calls `visit(key, item)`.
template <class Item, class ForEach>
void sort_by_key(int key_count, ForEach for_each, std::vector<int>& start, std::vector<Item>& sorted) {
  sorted.clear();
  counting_sort(key_count, start, for_each, [&](int slot, const Item& item) {
    if (sorted.empty()) sorted.resize(start.back());
    sorted[slot] = item;
  });
}

}  // namespace slcl
