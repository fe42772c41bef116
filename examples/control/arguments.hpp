#pragma once

#include <charconv>
#include <span>
#include <string>
#include <string_view>

#include "slcl/options.hpp"

/// Reads `[STEPS] [name=value ...]`. Throws slcl::Error.
inline void read_arguments(std::span<char*> arguments, int& steps, slcl::Options& options) {
  constexpr int most_steps = 50'000'000;
  for (const std::string_view word : arguments) {
    if (const auto equals = word.find('='); equals != std::string_view::npos) {
      options.set(word.substr(0, equals), word.substr(equals + 1));
    } else if (std::from_chars(word.begin(), word.end(), steps) != std::from_chars_result{word.end(), {}} ||
               steps < 1 || steps > most_steps) {
      throw slcl::Error("expected a number of steps or name=value, not " + std::string(word));
    }
  }
}
