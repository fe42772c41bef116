#include "solve_log.hpp"

#include <cerrno>
#include <system_error>

namespace slcl::ipopt {

SolveLog::SolveLog(Ipopt::JournalList& journals, const Translation& translation) : journals_(journals) {
  using namespace Ipopt;
  // A console of the program's own may have come after print_level was set.
  const SmartPtr<Journal> console = journals.GetJournal("console");
  if (IsValid(console) && translation.solver_options.find("print_level") != nullptr) {
    console->SetAllPrintLevels(static_cast<EJournalLevel>(translation.print_level));
  }
  if (const std::string& path = translation.output_file; !path.empty()) {
    const SmartPtr<FileJournal> file =
        new FileJournal("OutputFile:" + path, static_cast<EJournalLevel>(translation.file_print_level));
    if (!file->Open(path.c_str(), translation.appends_to_file)) {
      const std::string reason = std::generic_category().message(errno);
      throw Error("cannot write the output_file " + path + ": " + reason);
    }
    file_ = GetRawPtr(file);
    journals.add(file_);
  }

  int level = J_NONE;
  while (level < J_ALL && journals.ProduceOutput(static_cast<EJournalLevel>(level + 1), J_MAIN)) ++level;
  log_.emplace(Options().set("print_level", std::to_string(level)), [&journals](int of_text, std::string_view text) {
    journals.Printf(static_cast<EJournalLevel>(of_text), J_MAIN, "%.*s\n", static_cast<int>(text.size()), text.data());
    journals.FlushBuffer();
  });
}

}  // namespace slcl::ipopt
