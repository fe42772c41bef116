#pragma once

#include <string>
#include <string_view>

namespace slcl {

/// A text file's bytes without a byte-order mark, and in UTF-8 if they were UTF-16 or UTF-32.
std::string decode_text(std::string_view bytes);

}  // namespace slcl
