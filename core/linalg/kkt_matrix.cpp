#include "linalg/kkt_matrix.hpp"

#include "linalg/vectors.hpp"

namespace slcl {
namespace {

CompressedRows kkt_pattern(int variables, const Pattern& hessian, const Pattern& rows) {
  CompressedRows pattern;
  pattern.start.reserve(variables + rows.start.size());
  pattern.column.reserve(std::max<std::size_t>(variables, hessian.column.size()) + rows.column.size() +
                         rows.start.size());
  if (length(hessian.start) > 1) {
    pattern.start.assign(hessian.start.begin(), hessian.start.end());
    pattern.column.assign(hessian.column.begin(), hessian.column.end());
  }
  const auto end_on_diagonal = [&pattern] {
    pattern.column.push_back(pattern.rows());
    pattern.end_row();
  };
  while (pattern.rows() < variables) end_on_diagonal();
  for (int i = 0; i + 1 < length(rows.start); ++i) {
    for (int k = rows.start[i]; k < rows.start[i + 1]; ++k) pattern.column.push_back(rows.column[k]);
    end_on_diagonal();
  }
  return pattern;
}

}  // namespace

KktMatrix::KktMatrix(int variables, const Pattern& hessian, const Pattern& rows, const FactorizationSettings& settings)
    : SymmetricSolver(kkt_pattern(variables, hessian, rows), settings), variables_(variables) {}

}  // namespace slcl
