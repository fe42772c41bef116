// Options by name; docs/options.md lists them.
#pragma once

#include <concepts>
#include <initializer_list>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "slcl/export.hpp"

namespace slcl {

/// A request that cannot be honoured: a bad option, an unreadable file, a subsolver that is not there.
class SLCL_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Declares an option, for validation, for help and for reading it:
///
///   OptionSpec memory{.name = "my_memory", .type = OptionSpec::Type::integer, .default_value = "10",
///                     .help = "How many steps to remember.", .lower = 1};
struct OptionSpec {
  enum class Type { real, integer, boolean, choice, text };

  std::string name;  ///< In lower case.
  Type type = Type::real;
  std::string default_value;  ///< As a file would give it.
  std::string help;
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  bool excludes_lower = false;
  std::vector<std::string> choices{};  ///< In lower case.
};

/// A list of settings. A later call overrides an earlier one. Names and values are checked when a solve begins.
class SLCL_API Options {
 public:
  struct Entry {
    std::string name;  ///< In lower case.
    std::string value;
    std::string origin;  ///< For messages: "slcl.opt:3", say.
  };

  Options() = default;
  Options(std::initializer_list<std::pair<std::string_view, std::string_view>> settings);

  /// Setting `option_file_name` is read_file().
  Options& set(std::string_view name, std::string_view value, std::string_view origin = {});
  Options& set(std::string_view name, double value);
  Options& set(std::string_view name, std::same_as<bool> auto value) { return set(name, value ? "yes" : "no"); }

  /// Reads lines of `name value`. Throws Error if the file is unreadable or malformed.
  Options& read_file(const std::string& path);

  /// The same, given a file's contents. Messages call it by `origin`.
  Options& read_text(std::string_view text, const std::string& origin);

  /// Throws Error, as a solve would, for a name that neither the core nor a subsolver knows, a bad value, or a
  /// subsolver that cannot be loaded.
  void validate() const;

  /// The value set, or else the default. They throw Error if the value does not fit the spec.
  [[nodiscard]] double real(const OptionSpec& spec) const;
  [[nodiscard]] long integer(const OptionSpec& spec) const;
  [[nodiscard]] bool boolean(const OptionSpec& spec) const;
  [[nodiscard]] std::string text(const OptionSpec& spec) const;  ///< Also for a choice, which comes in lower case.

  /// Null if the option is not set.
  [[nodiscard]] const Entry* find(std::string_view name) const;
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// What was odd about the files read. A solve logs these.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<Entry> entries_;
  std::vector<std::string> warnings_;
};

/// The options of the library itself. Those of a subsolver are in its SubsolverFactory.
SLCL_API std::vector<OptionSpec> core_options();

}  // namespace slcl
