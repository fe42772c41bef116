#include "nl_tokens.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <system_error>

#include "options/encoding.hpp"
#include "slcl/options.hpp"

namespace slcl::ampl {
namespace {

constexpr std::size_t block_size = 1 << 16;  // It stays in the cache.
constexpr std::string_view white_space = " \t\r\n";

/// By its first byte, in UTF-8, UTF-16 or UTF-32.
bool has_mark(std::string_view bytes) {
  return bytes.substr(0, 1).find_first_of(std::string_view("\xEF\xFE\xFF\0", 4)) == 0;
}

bool is_blank(char byte) { return byte == ' ' || byte == '\t' || byte == '\r'; }

bool ends_field(char byte) { return is_blank(byte) || byte == '#'; }

/// Takes a number off the front of the text. False unless that is a whole field.
template <class Number>
bool parse(std::string_view& text, Number& value) {
  const char* last = text.data() + text.size();
  const auto [end, failure] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), last, value);
  if (failure == std::errc::invalid_argument || (end != last && !ends_field(*end))) return false;
  text = {end, last};
  return true;
}

}  // namespace

NlTokens::NlTokens(std::string path) : path_(std::move(path)), file_(nullptr, std::fclose) {
  struct stat status {};
  const bool exists = stat(path_.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) throw Error("cannot read " + path_ + ": it is not a regular file");
  file_.reset(std::fopen(path_.c_str(), "rbe"));
  if (!file_) {
    const std::string reason = std::generic_category().message(errno);
    throw Error("cannot read " + path_ + ": " + reason);
  }
  size_ = status.st_size;
  if (read_block() && has_mark(unread_)) {
    while (read_block()) {
    }
    unread_ = buffer_ = decode_text(unread_);
  }
  if (unread_.empty()) throw Error(path_ + " is empty");
  if (unread_.front() != 'g' && unread_.front() != 'b') {
    throw Error(path_ + " is not a .nl file: those begin with \"g\" (text) or \"b\" (binary)");
  }
}

/// Appends to what is unread. Returns false at the end of the file.
bool NlTokens::read_block() {
  if (checkpoint_) checkpoint_();
  const std::size_t kept = unread_.size();
  buffer_.erase(0, buffer_.size() - kept);
  buffer_.resize(kept + std::min<std::size_t>(std::max(kept, block_size), size_ + 1));
  buffer_.resize(kept + std::fread(buffer_.data() + kept, 1, buffer_.size() - kept, file_.get()));
  unread_ = buffer_;
  return buffer_.size() > kept;
}

bool NlTokens::is_rest_blank() {
  while (unread_.find_first_not_of(white_space) == std::string_view::npos) {
    if (!read_block()) return true;
  }
  return false;
}

bool NlTokens::try_record() {
  if (is_binary_) return !unread_.empty() || read_block();
  if ((unread_.empty() || unread_.front() <= ' ') && is_rest_blank()) return false;
  ++line_number_;
  for (;;) {
    if (const auto* end = std::ranges::find(unread_, '\n'); end != unread_.end()) {
      rest_ = {unread_.begin(), end};
      unread_.remove_prefix(rest_.size() + 1);
      return true;
    }
    if (read_block()) continue;
    fail_truncated(line_number_ == 1 ? "it has no line feed"
                                     : "its last line has no line feed; add one if the file is whole");
  }
}

template <class Number>
Number NlTokens::binary() {
  std::array<char, sizeof(Number)> bytes{};
  read(bytes.data(), bytes.size());
  if (swap_bytes_) std::ranges::reverse(bytes);
  return std::bit_cast<Number>(bytes);
}

char NlTokens::key() {
  if (is_binary_) return binary<char>();
  if (rest_.empty()) return '\n';
  const char byte = rest_.front();
  rest_.remove_prefix(1);
  return byte;
}

bool NlTokens::has_field() {
  while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
  return !rest_.empty() && rest_.front() != '#';
}

std::string_view NlTokens::field() {
  if (!has_field()) fail("a field is missing");
  const std::string_view text(rest_.begin(), std::ranges::find_if(rest_, ends_field));
  rest_.remove_prefix(text.size());
  return text;
}

long NlTokens::integer() {
  if (is_binary_) return binary<std::int32_t>();
  long value = -1;  // Stands if the number overflows, and is then refused as out of range.
  if (!has_field()) fail("a field is missing");
  if (!parse(rest_, value)) fail("a whole number was expected");
  return value;
}

int NlTokens::index(long limit, const char* what) {
  const long value = integer();
  if (value < 0 || value >= std::min<long>(limit, std::numeric_limits<int>::max() / 2)) {
    fail(std::string(what) + " " + std::to_string(value) + " is out of range");
  }
  return static_cast<int>(value);
}

long NlTokens::short_integer() {
  if (!is_binary_) fail("a short integer belongs in a binary file");
  return binary<std::int16_t>();
}

double NlTokens::real() {
  if (is_binary_) return binary<double>();
  double value = std::numeric_limits<double>::quiet_NaN();  // Stands if the number is out of range.
  if (!has_field()) fail("a field is missing");
  const char* first = rest_.data();
  if (!parse(rest_, value)) {
    fail(field().find(',') == std::string_view::npos ? "a number was expected" : "a number has a decimal comma");
  }
  if (std::isnan(value)) value = std::strtod(first, nullptr);  // Overflows, or underflows to 0.
  return value;
}

std::string NlTokens::string() {
  if (is_binary_) {
    const long length = integer();
    if (length < 0 || length > size_) fail_truncated("a string runs past its end");
    std::string text(length, ' ');
    read(text.data(), text.size());
    return text;
  }
  const std::size_t colon = rest_.find(':');
  std::string_view digits = rest_.substr(0, colon);
  long length = -1;
  if (colon == std::string_view::npos || !parse(digits, length) || length < 0) {
    fail("a string lacks its length");
  }
  std::string text(rest_.substr(colon + 1));
  while (std::ssize(text) < length) {  // It holds a line feed.
    record();
    text.append("\n").append(rest_);
  }
  return text.substr(0, length);
}

void NlTokens::read(void* bytes, std::size_t count) {
  while (unread_.size() < count) {
    if (!read_block()) fail_truncated();
  }
  unread_.remove_prefix(unread_.copy(static_cast<char*>(bytes), count));
}

void NlTokens::fail(const std::string& reason) const {
  const std::string place = is_binary_ ? ", byte " + std::to_string(std::ftell(file_.get()) - std::ssize(unread_))
                                       : ":" + std::to_string(line_number_);
  throw Error(path_ + place + ": " + reason);
}

void NlTokens::fail_truncated(const std::string& detail) const {
  throw Error(path_ + " is truncated" + (detail.empty() ? "" : ": " + detail));
}

}  // namespace slcl::ampl
