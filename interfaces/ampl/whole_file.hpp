#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace slcl::ampl {

struct WriteError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Writes all of the text, or else throws WriteError and leaves the path as it was.
void write_whole_file(const std::string& path, std::string_view text);

}  // namespace slcl::ampl
