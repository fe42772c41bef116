// An option's text as a typed value. Each function throws an Error that gives the origin and what was expected.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "slcl/options.hpp"

namespace slcl {

struct Range {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  bool excludes_lower = false;
};

double parse_real(const Options::Entry& entry, const Range& range);
long parse_integer(const Options::Entry& entry, const Range& range);
bool parse_boolean(const Options::Entry& entry);

/// The position of the value among the choices.
std::size_t parse_choice(const Options::Entry& entry, std::span<const std::string_view> choices);

/// "slcl.opt:3: ", or nothing for a setting made in code.
std::string location(const Options::Entry& entry);

}  // namespace slcl
