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

/// A destination for the messages of each category up to a level.
class IPOPTLIB_EXPORT Journal : public ReferencedObject {
 public:
  Journal(const std::string& name, EJournalLevel default_level);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal() override;

  virtual std::string Name() { return name_; }
  virtual void SetPrintLevel(EJournalCategory category, EJournalLevel level) { levels_[category] = level; }
  virtual void SetAllPrintLevels(EJournalLevel level);
  virtual bool IsAccepted(EJournalCategory category, EJournalLevel level) const { return level <= levels_[category]; }

  virtual void Print(EJournalCategory category, EJournalLevel level, const char* text) {
    PrintImpl(category, level, text);
  }
  virtual void Printf(EJournalCategory category, EJournalLevel level, const char* format, va_list arguments) {
    PrintfImpl(category, level, format, arguments);
  }
  virtual void FlushBuffer() { FlushBufferImpl(); }

 protected:
  virtual void PrintImpl(EJournalCategory category, EJournalLevel level, const char* text) = 0;
  virtual void PrintfImpl(EJournalCategory category, EJournalLevel level, const char* format, va_list arguments) = 0;
  virtual void FlushBufferImpl() = 0;

 private:
  std::string name_;
  Index levels_[J_LAST_CATEGORY];
};

class IPOPTLIB_EXPORT FileJournal : public Journal {
 public:
  FileJournal(const std::string& name, EJournalLevel default_level) : Journal(name, default_level) {}
  ~FileJournal() override;

  /// The names "stdout" and "stderr" stand for those streams.
  virtual bool Open(const char* file_name, bool append = false);

 protected:
  void PrintImpl(EJournalCategory category, EJournalLevel level, const char* text) override;
  void PrintfImpl(EJournalCategory category, EJournalLevel level, const char* format, va_list arguments) override;
  void FlushBufferImpl() override;

 private:
  void Close();

  std::FILE* file_ = nullptr;
};

class IPOPTLIB_EXPORT StreamJournal : public Journal {
 public:
  StreamJournal(const std::string& name, EJournalLevel default_level) : Journal(name, default_level) {}

  /// The stream must outlive its use.
  void SetOutputStream(std::ostream* stream) { stream_ = stream; }

 protected:
  void PrintImpl(EJournalCategory category, EJournalLevel level, const char* text) override;
  void PrintfImpl(EJournalCategory category, EJournalLevel level, const char* format, va_list arguments) override;
  void FlushBufferImpl() override;

 private:
  std::ostream* stream_ = nullptr;
};

/// Passes messages to the journals of an IpoptApplication. The one named "console" follows `print_level`. A Journalist
/// of your own takes no journals, and prints to standard output.
class IPOPTLIB_EXPORT Journalist : public ReferencedObject {
 public:
  void Printf(EJournalLevel level, EJournalCategory category, const char* format, ...) const
      __attribute__((format(printf, 4, 5)));
  void PrintfIndented(EJournalLevel level, EJournalCategory category, Index indent_level, const char* format, ...) const
      __attribute__((format(printf, 5, 6)));
  void VPrintf(EJournalLevel level, EJournalCategory category, const char* format, va_list arguments) const;
  bool ProduceOutput(EJournalLevel level, EJournalCategory category) const;
  void FlushBuffer() const;

  /// False, or null, if the name is taken or the file cannot be opened.
  bool AddJournal(const SmartPtr<Journal>& journal);
  SmartPtr<Journal> AddFileJournal(const std::string& name, const std::string& file_name,
                                   EJournalLevel default_level = J_WARNING, bool append = false);

  /// Null if there is none of that name.
  SmartPtr<Journal> GetJournal(const std::string& name);

  void DeleteAllJournals();

 private:
  friend class OptionsList;
  friend class JournalList;

  void SetConsoleLevel(Index level);

  bool has_console_ = true;  ///< On standard output.
  Index level_ = J_ITERSUMMARY;
};

}  // namespace Ipopt
