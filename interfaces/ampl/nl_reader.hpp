#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "nl_expressions.hpp"

struct ASL;

namespace slcl::ampl {

struct AslDeleter {
  void operator()(ASL* asl) const;
};

using AslPointer = std::unique_ptr<ASL, AslDeleter>;

/// Whether the path ends in .nl, in either case.
bool has_nl_extension(std::string_view path);

/// The path without that extension, if it has it.
std::string stub_of(const std::string& path);

struct NlFile {
  AslPointer library;
  NlExpressions expressions;
};

/// Reads a file, given by its path or its stub, with its starting values and the suffixes that slcl uses. Throws Error
/// with the cause.
NlFile read_nl_file(const std::string& name);

}  // namespace slcl::ampl
