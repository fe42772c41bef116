#include <algorithm>
#include <climits>

#include "IpOptionsList.hpp"
#include "lower_case.hpp"
#include "slcl/options.hpp"
#include "translation.hpp"

namespace Ipopt {
namespace {

/// slcl::Options would read the file at once; Ipopt keeps its name until Initialize().
constexpr std::string_view file_option = "option_file_name";

/// Converts the option's text, if it has any, and returns whether it is set.
template <class Convert>
bool get_as(const OptionsList& list, const std::string& tag, const std::string& prefix, Convert convert) {
  slcl::OptionSpec spec{.name = tag, .default_value = {}, .help = {}};
  const bool is_set = list.GetStringValue(tag, spec.default_value, prefix);
  try {
    if (!spec.default_value.empty()) convert(spec);
  } catch (const slcl::Error&) {
    THROW_EXCEPTION(OPTION_INVALID, "option " + tag + " is of another type")
  }
  return is_set;
}

}  // namespace

bool OptionsList::Merge(const slcl::Options& settings, bool allow_clobber) {
  const std::map<std::string, Value> before = values_;
  std::vector<std::string> warnings = settings.warnings();
  for (const auto& [name, text, origin] : settings.entries()) {
    const auto known = values_.find(name);
    if (known == values_.end() || known->second.allows_clobber) {
      values_.insert_or_assign(name, Value{text, origin, allow_clobber});
    } else if (known->second.text != text) {
      warnings.push_back(name + " stays " + known->second.text + ", as " +
                         (known->second.origin.empty() ? "an earlier call" : known->second.origin) + " sets it");
    }
  }
  try {
    const slcl::ipopt::Translation translation = slcl::ipopt::translate(All());
    translation.solver_options.validate();
    if (journalist_->level_ != translation.print_level) journalist_->SetConsoleLevel(translation.print_level);
  } catch (const slcl::Error& error) {
    values_ = before;
    journalist_->Printf(J_ERROR, J_MAIN, "slcl: %s\n", error.what());
    return false;
  }
  for (const std::string& text : warnings) journalist_->Printf(J_WARNING, J_MAIN, "Warning: %s\n", text.c_str());
  return true;
}

slcl::Options OptionsList::All() const {
  slcl::Options all;
  for (const auto& [name, value] : values_) {
    if (name != file_option) all.set(name, value.text, value.origin);
  }
  return all;
}

bool OptionsList::IsSet(const std::string& tag) const { return values_.contains(lower_case(tag)); }

bool OptionsList::SetStringValue(const std::string& tag, const std::string& value, bool allow_clobber,
                                 bool /*dont_print*/) {
  if (lower_case(tag) != file_option) return Merge(slcl::Options().set(tag, value), allow_clobber);
  values_.insert_or_assign(std::string(file_option), Value{value, {}, allow_clobber});
  return true;
}

bool OptionsList::SetNumericValue(const std::string& tag, Number value, bool allow_clobber, bool /*dont_print*/) {
  return lower_case(tag) != file_option && Merge(slcl::Options().set(tag, value), allow_clobber);
}

bool OptionsList::SetIntegerValue(const std::string& tag, Index value, bool allow_clobber, bool /*dont_print*/) {
  return SetStringValue(tag, std::to_string(value), allow_clobber);
}

bool OptionsList::SetBoolValue(const std::string& tag, bool value, bool allow_clobber, bool /*dont_print*/) {
  return SetStringValue(tag, value ? "yes" : "no", allow_clobber);
}

bool OptionsList::SetStringValueIfUnset(const std::string& tag, const std::string& value, bool allow_clobber,
                                        bool /*dont_print*/) {
  return IsSet(tag) || SetStringValue(tag, value, allow_clobber);
}

bool OptionsList::SetNumericValueIfUnset(const std::string& tag, Number value, bool allow_clobber,
                                         bool /*dont_print*/) {
  return IsSet(tag) || SetNumericValue(tag, value, allow_clobber);
}

bool OptionsList::SetIntegerValueIfUnset(const std::string& tag, Index value, bool allow_clobber, bool /*dont_print*/) {
  return IsSet(tag) || SetIntegerValue(tag, value, allow_clobber);
}

bool OptionsList::SetBoolValueIfUnset(const std::string& tag, bool value, bool allow_clobber, bool /*dont_print*/) {
  return IsSet(tag) || SetBoolValue(tag, value, allow_clobber);
}

bool OptionsList::UnsetValue(const std::string& tag) {
  const auto known = values_.find(lower_case(tag));
  if (known == values_.end() || !known->second.allows_clobber) return false;
  values_.erase(known);
  return Merge({}, true);
}

void OptionsList::clear() {
  values_.clear();
  Merge({}, true);
}

bool OptionsList::GetStringValue(const std::string& tag, std::string& value, const std::string& prefix) const {
  for (const std::string& name : {lower_case(prefix + tag), lower_case(tag)}) {
    if (!values_.contains(name)) continue;
    value = values_.at(name).text;
    return true;
  }
  for (const slcl::OptionSpec& spec : slcl::core_options()) {
    if (spec.name == lower_case(tag)) value = spec.default_value;
  }
  return false;
}

bool OptionsList::GetNumericValue(const std::string& tag, Number& value, const std::string& prefix) const {
  return get_as(*this, tag, prefix, [&](const slcl::OptionSpec& spec) { value = slcl::Options().real(spec); });
}

bool OptionsList::GetIntegerValue(const std::string& tag, Index& value, const std::string& prefix) const {
  return get_as(*this, tag, prefix, [&](const slcl::OptionSpec& spec) {
    value = static_cast<Index>(std::clamp<long>(slcl::Options().integer(spec), INT_MIN, INT_MAX));
  });
}

bool OptionsList::GetBoolValue(const std::string& tag, bool& value, const std::string& prefix) const {
  return get_as(*this, tag, prefix, [&](const slcl::OptionSpec& spec) { value = slcl::Options().boolean(spec); });
}

void OptionsList::PrintList(std::string& list) const {
  list.clear();
  for (const auto& [name, value] : values_) list.append(name).append(" = ").append(value.text).append("\n");
}

}  // namespace Ipopt
