#include "slcl/options.hpp"

#include <algorithm>
#include <map>

#include "options/file.hpp"
#include "options/values.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

constexpr std::string_view file_option = "option_file_name";

Options::Entry entry_or_default(const Options& options, const OptionSpec& spec) {
  const Options::Entry* entry = options.find(spec.name);
  return entry != nullptr ? *entry : Options::Entry{spec.name, spec.default_value, "its default"};
}

Range range_of(const OptionSpec& spec) { return {spec.lower, spec.upper, spec.excludes_lower}; }

}  // namespace

Options::Options(std::initializer_list<std::pair<std::string_view, std::string_view>> settings) {
  for (const auto& [name, value] : settings) set(name, value);
}

Options& Options::set(std::string_view name, std::string_view value, std::string_view origin) {
  Entry entry{lower_case(name), std::string(value), std::string(origin)};
  if (entry.name == file_option) return value.empty() ? *this : read_file(entry.value);

  const auto earlier = std::ranges::find(entries_, entry.name, &Entry::name);
  if (earlier == entries_.end()) {
    entries_.push_back(std::move(entry));
  } else {
    *earlier = std::move(entry);
  }
  return *this;
}

Options& Options::set(std::string_view name, double value) { return set(name, shortest(value)); }

Options& Options::read_file(const std::string& path) { return read_text(read_options_file(path), path); }

Options& Options::read_text(std::string_view text, const std::string& origin) {
  std::map<std::string, std::string> first_origin;
  for (const Entry& entry : parse_options_file(text, origin)) {
    const auto [first, is_new] = first_origin.emplace(entry.name, entry.origin);
    if (entry.name == file_option) {
      warnings_.push_back(location(entry) + entry.name + " has no effect inside a file");
    } else if (is_new) {
      set(entry.name, entry.value, entry.origin);
    } else {
      warnings_.push_back(location(entry) + entry.name + " is set again; the value at " + first->second + " stands");
    }
  }
  return *this;
}

double Options::real(const OptionSpec& spec) const { return parse_real(entry_or_default(*this, spec), range_of(spec)); }

long Options::integer(const OptionSpec& spec) const {
  return parse_integer(entry_or_default(*this, spec), range_of(spec));
}

bool Options::boolean(const OptionSpec& spec) const { return parse_boolean(entry_or_default(*this, spec)); }

std::string Options::text(const OptionSpec& spec) const {
  Entry entry = entry_or_default(*this, spec);
  if (spec.type != OptionSpec::Type::choice) return std::move(entry.value);
  const std::vector<std::string_view> choices(spec.choices.begin(), spec.choices.end());
  return spec.choices[parse_choice(entry, choices)];
}

const Options::Entry* Options::find(std::string_view name) const {
  const auto entry = std::ranges::find(entries_, name, &Entry::name);
  return entry == entries_.end() ? nullptr : &*entry;
}

}  // namespace slcl
