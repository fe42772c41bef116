#include <algorithm>

#include "journal_list.hpp"

namespace Ipopt {
namespace {

constexpr const char* console_name = "console";

const JournalList* list_of(const Journalist* journalist) { return dynamic_cast<const JournalList*>(journalist); }

}  // namespace

JournalList::JournalList() {
  const SmartPtr<FileJournal> console = new FileJournal(console_name, J_ITERSUMMARY);
  console->Open("stdout");
  console_ = GetRawPtr(console);
}

std::vector<SmartPtr<Journal>> JournalList::journals() const {
  std::vector<SmartPtr<Journal>> all = added_;
  if (has_console_) all.push_back(console_);
  return all;
}

void JournalList::remove(const Journal* journal) {
  std::erase_if(added_, [&](const SmartPtr<Journal>& added) { return GetRawPtr(added) == journal; });
}

void Journalist::Printf(EJournalLevel level, EJournalCategory category, const char* format, ...) const {
  va_list arguments;
  va_start(arguments, format);
  VPrintf(level, category, format, arguments);
  va_end(arguments);
}

void Journalist::PrintfIndented(EJournalLevel level, EJournalCategory category, Index indent_level, const char* format,
                                ...) const {
  Printf(level, category, "%*s", 2 * indent_level, "");
  va_list arguments;
  va_start(arguments, format);
  VPrintf(level, category, format, arguments);
  va_end(arguments);
}

void Journalist::VPrintf(EJournalLevel level, EJournalCategory category, const char* format, va_list arguments) const {
  if (list_of(this) == nullptr) {
    if (ProduceOutput(level, category)) std::vprintf(format, arguments);
    return;
  }
  for (const SmartPtr<Journal>& journal : list_of(this)->journals()) {
    if (!journal->IsAccepted(category, level)) continue;
    va_list copy;
    va_copy(copy, arguments);
    journal->Printf(category, level, format, copy);
    va_end(copy);
  }
}

bool Journalist::ProduceOutput(EJournalLevel level, EJournalCategory category) const {
  if (list_of(this) == nullptr) return has_console_ && level <= level_;
  return std::ranges::any_of(list_of(this)->journals(),
                             [&](const SmartPtr<Journal>& journal) { return journal->IsAccepted(category, level); });
}

void Journalist::FlushBuffer() const {
  if (list_of(this) == nullptr) return static_cast<void>(std::fflush(stdout));
  for (const SmartPtr<Journal>& journal : list_of(this)->journals()) journal->FlushBuffer();
}

bool Journalist::AddJournal(const SmartPtr<Journal>& journal) {
  if (list_of(this) == nullptr || IsNull(journal) || IsValid(GetJournal(journal->Name()))) return false;
  JournalList::of(*this).add(journal);
  return true;
}

SmartPtr<Journal> Journalist::AddFileJournal(const std::string& name, const std::string& file_name,
                                             EJournalLevel default_level, bool append) {
  const SmartPtr<FileJournal> journal = new FileJournal(name, default_level);
  const bool is_added =
      IsNull(GetJournal(name)) && journal->Open(file_name.c_str(), append) && AddJournal(GetRawPtr(journal));
  return is_added ? GetRawPtr(journal) : nullptr;
}

SmartPtr<Journal> Journalist::GetJournal(const std::string& name) {
  if (list_of(this) == nullptr) return nullptr;
  for (const SmartPtr<Journal>& journal : list_of(this)->journals()) {
    if (journal->Name() == name) return journal;
  }
  return nullptr;
}

void Journalist::DeleteAllJournals() {
  has_console_ = false;
  if (list_of(this) != nullptr) JournalList::of(*this).clear();
}

void Journalist::SetConsoleLevel(Index level) {
  level_ = level;
  const SmartPtr<Journal> console = GetJournal(console_name);
  if (IsValid(console)) console->SetAllPrintLevels(static_cast<EJournalLevel>(level));
}

}  // namespace Ipopt
