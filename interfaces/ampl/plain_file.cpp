#include "plain_file.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <system_error>

#include "options/encoding.hpp"
#include "slcl/options.hpp"

namespace slcl::ampl {
namespace {

constexpr std::string_view blanks = " \t\r\n";

/// By its first byte, in UTF-8, UTF-16 or UTF-32.
bool has_mark(std::string_view bytes) { return bytes.find_first_of(std::string_view("\xEF\xFE\xFF\0", 4)) == 0; }

/// Where the last line that is not blank ends, or npos if it has no line feed.
std::size_t end_of_text(std::string_view text) {
  const std::size_t line_feed = text.find('\n', text.find_last_not_of(blanks) + 1);
  return line_feed == std::string_view::npos ? line_feed : line_feed + 1;
}

/// Reads only both ends of the file.
bool is_plain(std::ifstream& file, std::streamoff size) {
  constexpr std::streamoff sample = 256;  // Longer than the blanks that any writer leaves on a line.
  std::string bytes(std::min(size, sample), ' ');
  file.read(bytes.data(), std::ssize(bytes));
  if (has_mark(bytes)) return false;
  if (!bytes.starts_with('g')) return true;  // In a binary file, every byte counts.
  file.seekg(size - std::ssize(bytes)).read(bytes.data(), std::ssize(bytes));
  return bytes.find_first_not_of(blanks) != std::string::npos && end_of_text(bytes) >= bytes.size();
}

std::string made_plain(std::string bytes) {
  if (has_mark(bytes)) bytes = decode_text(bytes);
  if (bytes.starts_with('g')) bytes.resize(std::min(bytes.size(), end_of_text(bytes)));
  return bytes;
}

}  // namespace

PlainFile::PlainFile(const std::string& path) : path_(path) {
  std::error_code failure;
  const auto size = static_cast<std::streamoff>(std::filesystem::file_size(path, failure));
  if (failure) return;  // Whoever reads it says why it cannot be read.
  std::ifstream file(path, std::ios::binary);
  if (!file || (path.ends_with(".nl") && is_plain(file, size))) return;

  file.seekg(0);
  const std::string bytes = made_plain({std::istreambuf_iterator<char>(file), {}});
  std::string folder = std::filesystem::temp_directory_path(failure) / "slcl-XXXXXX";
  if (!failure && mkdtemp(folder.data()) != nullptr) {
    folder_ = folder;
    path_ = folder_ / "model.nl";
    if (std::ofstream(path_, std::ios::binary).write(bytes.data(), std::ssize(bytes)).flush()) return;
  }
  const std::string reason = failure ? failure.message() : std::generic_category().message(errno);
  remove_copy();
  throw Error("cannot make a plain copy of " + path + " in the folder that TMPDIR names: " + reason);
}

PlainFile::~PlainFile() { remove_copy(); }

void PlainFile::remove_copy() noexcept {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

}  // namespace slcl::ampl
