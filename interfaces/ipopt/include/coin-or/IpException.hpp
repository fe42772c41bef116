#pragma once

#include <string>
#include <utility>

#include "IpJournalist.hpp"
#include "IpUtils.hpp"

namespace Ipopt {

/// Thrown from a callback, it ends the solve with Unrecoverable_Exception.
class IPOPTLIB_EXPORT IpoptException {
 public:
  IpoptException(std::string message, std::string file, Index line, std::string type = "IpoptException")
      : message_(std::move(message)), file_(std::move(file)), line_(line), type_(std::move(type)) {}
  virtual ~IpoptException() = default;

  const std::string& Message() const { return message_; }

  void ReportException(const Journalist& journalist, EJournalLevel level = J_ERROR) const {
    journalist.Printf(level, J_MAIN, "%s at %s:%d: %s\n", type_.c_str(), file_.c_str(), line_, message_.c_str());
  }

 private:
  std::string message_;
  std::string file_;
  Index line_;
  std::string type_;
};

}  // namespace Ipopt

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments name types.
#define DECLARE_STD_EXCEPTION(Type)                                                  \
  class IPOPTLIB_EXPORT Type : public Ipopt::IpoptException {                        \
   public:                                                                           \
    Type(std::string message, std::string file, Ipopt::Index line)                   \
        : Ipopt::IpoptException(std::move(message), std::move(file), line, #Type) {} \
  }

#define THROW_EXCEPTION(Type, message) throw Type((message), __FILE__, __LINE__);

#define ASSERT_EXCEPTION(condition, Type, message) \
  if (!(condition)) THROW_EXCEPTION(Type, std::string(#condition " is false: ") + (message))
// NOLINTEND(bugprone-macro-parentheses)
