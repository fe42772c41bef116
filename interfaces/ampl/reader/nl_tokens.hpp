// The lexical layer of .nl files, text or binary.
#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace slcl::ampl {

/// Every method throws Error, with the path and the place, on a file that ends early or holds the wrong thing.
class NlTokens {
 public:
  /// The file may have a byte-order mark, and blank lines at its end.
  explicit NlTokens(std::string path);

  /// It is called for each further block of the file, and may throw to end the reading.
  void set_checkpoint(std::function<void()> checkpoint) { checkpoint_ = std::move(checkpoint); }

  /// The header is text in both forms; call this after it.
  void switch_to_binary(bool swap_bytes) {
    is_binary_ = true;
    swap_bytes_ = swap_bytes;
  }

  /// Starts a record, which in text is a line. Returns false at the end of the file.
  bool try_record();

  void record() {
    if (!try_record()) fail_truncated();
  }

  /// Starts a record and takes its first byte.
  char keyed_record() {
    record();
    return key();
  }

  char key();

  [[nodiscard]] bool has_field();
  long integer();
  long short_integer();

  /// An integer from 0 to just below the limit. A message calls it by `what`.
  int index(long limit, const char* what);

  double real();

  std::string name() { return is_binary_ ? string() : std::string(field()); }

  std::string string();

  [[nodiscard]] long file_size() const { return size_; }
  [[noreturn]] void fail(const std::string& reason) const;
  [[noreturn]] void fail_truncated(const std::string& detail = {}) const;

 private:
  std::string_view field();
  template <class Number>
  Number binary();
  void read(void* bytes, std::size_t count);
  bool read_block();
  bool is_rest_blank();

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  long size_ = 0;
  bool is_binary_ = false;
  bool swap_bytes_ = false;
  long line_number_ = 0;
  std::function<void()> checkpoint_;
  std::string buffer_;
  std::string_view unread_;  ///< The end of the buffer.
  std::string_view rest_;    ///< Of the line.
};

}  // namespace slcl::ampl
