#include <algorithm>
#include <string_view>

#include "IpJournalist.hpp"

namespace Ipopt {

Journal::Journal(const std::string& name, EJournalLevel default_level) : name_(name) {
  std::ranges::fill(levels_, default_level);
}

Journal::~Journal() = default;

void Journal::SetAllPrintLevels(EJournalLevel level) { std::ranges::fill(levels_, level); }

FileJournal::~FileJournal() { Close(); }

bool FileJournal::Open(const char* file_name, bool append) {
  Close();
  const std::string_view name = file_name;
  file_ = name == "stdout" ? stdout : name == "stderr" ? stderr : std::fopen(file_name, append ? "ae" : "we");
  return file_ != nullptr;
}

void FileJournal::Close() {
  if (file_ != nullptr && file_ != stdout && file_ != stderr) std::fclose(file_);
  file_ = nullptr;
}

void FileJournal::PrintImpl(EJournalCategory /*category*/, EJournalLevel /*level*/, const char* text) {
  if (file_ != nullptr) std::fputs(text, file_);
}

void FileJournal::PrintfImpl(EJournalCategory /*category*/, EJournalLevel /*level*/, const char* format,
                             va_list arguments) {
  if (file_ != nullptr) std::vfprintf(file_, format, arguments);
}

void FileJournal::FlushBufferImpl() {
  if (file_ != nullptr) std::fflush(file_);
}

void StreamJournal::PrintImpl(EJournalCategory /*category*/, EJournalLevel /*level*/, const char* text) {
  if (stream_ != nullptr) *stream_ << text;
}

void StreamJournal::PrintfImpl(EJournalCategory category, EJournalLevel level, const char* format, va_list arguments) {
  va_list copy;
  va_copy(copy, arguments);
  std::string text(std::max(0, std::vsnprintf(nullptr, 0, format, copy)), ' ');
  va_end(copy);
  std::vsnprintf(text.data(), text.size() + 1, format, arguments);
  PrintImpl(category, level, text.c_str());
}

void StreamJournal::FlushBufferImpl() {
  if (stream_ != nullptr) stream_->flush();
}

}  // namespace Ipopt
