#include "slcl/options.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <map>
#include <memory>
#include <system_error>

#include "options/encoding.hpp"
#include "options/values.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

constexpr std::string_view file_option = "option_file_name";
constexpr std::size_t largest_file = 1 << 20;
constexpr std::size_t most_settings = 10000;

/// What pasting from a web page or a word processor brings, with the plain form of each.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> typography{{{"\u00A0", " "},
                                                                                   {"\u202F", " "},
                                                                                   {"\u200B", ""},
                                                                                   {"\uFEFF", ""},
                                                                                   {"\u2212", "-"},
                                                                                   {"\u201C", "\""},
                                                                                   {"\u201D", "\""}}};

std::string plain_form(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto* match =
        std::ranges::find_if(typography, [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool is_plain = match == typography.end();
    plain += is_plain ? text.substr(0, 1) : match->second;
    text.remove_prefix(is_plain ? 1 : match->first.size());
  }
  return plain;
}

void skip_blanks(std::string_view& line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t\f\v\x1A")));
  if (line.starts_with('#')) line = {};
}

std::string_view take_until(std::string_view& text, std::string_view stops) {
  const std::string_view taken = text.substr(0, text.find_first_of(stops));
  text.remove_prefix(taken.size());
  return taken;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = take_until(text, "\r\n");
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  return line;
}

Options::Entry take_setting(std::string_view& line, const std::string& origin) {
  const std::string name = lower_case(take_until(line, " \t\f\v=#"));
  if (name.empty()) throw Error(origin + ": a name is missing before \"=\"");
  skip_blanks(line);
  if (line.starts_with('=')) line.remove_prefix(1);
  skip_blanks(line);
  if (line.empty()) throw Error(origin + ": " + in_quotes(name) + " has no value; write each setting as: name value");
  if (!line.starts_with('"')) return {name, std::string(take_until(line, " \t\f\v\x1A#")), origin};

  line.remove_prefix(1);
  const std::string_view value = take_until(line, "\"");
  if (line.empty()) throw Error(origin + ": the value of " + in_quotes(name) + " lacks its closing quote");
  line.remove_prefix(1);
  return {name, std::string(value), origin};
}

/// The settings in the order of their lines. Throws Error, with the path and the line.
std::vector<Options::Entry> parse_options_file(std::string_view bytes, const std::string& path) {
  const std::string text = plain_form(decode_text(bytes));
  if (text.find('\0') != std::string::npos) throw Error(path + ": this is a binary file, not an options file");

  std::vector<Options::Entry> entries;
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = take_line(rest);
    for (skip_blanks(line); !line.empty(); skip_blanks(line)) {
      entries.push_back(take_setting(line, path + ":" + std::to_string(number)));
      if (entries.size() > most_settings) throw Error(path + ": an options file may have at most 10000 settings");
    }
  }
  return entries;
}

/// The file's bytes. Throws Error if it cannot be read or is too long.
std::string read_options_file(const std::string& path) {
  const auto unreadable = [&] {
    const std::string reason = std::generic_category().message(errno);
    return Error("cannot read the options file " + path + ": " + reason);
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) throw unreadable();

  std::string bytes;
  std::array<char, 4096> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > largest_file) throw Error(path + ": an options file may be at most 1 MiB long");
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return bytes;
}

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
