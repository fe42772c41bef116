#pragma once

#include <optional>

#include "journal_list.hpp"
#include "slcl/log.hpp"
#include "translation.hpp"

namespace slcl::ipopt {

/// The log of one solve, which goes to an application's journals. While it lives, `output_file` is one of them.
class SolveLog {
 public:
  /// Throws Error if that file cannot be opened.
  SolveLog(Ipopt::JournalList& journals, const Translation& translation);
  SolveLog(const SolveLog&) = delete;
  SolveLog& operator=(const SolveLog&) = delete;
  ~SolveLog() { journals_.remove(GetRawPtr(file_)); }

  [[nodiscard]] Log& log() { return *log_; }

 private:
  Ipopt::JournalList& journals_;
  Ipopt::SmartPtr<Ipopt::Journal> file_;
  std::optional<Log> log_;
};

}  // namespace slcl::ipopt
