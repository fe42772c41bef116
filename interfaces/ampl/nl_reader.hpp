#pragma once

#include <memory>
#include <string>

#include "nl_expressions.hpp"

struct ASL;

namespace slcl::ampl {

struct AslDeleter {
  void operator()(ASL* asl) const;
};

using AslPointer = std::unique_ptr<ASL, AslDeleter>;

/// The path without its .nl, if it has one.
std::string stub_of(const std::string& path);

struct NlFile {
  AslPointer library;
  NlExpressions expressions;
};

/// Reads STUB.nl, with its starting values and the suffixes that slcl uses. Throws Error with the cause.
NlFile read_nl_file(const std::string& stub);

}  // namespace slcl::ampl
