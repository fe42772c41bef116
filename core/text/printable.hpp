#pragma once

#include <string>
#include <string_view>

namespace slcl {

/// With a question mark for each control character but the line feed, so that a model's names cannot steer a terminal.
inline std::string printable(std::string_view text) {
  std::string shown;
  shown.reserve(text.size());
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool ends_wide_control = byte >= 0x80 && byte < 0xA0 && shown.ends_with('\xC2');  // In UTF-8.
    if (ends_wide_control) shown.pop_back();
    shown.push_back(ends_wide_control || (byte < ' ' && byte != '\n') || byte == 0x7F ? '?' : letter);
  }
  return shown;
}

}  // namespace slcl
