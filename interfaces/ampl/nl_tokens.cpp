#include "nl_tokens.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <system_error>

#include "slcl/options.hpp"

namespace slcl::ampl {
namespace {

// NOLINTNEXTLINE(concurrency-mt-unsafe): the file is not shared.
int next_byte(std::FILE* file) { return getc_unlocked(file); }

bool is_blank(char byte) { return byte == ' ' || byte == '\t' || byte == '\r'; }

template <class Number>
bool parse(std::string_view text, Number& value) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  return end == text.data() + text.size() && failure != std::errc::invalid_argument;
}

}  // namespace

NlTokens::NlTokens(std::string path, const std::string& source) : path_(std::move(path)), file_(nullptr, std::fclose) {
  struct stat status {};
  const bool exists = stat(source.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) throw Error("cannot read " + path_ + ": it is not a regular file");
  file_.reset(std::fopen(source.c_str(), "rbe"));
  if (!file_) {
    const std::string reason = std::generic_category().message(errno);
    throw Error("cannot read " + path_ + ": " + reason);
  }
  size_ = status.st_size;
  if (size_ == 0) throw Error(path_ + " is empty");

  const int first = next_byte(file_.get());
  if (first != 'g' && first != 'b') {
    throw Error(path_ + " is not a .nl file: those begin with \"g\" (text) or \"b\" (binary)");
  }
  std::ungetc(first, file_.get());
}

void NlTokens::switch_to_binary(bool swap_bytes) {
  is_binary_ = true;
  swap_bytes_ = swap_bytes;
}

bool NlTokens::try_record() {
  int byte = next_byte(file_.get());
  if (byte == EOF) return false;
  if (is_binary_) return std::ungetc(byte, file_.get()) != EOF;

  ++line_number_;
  for (line_.clear(); byte != '\n'; byte = next_byte(file_.get())) {
    if (byte == EOF)
      fail_truncated(line_number_ == 1 ? "it has no line feed"
                                       : "its last line has no line feed; add one if the file is whole");
    line_.push_back(static_cast<char>(byte));
  }
  rest_ = line_;
  return true;
}

void NlTokens::record() {
  if (!try_record()) fail_truncated();
}

char NlTokens::keyed_record() {
  record();
  return key();
}

char NlTokens::key() {
  char byte = '\n';
  if (is_binary_) {
    read(&byte, 1);
  } else if (!rest_.empty()) {
    byte = rest_.front();
    rest_.remove_prefix(1);
  }
  return byte;
}

bool NlTokens::has_field() {
  while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
  return !rest_.empty() && rest_.front() != '#';
}

std::string_view NlTokens::field() {
  if (!has_field()) fail("a field is missing");
  const auto* end = std::ranges::find_if(rest_, [](char byte) { return is_blank(byte) || byte == '#'; });
  const std::string_view text(rest_.begin(), end);
  rest_.remove_prefix(text.size());
  return text;
}

long NlTokens::integer() {
  if (is_binary_) {
    std::uint32_t bits = 0;
    read(&bits, sizeof bits);
    return static_cast<std::int32_t>(swap_bytes_ ? __builtin_bswap32(bits) : bits);
  }
  long value = -1;  // Stands if the number overflows, and is then refused as out of range.
  if (!parse(field(), value)) fail("a whole number was expected");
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
  std::uint16_t bits = 0;
  if (!is_binary_) fail("a short integer belongs in a binary file");
  read(&bits, sizeof bits);
  return static_cast<std::int16_t>(swap_bytes_ ? __builtin_bswap16(bits) : bits);
}

double NlTokens::real() {
  if (is_binary_) {
    std::uint64_t bits = 0;
    read(&bits, sizeof bits);
    return std::bit_cast<double>(swap_bytes_ ? __builtin_bswap64(bits) : bits);
  }
  double value = std::numeric_limits<double>::quiet_NaN();  // Stands if the number is out of range.
  const std::string_view text = field();
  if (!parse(text, value))
    fail(text.find(',') == std::string_view::npos ? "a number was expected" : "a number has a decimal comma");
  if (std::isnan(value)) value = std::strtod(std::string(text).c_str(), nullptr);  // Overflows, or underflows to 0.
  return value;
}

std::string NlTokens::name() { return is_binary_ ? string() : std::string(field()); }

std::string NlTokens::string() {
  if (is_binary_) {
    const long length = integer();
    if (length < 0 || length > size_ - std::ftell(file_.get())) fail_truncated("a string runs past its end");
    std::string text(length, ' ');
    read(text.data(), text.size());
    return text;
  }
  const std::size_t colon = rest_.find(':');
  long length = -1;
  if (colon == std::string_view::npos || !parse(rest_.substr(0, colon), length) || length < 0) {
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
  if (std::fread(bytes, 1, count, file_.get()) != count) fail_truncated();
}

void NlTokens::fail(const std::string& reason) const {
  const std::string place =
      is_binary_ ? ", byte " + std::to_string(std::ftell(file_.get())) : ":" + std::to_string(line_number_);
  throw Error(path_ + place + ": " + reason);
}

void NlTokens::fail_truncated(const std::string& detail) const {
  throw Error(path_ + " is truncated" + (detail.empty() ? "" : ": " + detail));
}

}  // namespace slcl::ampl
