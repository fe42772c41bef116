#pragma once

#include <string>
#include <vector>

#include "comparison.hpp"

namespace examples {

/// An SVG document: a legend, performance profiles by time and by evaluations, and each problem's histories.
std::string comparison_picture(const std::vector<std::string>& methods, const std::vector<Trial>& trials);

}  // namespace examples
