#pragma once

#include <vector>

#include "IpJournalist.hpp"

namespace Ipopt {

/// An application's Journalist. The journals are kept apart from that class, as programs have its size compiled in.
class JournalList final : public Journalist {
 public:
  JournalList();

  static JournalList& of(Journalist& journalist) { return dynamic_cast<JournalList&>(journalist); }

  /// Those that have not been deleted.
  [[nodiscard]] std::vector<SmartPtr<Journal>> journals() const;

  void add(const SmartPtr<Journal>& journal) { added_.push_back(journal); }
  void remove(const Journal* journal);
  void clear() { added_.clear(); }

 private:
  SmartPtr<Journal> console_;
  std::vector<SmartPtr<Journal>> added_;
};

}  // namespace Ipopt
