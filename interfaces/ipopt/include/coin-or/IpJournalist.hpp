#pragma once

#include <cstdarg>
#include <cstdio>
#include <ostream>
#include <string>
#include <vector>

#include "IpSmartPtr.hpp"

namespace Ipopt {

enum EJournalLevel {
  J_INSUPPRESSIBLE = -1,
  J_NONE,
  J_ERROR,
  J_STRONGWARNING,
  J_SUMMARY,
  J_WARNING,
  J_ITERSUMMARY,
  J_DETAILED,
  J_MOREDETAILED,
  J_VECTOR,
  J_MOREVECTOR,
  J_MATRIX,
  J_MOREMATRIX,
  J_ALL,
  J_LAST_LEVEL
};

enum EJournalCategory {
  J_DBG,
  J_STATISTICS,
  J_MAIN,
  J_INITIALIZATION,
  J_BARRIER_UPDATE,
  J_SOLVE_PD_SYSTEM,
  J_FRAC_TO_BOUND,
  J_LINEAR_ALGEBRA,
  J_LINE_SEARCH,
  J_HESSIAN_APPROXIMATION,
  J_SOLUTION,
  J_DOCUMENTATION,
  J_NLP,
  J_TIMING_STATISTICS,
  J_USER_APPLICATION,
  J_USER1,
  J_USER2,
  J_USER3,
  J_USER4,
  J_USER5,
  J_USER6,
  J_USER7,
  J_USER8,
  J_USER9,
  J_USER10,
  J_USER11,
  J_USER12,
  J_USER13,
  J_USER14,
  J_USER15,
  J_USER16,
  J_USER17,
  J_LAST_CATEGORY
};

/// Prints to standard output what `print_level` admits, whatever the category.
class IPOPTLIB_EXPORT Journalist : public ReferencedObject {
 public:
  void Printf(EJournalLevel level, EJournalCategory category, const char* format, ...) const
      __attribute__((format(printf, 4, 5)));
  void VPrintf(EJournalLevel level, EJournalCategory category, const char* format, va_list arguments) const;
  bool ProduceOutput(EJournalLevel level, EJournalCategory /*category*/) const {
    return has_console_ && level <= level_;
  }
  void FlushBuffer() const { std::fflush(stdout); }

  /// Silences the solver on standard output.
  void DeleteAllJournals() { has_console_ = false; }

 private:
  friend class OptionsList;

  bool has_console_ = true;
  Index level_ = J_ITERSUMMARY;
};

}  // namespace Ipopt
