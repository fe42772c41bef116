#pragma once

#include <map>
#include <string>
#include <utility>

#include "IpSmartPtr.hpp"

namespace Ipopt {

enum RegisteredOptionType { OT_Number, OT_Integer, OT_String, OT_Unknown };

class IPOPTLIB_EXPORT RegisteredOption : public ReferencedObject {
 public:
  RegisteredOption(std::string name, RegisteredOptionType type, std::string description)
      : name_(std::move(name)), type_(type), description_(std::move(description)) {}

  const std::string& Name() const { return name_; }
  const RegisteredOptionType& Type() const { return type_; }
  const std::string& ShortDescription() const { return description_; }
  const std::string& LongDescription() const { return description_; }

 private:
  std::string name_;
  RegisteredOptionType type_;
  std::string description_;
};

/// The options that an OptionsList takes: Ipopt's, slcl's and those of the bundled subsolvers.
class IPOPTLIB_EXPORT RegisteredOptions : public ReferencedObject {
 public:
  using RegOptionsList = std::map<std::string, SmartPtr<RegisteredOption>>;

  RegisteredOptions();

  /// Null if there is none. A prefix such as "resto." is passed over.
  SmartPtr<const RegisteredOption> GetOption(const std::string& name) const;

  /// It lasts as long as the thread that made this object.
  const RegOptionsList& RegisteredOptionsList() const { return *options_; }

 private:
  const RegOptionsList* options_;
};

}  // namespace Ipopt
