#pragma once

#include <array>
#include <charconv>
#include <string>

namespace slcl::ampl {

/// The fewest digits that read back as the same number, under any locale.
inline std::string number_text(double value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value + 0.0).ptr};  // Adding 0 turns -0 to 0.
}

}  // namespace slcl::ampl
