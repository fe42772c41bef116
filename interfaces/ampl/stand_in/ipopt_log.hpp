#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "outcome.hpp"
#include "slcl/log.hpp"

namespace slcl::ampl {

/// A log with the table and the summary lines that Ipopt's clients parse, on standard output and in `output_file`.
class IpoptLog {
 public:
  /// Prints the banner. Throws Error if the file cannot be opened.
  explicit IpoptLog(const ipopt::Translation& translation);
  IpoptLog(const IpoptLog&) = delete;
  IpoptLog& operator=(const IpoptLog&) = delete;

  /// For slcl's own warnings and notes. Clients take the table to be unbroken, so those that come during it wait.
  [[nodiscard]] Log& notes() { return *notes_; }

  void iteration(const Iteration& iteration);
  void summary(const Result& result, const IpoptOutcome& outcome);

 private:
  void write(int level, std::string_view text) const;

  int screen_level_;
  int file_level_ = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::optional<Log> notes_;
  std::vector<std::pair<int, std::string>> waiting_notes_;
  long latest_minor_ = -1;
  long rows_ = 0;
};

}  // namespace slcl::ampl
