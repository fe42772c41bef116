#include "options/values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "text/text.hpp"

namespace slcl {
namespace {

[[noreturn]] void reject(const Options::Entry& entry, const std::string& expectation) {
  throw Error(location(entry) + "option " + entry.name + " cannot be " + in_quotes(entry.value) + ": " + expectation);
}

double parse_number(const Options::Entry& entry) {
  if (entry.value.find(',') != std::string::npos) {
    reject(entry, "write a decimal point in place of a decimal comma, and no comma between thousands");
  }
  std::string text = lower_case(entry.value);
  std::ranges::replace(text, 'd', 'e');  // Fortran's exponent.
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);

  double value = 0.0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure == std::errc::result_out_of_range) reject(entry, "it is beyond the range of double precision");
  if (failure != std::errc() || end != text.data() + text.size() || std::isnan(value)) {
    reject(entry, "it must be a number");
  }
  return value;
}

}  // namespace

std::string location(const Options::Entry& entry) { return entry.origin.empty() ? "" : entry.origin + ": "; }

double parse_real(const Options::Entry& entry, const Range& range) {
  const double value = parse_number(entry);
  if (range.excludes_lower && value <= range.lower) reject(entry, "it must be above " + shortest(range.lower));
  if (value < range.lower) reject(entry, "it must be at least " + shortest(range.lower));
  if (value > range.upper) reject(entry, "it must be at most " + shortest(range.upper));
  return value;
}

long parse_integer(const Options::Entry& entry, const Range& range) {
  constexpr double largest_exact = 9e15;
  const double value = parse_real(entry, range);
  if (value != std::floor(value)) reject(entry, "it must be a whole number");
  if (std::abs(value) > largest_exact) reject(entry, "its size must be at most " + shortest(largest_exact));
  return static_cast<long>(value);
}

bool parse_boolean(const Options::Entry& entry) {
  const std::string word = lower_case(entry.value);
  if (word == "yes" || word == "true" || word == "on" || word == "1") return true;
  if (word == "no" || word == "false" || word == "off" || word == "0") return false;
  reject(entry, "it must be yes or no");
}

std::size_t parse_choice(const Options::Entry& entry, std::span<const std::string_view> choices) {
  const std::string word = lower_case(entry.value);
  const auto match = std::ranges::find(choices, word);
  if (match != choices.end()) return static_cast<std::size_t>(match - choices.begin());
  const std::vector<std::string> names(choices.begin(), choices.end());
  reject(entry, "it must be one of " + join(names) + "; did you mean " + nearest_word(word, names) + "?");
}

}  // namespace slcl
