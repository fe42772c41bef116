#pragma once

#include <filesystem>
#include <string>

namespace slcl::ampl {

/// A .nl file as the AMPL Solver Library needs it: named in lower case, with no byte-order mark, and with no blank
/// lines at its end. Editors and shells leave all of these. Such a file gets a temporary copy; any other stands for
/// itself.
class PlainFile {
 public:
  /// Throws Error if a copy is needed and cannot be made.
  explicit PlainFile(const std::string& path);
  PlainFile(const PlainFile&) = delete;
  PlainFile& operator=(const PlainFile&) = delete;
  ~PlainFile();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  void remove_copy() noexcept;

  std::string path_;
  std::filesystem::path folder_;  ///< Of the copy, if any.
};

}  // namespace slcl::ampl
