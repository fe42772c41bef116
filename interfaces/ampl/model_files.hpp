// Finding a model's file, and writing those that go with it.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace slcl::ampl {

/// Whether the path ends in .nl, in either case.
bool has_nl_extension(std::string_view path);

/// The path without that extension, if it has it.
std::string stub_of(const std::string& path);

/// The path of a model that is given by its path or its stub. Throws Error if the name is that of another kind of file.
std::string find_nl_file(const std::string& name);

struct WriteError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Writes all of the text, or else throws WriteError and leaves the path as it was.
void write_whole_file(const std::string& path, std::string_view text);

}  // namespace slcl::ampl
