#include "IpRegOptions.hpp"
#include "lower_case.hpp"
#include "option_names.hpp"
#include "slcl/registry.hpp"

namespace Ipopt {
namespace {

RegisteredOptionType type_of(slcl::OptionSpec::Type type) {
  return type == slcl::OptionSpec::Type::real      ? OT_Number
         : type == slcl::OptionSpec::Type::integer ? OT_Integer
                                                   : OT_String;
}

RegisteredOptions::RegOptionsList list_options() {
  RegisteredOptions::RegOptionsList list;
  const auto add = [&list](const std::string& name, slcl::OptionSpec::Type type, const std::string& description) {
    list.insert_or_assign(name, new RegisteredOption(name, type_of(type), description));
  };
  for (const auto& [name, known] : slcl::ipopt::known_options()) {
    add(std::string(name), known.type,
        known.role == slcl::ipopt::Role::honoured ? "As in Ipopt." : "No effect in slcl.");
  }
  for (const slcl::OptionSpec& spec : slcl::core_options()) add(spec.name, spec.type, spec.help);
  for (const slcl::SubsolverFactory& factory : slcl::available_subsolvers()) {
    for (const slcl::OptionSpec& spec : factory.options) add(spec.name, spec.type, spec.help);
  }
  return list;
}

}  // namespace

// A list for each thread, as a SmartPtr's count is not atomic.
RegisteredOptions::RegisteredOptions() {
  thread_local const RegOptionsList list = list_options();
  options_ = &list;
}

SmartPtr<const RegisteredOption> RegisteredOptions::GetOption(const std::string& name) const {
  const auto found = options_->find(lower_case(name.substr(name.rfind('.') + 1)));
  return found == options_->end() ? nullptr : GetRawPtr(found->second);
}

}  // namespace Ipopt
