// What a solve prints, to standard output and to `output_file`.
#pragma once

#include <string_view>

#include "model/checked_nlp.hpp"
#include "options/settings.hpp"
#include "slcl/result.hpp"

namespace slcl {

class Log {
 public:
  /// Throws Error if the output file cannot be opened.
  explicit Log(const Settings& settings);
  ~Log();

  /// Whether anything is printed; a caller may skip composing a note otherwise.
  [[nodiscard]] bool is_enabled() const;

  void problem(const NlpData& data);
  void note(std::string_view text);
  void warning(std::string_view text);

  /// A line for each major; minors appear as progress during a long subproblem, and all at a high print level.
  void iteration(const Iteration& iteration);

  void summary(const Result& result);
};

}  // namespace slcl
