#include "command_line.hpp"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "nl_paths.hpp"

namespace slcl::ampl {
namespace {

using Action = CommandLine::Action;
using Settings = std::vector<Options::Entry>;

constexpr const char* default_options_file = "slcl.opt";
constexpr const char* options_variable = "slcl_options";
constexpr std::string_view blanks = " \t\r\n";

void skip(std::string_view& text, std::string_view letters) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(letters)));
}

/// Takes a word up to one of the stops, or else a quotation.
std::string take_word(std::string_view& text, std::string_view stops) {
  const bool is_quoted = text.starts_with('"') || text.starts_with('\'');
  const std::size_t end = std::min(text.size(), is_quoted ? text.find(text.front(), 1) : text.find_first_of(stops));
  const std::string_view word = text.substr(0, end).substr(is_quoted ? 1 : 0);
  text.remove_prefix(std::min(text.size(), is_quoted ? end + 1 : end));
  return std::string(word);
}

/// AMPL's convention: `name=value` or `name value`, between blanks.
Settings settings_in_environment() {
  const char* variable = std::getenv(options_variable);  // NOLINT(concurrency-mt-unsafe): there is one thread yet.
  std::string_view text = variable != nullptr ? variable : "";
  Settings settings;
  for (skip(text, blanks); !text.empty(); skip(text, blanks)) {
    const std::string name = take_word(text, " \t\r\n=");
    skip(text, " \t=");
    settings.push_back({name, take_word(text, blanks), options_variable});
  }
  return settings;
}

Options::Entry parse_setting(std::string_view word) {
  const std::size_t equals = word.find('=');
  std::string_view value = word.substr(equals + 1);
  return {std::string(word.substr(0, equals)), take_word(value, ""), "the command line"};
}

Options layered_options(Settings settings) {
  const auto names_file = [](const Options::Entry& entry) {
    return strcasecmp(entry.name.c_str(), "option_file_name") == 0;
  };
  const auto named = std::find_if(settings.rbegin(), settings.rend(), names_file);
  Options options;
  if (named != settings.rend()) {
    options.set(named->name, named->value);
  } else if (access(default_options_file, F_OK) == 0) {
    options.read_file(default_options_file);
  }
  std::erase_if(settings, names_file);
  // Pyomo passes an option named subsolver on as "solver".
  for (const auto& [name, value, origin] : settings) options.set(name == "solver" ? "subsolver" : name, value, origin);
  return options;
}

void apply_flag(std::string_view flag, CommandLine& command) {
  if (flag == "-AMPL") {
    command.is_ampl = command.writes_sol = true;
  } else if (flag == "--sol" || flag == "-s") {
    command.writes_sol = true;
  } else if (flag == "--solution") {
    command.prints_whole_solution = true;
  } else if (flag == "--no-compile") {
    command.may_compile = false;
  } else if (flag == "--help" || flag == "-h" || flag == "-?") {
    command.action = Action::help;
  } else if (flag == "--version" || flag == "-v") {
    command.action = Action::version;
  } else if (flag == "--help-options" || flag == "-=") {
    command.action = Action::help_options;
  } else if (flag == "--help-options=markdown") {
    command.action = Action::options_page;
  } else if (flag == "--list-subsolvers") {
    command.action = Action::list_subsolvers;
  } else {
    throw Error("unknown flag " + std::string(flag) + "; options are given as name=value, and --help lists the flags");
  }
}

}  // namespace

CommandLine parse_command_line(std::span<char* const> arguments) {
  constexpr std::string_view json_flag = "--json=";
  CommandLine command;
  Settings settings = settings_in_environment();
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    const std::string_view word = arguments[k];
    const bool is_model_path = command.model.empty() && has_nl_extension(word);
    if (word == "--json" || word.starts_with(json_flag)) {
      if (word != "--json") command.json_path = word.substr(json_flag.size());
      if (word == "--json" && ++k < arguments.size()) command.json_path = arguments[k];
      if (command.json_path.empty()) throw Error("--json needs a file name, or - for standard output");
    } else if (word.starts_with('-')) {
      apply_flag(word, command);
    } else if (word.find('=') != std::string_view::npos && !is_model_path) {
      settings.push_back(parse_setting(word));
    } else if (command.model.empty()) {
      command.model = word;
    } else {
      throw Error("unexpected argument \"" + std::string(word) + "\"; give one model, and options as name=value");
    }
  }
  if (command.action == Action::help || command.action == Action::version) return command;
  if (command.action == Action::solve && command.model.empty()) throw Error("no model was given; see slcl --help");
  command.options = layered_options(std::move(settings));
  if (command.json_path == "-") command.options.set("print_level", 0);
  return command;
}

}  // namespace slcl::ampl
