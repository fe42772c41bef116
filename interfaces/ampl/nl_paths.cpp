#include "nl_paths.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "slcl/options.hpp"

namespace slcl::ampl {
namespace {

constexpr std::array extensions{".nl", ".NL", ".Nl", ".nL"};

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

}  // namespace slcl::ampl
