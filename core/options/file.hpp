// The syntax of options files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "slcl/options.hpp"

namespace slcl {

/// The file's bytes. Throws Error if it cannot be read or is too long.
std::string read_options_file(const std::string& path);

/// The settings in the order of their lines. Throws Error, with the path and the line.
std::vector<Options::Entry> parse_options_file(std::string_view bytes, const std::string& path);

}  // namespace slcl
