#pragma once

#include <iostream>
#include <map>
#include <string>

#include "IpException.hpp"
#include "IpJournalist.hpp"

namespace slcl {
class Options;
}

namespace Ipopt {

DECLARE_STD_EXCEPTION(OPTION_INVALID);

/// Takes Ipopt's options and slcl's. A setter prints why and returns false if the name is unknown or the value bad.
class IPOPTLIB_EXPORT OptionsList : public ReferencedObject {
 public:
  explicit OptionsList(const SmartPtr<Journalist>& journalist = new Journalist) : journalist_(journalist) {}

  /// Without `allow_clobber`, later settings of the option are passed over.
  bool SetStringValue(const std::string& tag, const std::string& value, bool allow_clobber = true,
                      bool dont_print = false);
  bool SetNumericValue(const std::string& tag, Number value, bool allow_clobber = true, bool dont_print = false);
  bool SetIntegerValue(const std::string& tag, Index value, bool allow_clobber = true, bool dont_print = false);
  bool SetBoolValue(const std::string& tag, bool value, bool allow_clobber = true, bool dont_print = false);

  bool SetStringValueIfUnset(const std::string& tag, const std::string& value, bool allow_clobber = true,
                             bool dont_print = false);
  bool SetNumericValueIfUnset(const std::string& tag, Number value, bool allow_clobber = true, bool dont_print = false);
  bool SetIntegerValueIfUnset(const std::string& tag, Index value, bool allow_clobber = true, bool dont_print = false);
  bool SetBoolValueIfUnset(const std::string& tag, bool value, bool allow_clobber = true, bool dont_print = false);

  bool UnsetValue(const std::string& tag);
  void clear();

  /// They return whether the option is set. If not, `value` gets slcl's default, if it has one.
  bool GetStringValue(const std::string& tag, std::string& value, const std::string& prefix) const;
  bool GetNumericValue(const std::string& tag, Number& value, const std::string& prefix) const;
  bool GetIntegerValue(const std::string& tag, Index& value, const std::string& prefix) const;
  bool GetBoolValue(const std::string& tag, bool& value, const std::string& prefix) const;

  void PrintList(std::string& list) const;
  void PrintUserOptions(std::string& list) const { PrintList(list); }

 private:
  friend class IpoptApplication;

  struct Value {
    std::string text;
    std::string origin;
    bool allows_clobber;
  };

  /// Takes all of the settings, or none.
  bool Merge(const slcl::Options& settings, bool allow_clobber);
  slcl::Options All() const;
  bool IsSet(const std::string& tag) const;

  SmartPtr<Journalist> journalist_;
  std::map<std::string, Value> values_;
};

}  // namespace Ipopt
