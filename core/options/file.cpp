#include "options/file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "options/encoding.hpp"
#include "text/text.hpp"

namespace slcl {
namespace {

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

}  // namespace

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

}  // namespace slcl
