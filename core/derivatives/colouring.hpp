#pragma once

#include "linalg/compressed_rows.hpp"
#include "nlp/nlp_data.hpp"

namespace slcl {

/// Groups of columns that share no row, so that one evaluation differences a whole group (Curtis, Powell and Reid,
/// 1974).
CompressedRows colour_columns(const Triplets& pattern, int rows, int columns);

}  // namespace slcl
