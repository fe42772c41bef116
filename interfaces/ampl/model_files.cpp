#include "model_files.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "slcl/options.hpp"

namespace slcl::ampl {
namespace {

constexpr std::array extensions{".nl", ".NL", ".Nl", ".nL"};

namespace fs = std::filesystem;

std::error_code write_to(const fs::path& path, const char* mode, std::string_view text) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr) return {errno, std::generic_category()};
  const bool is_written = std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (std::fclose(file) == 0 && is_written) return {};
  return {errno, std::generic_category()};
}

/// Writes beside the target and renames, so that a reader finds the old file or the new one.
std::error_code replace(const fs::path& path, std::string_view text) {
  std::error_code ignored;
  const fs::path target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path, ignored) : path;
  const fs::path partial = target.parent_path() / (".slcl-" + std::to_string(getpid()) + ".partial");
  fs::remove(partial, ignored);
  std::error_code error = write_to(partial, "wxe", text);
  if (!error) fs::rename(partial, target, error);
  if (error) fs::remove(partial, ignored);
  return error;
}

}  // namespace

bool has_nl_extension(std::string_view path) {
  return std::ranges::any_of(extensions, [&](const char* extension) { return path.ends_with(extension); });
}

std::string stub_of(const std::string& path) { return has_nl_extension(path) ? path.substr(0, path.size() - 3) : path; }

std::string find_nl_file(const std::string& name) {
  if (has_nl_extension(name)) return name;
  for (const char* extension : extensions) {
    if (access((name + extension).c_str(), F_OK) == 0) return name + extension;
  }
  if (access(name.c_str(), F_OK) != 0) return name + ".nl";
  throw Error(name + " is not named as a model: slcl reads files whose names end in .nl");
}

void write_whole_file(const std::string& path, std::string_view text) {
  std::error_code ignored;
  const bool is_stream = fs::is_other(path, ignored);  // A pipe or a device, which must not be replaced.
  const std::error_code error = is_stream ? write_to(path, "we", text) : replace(path, text);
  if (error) throw WriteError("cannot write " + path + ": " + error.message());
}

}  // namespace slcl::ampl
