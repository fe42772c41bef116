#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "linalg/compressed_rows.hpp"
#include "linalg/pivots.hpp"
#include "slcl/options.hpp"
#include "slcl/subsolver.hpp"

namespace slcl {

/// LDL' of a symmetric, possibly indefinite, matrix of fixed pattern. It keeps a reference to that pattern: the lower
/// triangle by rows, each ending on its diagonal.
class Factorization {
 public:
  virtual ~Factorization() = default;

  /// One that is given up has an incomplete count of negative eigenvalues or, if time ran out, counts as singular.
  virtual Inertia factorize(ConstVector entries, const PivotRules& rules) = 0;

  /// Overwrites a right-hand side with the solution.
  virtual void solve(Vector x) = 0;

  /// Of the last factorization.
  [[nodiscard]] virtual Effort effort() const = 0;

  /// Says that the next matrix is unlike the last, so that trying its pivots again is not worthwhile.
  virtual void forget_pivots() {}
};

/// A library's failure that no retry has mended. The message names the library and the cause.
struct FactorizationFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class FactorizationMethod { builtin, mumps };

/// What the options say about factorizations.
struct FactorizationSettings {
  static FactorizationSettings read(const Traits& traits, const Options& options);

  FactorizationMethod method = FactorizationMethod::builtin;
  int threads = 1;
  std::string folder{};  ///< If not empty, every matrix is saved there.
};

std::unique_ptr<Factorization> make_dense_ldl(const CompressedRows& pattern, int threads);
std::unique_ptr<Factorization> make_sparse_ldl(const CompressedRows& pattern, int threads);

/// Throws Error if MUMPS's module cannot be loaded.
std::unique_ptr<Factorization> make_mumps(const CompressedRows& pattern);

/// Loads that module, or throws the same Error. Returns the number of ranks that will share the factors.
int load_mumps();

}  // namespace slcl
