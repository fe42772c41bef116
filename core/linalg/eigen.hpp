// Eigen, as the product uses it: on storage that others own. Include it in source files only, as it is slow to compile.
#pragma once

#define EIGEN_NO_MALLOC   // Where assertions are on, a hidden temporary fails the tests.
#define EIGEN_MPL2_ONLY   // The rest is LGPL.
#define Eigen slcl_eigen  // A program that links slcl statically may have an Eigen of another version or other flags.
#include <Eigen/Core>

namespace slcl {

/// `Plain` mapped onto a span or a std::vector: writable if that is.
template <class Plain, class Range>
using ViewOf =
    Eigen::Map<std::conditional_t<std::is_const_v<std::remove_pointer_t<decltype(std::declval<Range>().data())>>,
                                  const Plain, Plain>>;

template <class Range>
auto view(Range&& range) {
  return ViewOf<Eigen::VectorXd, Range>(range.data(), static_cast<Eigen::Index>(range.size()));
}

/// The leading entries as a column-major matrix.
template <class Range>
auto view(Range&& range, int rows, int columns) {
  return ViewOf<Eigen::MatrixXd, Range>(range.data(), rows, columns);
}

}  // namespace slcl
