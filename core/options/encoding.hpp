#pragma once

#include <boost/locale/encoding_utf.hpp>
#include <string>
#include <string_view>

namespace slcl {
namespace encoding {

using namespace std::string_view_literals;

enum class ByteOrder { little, big };

template <class Unit>
std::string to_utf8(std::string_view bytes, ByteOrder order) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t k = 0; k < units.size() * sizeof(Unit); ++k) {
    const std::size_t place = order == ByteOrder::little ? k % sizeof(Unit) : sizeof(Unit) - 1 - k % sizeof(Unit);
    units[k / sizeof(Unit)] |= static_cast<Unit>(static_cast<Unit>(static_cast<unsigned char>(bytes[k])) << 8 * place);
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

/// Without a mark, the zero bytes of the first character tell the encoding: an options file begins in ASCII.
inline std::string to_utf8(std::string_view bytes) {
  const auto zeros_at = [&](std::size_t first, std::size_t count) {
    return bytes.size() >= first + count && bytes.substr(first, count) == "\0\0"sv.substr(0, count);
  };
  if (zeros_at(0, 2) && !zeros_at(2, 2)) return to_utf8<char32_t>(bytes, ByteOrder::big);
  if (zeros_at(2, 2) && !zeros_at(0, 2)) return to_utf8<char32_t>(bytes, ByteOrder::little);
  if (bytes.starts_with("\xFE\xFF") || zeros_at(0, 1)) return to_utf8<char16_t>(bytes, ByteOrder::big);
  if (bytes.starts_with("\xFF\xFE") || zeros_at(1, 1)) return to_utf8<char16_t>(bytes, ByteOrder::little);
  return std::string(bytes);
}

}  // namespace encoding

/// A text file's bytes without a byte-order mark, and in UTF-8 if they were UTF-16 or UTF-32.
inline std::string decode_text(std::string_view bytes) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string text = encoding::to_utf8(bytes);
  if (text.starts_with(mark)) text.erase(0, mark.size());
  return text;
}

}  // namespace slcl
