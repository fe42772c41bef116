// Only the registry knows the subsolvers' options, so a whole list of options is checked here.
#include <algorithm>

#include "options/table.hpp"
#include "registry/lookup.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

void check_value(const Options& options, const OptionSpec& spec) {
  using Type = OptionSpec::Type;
  switch (spec.type) {
    case Type::real: return static_cast<void>(options.real(spec));
    case Type::integer: return static_cast<void>(options.integer(spec));
    case Type::boolean: return static_cast<void>(options.boolean(spec));
    case Type::choice:
    case Type::text: return static_cast<void>(options.text(spec));
  }
}

void check_subsolver_option(const Options& options, const Options::Entry& entry) {
  std::vector<std::string> names;
  for (const OptionRow& row : option_table) names.emplace_back(row.name);
  for (const SubsolverFactory& factory : available_subsolvers(options)) {
    for (const OptionSpec& spec : factory.options) {
      if (spec.name == entry.name) check_value(options, spec);
      names.push_back(spec.name);
    }
  }
  if (std::ranges::find(names, entry.name) != names.end()) return;
  throw Error(location(entry) + "unknown option " + in_quotes(entry.name) + "; did you mean " +
              nearest_word(entry.name, names) + "?");
}

}  // namespace

Settings validated_settings(const Options& options) {
  return read_settings(options, [&](const Options::Entry& entry) { check_subsolver_option(options, entry); });
}

void Options::validate() const { find_subsolvers(validated_settings(*this), *this); }

}  // namespace slcl
