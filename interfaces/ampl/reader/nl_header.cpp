#include "nl_file.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace slcl::ampl {
namespace {

constexpr long largest_count = 500'000'000;
constexpr long most_options = 9;
constexpr long native_arithmetic = std::endian::native == std::endian::little ? 1 : 2;

/// The counts on a line, and zeros for those that it may leave out.
std::array<long, 6> read_counts(NlTokens& tokens, std::size_t required) {
  tokens.record();
  std::array<long, 6> counts{};
  for (std::size_t k = 0; k < counts.size() && (k < required || tokens.has_field()); ++k) {
    counts[k] = tokens.integer();
    if (counts[k] < 0 || counts[k] > largest_count) {
      tokens.fail("a count in the header is negative, or above the limit of " + std::to_string(largest_count));
    }
  }
  return counts;
}

/// Returns whether the rest of the file is binary.
bool read_first_line(NlTokens& tokens, NlHeader& header) {
  const bool is_binary = tokens.keyed_record() == 'b';
  try {
    const long count = tokens.has_field() ? tokens.integer() : 0;
    if (count >= 0 && count <= most_options) {
      while (std::ssize(header.options) < count) header.options.push_back(tokens.has_field() ? tokens.integer() : 0);
      if (count > 1 && header.options[1] == 3) header.bound_tolerance = tokens.has_field() ? tokens.real() : 0.0;
      return is_binary;
    }
  } catch (const std::runtime_error&) {  // Reported below, as what it most likely is.
  }
  tokens.fail("this is not a .nl file: its first line is no .nl header");
}

}  // namespace

NlHeader read_nl_header(NlTokens& tokens) {
  NlHeader header;
  const bool is_binary = read_first_line(tokens, header);
  const auto sizes = read_counts(tokens, 3);
  if (sizes[5] > 0) tokens.fail("the model has logical constraints, which slcl does not solve");
  if (sizes[0] == 0) tokens.fail("the model has no variables");
  const auto nonlinear = read_counts(tokens, 2);
  const auto network = read_counts(tokens, 2);
  const auto nonlinear_variables = read_counts(tokens, 2);
  const auto format = read_counts(tokens, 2);
  if (format[2] > 2) tokens.fail("the file's number format is unknown");
  const auto integers = read_counts(tokens, 5);
  const auto entries = read_counts(tokens, 2);
  read_counts(tokens, 2);  // The lengths of names.
  const auto defined = read_counts(tokens, 5);

  header.variables = sizes[0];
  header.rows = sizes[1];
  header.objectives = sizes[2];
  header.nonlinear_rows = nonlinear[0] + network[0];
  header.nonlinear_objectives = nonlinear[1];
  header.nonlinear_variables = std::max(nonlinear_variables[0], nonlinear_variables[1]);
  header.functions = format[1];
  header.jacobian_entries = entries[0];
  header.gradient_entries = entries[1];
  header.defined_variables = std::reduce(defined.begin(), defined.begin() + 5);
  header.integer_variables = std::reduce(integers.begin(), integers.begin() + 5);
  header.wants_suffixes = (format[3] & 1) != 0;
  if (header.nonlinear_rows > header.rows || header.nonlinear_objectives > header.objectives ||
      header.nonlinear_variables > header.variables) {
    tokens.fail("the counts in the header contradict each other");
  }
  // Each of these takes a byte at least, so no header can make us allocate much more than the file's size.
  if (header.variables + header.rows + header.objectives + header.functions + header.jacobian_entries +
          header.gradient_entries + header.defined_variables >
      tokens.file_size()) {
    tokens.fail_truncated("its header declares more than a file of its size can hold");
  }
  if (is_binary) tokens.switch_to_binary(format[2] != 0 && format[2] != native_arithmetic);
  return header;
}

}  // namespace slcl::ampl
