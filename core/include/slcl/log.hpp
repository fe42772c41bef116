// What a solve prints. A Solver keeps a log of its own, unless it is lent one by Solver::log_to().
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "slcl/export.hpp"
#include "slcl/options.hpp"
#include "slcl/result.hpp"

namespace slcl {

struct StepDetails;

class SLCL_API Log {
 public:
  /// Takes one or more lines, without the last line feed, and the least `print_level` at which they appear.
  using Screen = std::function<void(int level, std::string_view text)>;

  /// Follows `print_level`, `output_file` and `file_print_level`. Without a screen it prints to standard output.
  /// Throws Error if the file cannot be opened.
  explicit Log(const Options& options, Screen screen = {});
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;
  ~Log();

  /// Whether anything is printed; a caller may skip composing a note otherwise.
  [[nodiscard]] bool is_enabled() const;

  void note(std::string_view text);
  void warning(std::string_view text);

  /// A line for each major; minors appear as progress during a long subproblem, and all at a high print level.
  void iteration(const Iteration& iteration);

  /// The same, with the details of the step that a high print level adds to the line.
  void iteration(const Iteration& iteration, const StepDetails& step);

  void summary(const Result& result);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace slcl
