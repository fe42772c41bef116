#include "options/settings.hpp"

#include <algorithm>

#include "options/table.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

using Type = OptionSpec::Type;

template <class Value>
void assign(Value& field, const Options::Entry& entry, const Range& range) {
  if constexpr (std::is_same_v<Value, bool>) {
    field = parse_boolean(entry);
  } else if constexpr (std::is_integral_v<Value>) {
    field = static_cast<Value>(parse_integer(entry, range));
  } else if constexpr (std::is_floating_point_v<Value>) {
    field = parse_real(entry, range);
  } else if constexpr (std::is_enum_v<Value>) {
    field = static_cast<Value>(parse_choice(entry, choices(field)));
  } else {
    field = entry.value;
  }
}

void assign(Settings& settings, const OptionRow& row, const Options::Entry& entry) {
  std::visit([&](auto field) { assign(settings.*field, entry, row.range); }, row.field);
}

template <class Value>
void describe(const Value& default_value, OptionSpec& spec) {
  if constexpr (std::is_same_v<Value, bool>) {
    spec.type = Type::boolean;
    spec.default_value = default_value ? "yes" : "no";
  } else if constexpr (std::is_integral_v<Value>) {
    spec.type = Type::integer;
    spec.default_value = std::to_string(default_value);
  } else if constexpr (std::is_floating_point_v<Value>) {
    spec.type = Type::real;
    spec.default_value = shortest(default_value);
  } else if constexpr (std::is_enum_v<Value>) {
    spec.type = Type::choice;
    for (const std::string_view choice : choices(default_value)) spec.choices.emplace_back(choice);
    spec.default_value = spec.choices[static_cast<std::size_t>(default_value)];
  } else {
    spec.type = Type::text;
    spec.default_value = default_value;
  }
}

}  // namespace

Settings read_settings(const Options& options, const std::function<void(const Options::Entry&)>& on_foreign) {
  Settings settings;
  for (const Options::Entry& entry : options.entries()) {
    const auto* row = std::ranges::find(option_table, entry.name, &OptionRow::name);
    if (row == option_table.end()) {
      on_foreign(entry);
    } else {
      assign(settings, *row, entry);
    }
  }
  if (settings.subsolver.find('/') == std::string::npos) settings.subsolver = lower_case(settings.subsolver);
  return settings;
}

Settings read_settings(const Options& options, std::initializer_list<std::string_view> names) {
  Settings settings;
  for (const std::string_view name : names) {
    const Options::Entry* entry = options.find(name);
    if (entry != nullptr) assign(settings, *std::ranges::find(option_table, name, &OptionRow::name), *entry);
  }
  return settings;
}

std::vector<OptionSpec> core_options() {
  const Settings defaults;
  std::vector<OptionSpec> specs;
  for (const OptionRow& row : option_table) {
    OptionSpec spec{.name = std::string(row.name),
                    .default_value = {},
                    .help = std::string(row.help),
                    .lower = row.range.lower,
                    .upper = row.range.upper,
                    .excludes_lower = row.range.excludes_lower};
    std::visit([&](auto field) { describe(defaults.*field, spec); }, row.field);
    specs.push_back(std::move(spec));
  }
  return specs;
}

}  // namespace slcl
