#pragma once

#include <string>

#include "linalg/compressed_rows.hpp"

namespace slcl {

/// Writes a symmetric matrix, in the Matrix Market format, to the first of kkt-000001.mtx, kkt-000002.mtx ... after
/// `last_number` that the folder does not have yet, and returns that number. Throws Error if it cannot.
int save_in_folder(const std::string& folder, int last_number, const CompressedRows& lower_triangle,
                   ConstVector entries);

}  // namespace slcl
