#include "help.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "number_text.hpp"
#include "slcl/registry.hpp"

namespace slcl::ampl {
namespace {

constexpr std::string_view page_introduction = R"(# Options

This page lists every option, with its values and its default.
<!-- Generated: slcl --help-options=markdown > docs/options.md -->

[Setting options](setting-options.md) gives the syntax of options files and says which setting wins.
)";

struct Section {
  std::string title;
  std::vector<OptionSpec> options;
};

std::vector<Section> sections(const Options& options) {
  std::vector<Section> all{{"General", core_options()}};
  for (const SubsolverFactory& factory : available_subsolvers(options)) {
    if (!factory.options.empty()) all.push_back({"Subsolver " + factory.name, factory.options});
  }
  return all;
}

std::string allowed_values(const OptionSpec& spec) {
  std::string text;
  switch (spec.type) {
    case OptionSpec::Type::boolean: return "yes, no";
    case OptionSpec::Type::text: return "text";
    case OptionSpec::Type::choice:
      for (const std::string& choice : spec.choices) text += (text.empty() ? "" : ", ") + choice;
      return text;
    case OptionSpec::Type::integer: text = "integer"; break;
    case OptionSpec::Type::real: text = "real"; break;
  }
  if (std::isfinite(spec.lower)) text += (spec.excludes_lower ? " > " : " >= ") + number_text(spec.lower);
  if (std::isfinite(spec.upper)) text += (std::isfinite(spec.lower) ? ", <= " : " <= ") + number_text(spec.upper);
  return text;
}

std::string wrapped(std::string_view text) {
  constexpr std::size_t width = 76;
  std::string lines;
  while (!text.empty()) {
    const std::string_view line = text.size() <= width ? text : text.substr(0, text.rfind(' ', width));
    lines.append("    ").append(line).append("\n");
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
  return lines;
}

}  // namespace

std::string subsolver_list(const Options& options) {
  constexpr std::size_t name_width = 18;
  std::string text;
  for (const SubsolverFactory& factory : available_subsolvers(options)) {
    text += factory.name + std::string(name_width - std::min(name_width - 1, factory.name.size()), ' ') +
            factory.summary + '\n';
  }
  return text;
}

std::string options_help(const Options& options) {
  std::string text;
  for (const auto& [title, specs] : sections(options)) {
    text += (text.empty() ? "" : "\n") + title + "\n\n";
    for (const OptionSpec& spec : specs) {
      const std::string initial = spec.default_value.empty() ? "" : "; default " + spec.default_value;
      text += spec.name + " (" + allowed_values(spec) + initial + ")\n" + wrapped(spec.help);
    }
  }
  return text;
}

std::string options_page(const Options& options) {
  std::string text(page_introduction);
  for (const auto& [title, specs] : sections(options)) {
    text += "\n## " + title + "\n\n| name | values | default | meaning |\n|---|---|---|---|\n";
    for (const OptionSpec& spec : specs) {
      text +=
          "| `" + spec.name + "` | " + allowed_values(spec) + " | " + spec.default_value + " | " + spec.help + " |\n";
    }
  }
  return text;
}

}  // namespace slcl::ampl
