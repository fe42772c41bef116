// What a solve prints, to standard output and to `output_file`.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <memory>
#include <string_view>

#include "model/checked_nlp.hpp"
#include "options/settings.hpp"
#include "slcl/result.hpp"

namespace slcl {

class Log {
 public:
  /// Throws Error if the output file cannot be opened.
  explicit Log(const Settings& settings);

  /// Whether anything is printed; a caller may skip composing a note otherwise.
  [[nodiscard]] bool is_enabled() const { return shows(Level::warnings); }

  /// The sizes, and the warnings in `data`.
  void problem(const NlpData& data);
  void note(std::string_view text);
  void warning(std::string_view text);

  /// A line for each major; minors appear as progress during a long subproblem, and all at a high print level.
  void iteration(const Iteration& iteration);

  void summary(const Result& result);

 private:
  /// The least print level at which each kind of line appears.
  enum class Level { warnings = 1, notes = 3, majors = 5, minors = 6 };

  [[nodiscard]] bool shows(Level level) const {
    return std::max(screen_level_, file_level_) >= static_cast<int>(level);
  }
  void write(Level level, std::string_view line);

  int screen_level_;
  int file_level_ = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  int table_rows_ = 0;
  std::chrono::steady_clock::time_point latest_row_;
};

}  // namespace slcl
