#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

namespace slcl {

/// Room for numbers that are written before they are read. It is not cleared, so what stays unused costs no memory.
class Buffer {
 public:
  /// Makes room for at least `size` numbers, and keeps the first `kept`.
  void reserve(std::size_t size, std::size_t kept = 0) {
    if (size <= capacity_) return;
    auto larger = std::make_unique_for_overwrite<double[]>(size + size / 2);  // NOLINT(*-c-arrays)
    std::copy_n(data_.get(), kept, larger.get());
    data_ = std::move(larger);
    capacity_ = size + size / 2;
  }

  [[nodiscard]] double* data() const { return data_.get(); }

 private:
  std::unique_ptr<double[]> data_;  // NOLINT(*-c-arrays): a vector would clear it.
  std::size_t capacity_ = 0;
};

}  // namespace slcl
