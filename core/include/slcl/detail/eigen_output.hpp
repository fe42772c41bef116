// The solver's own storage, as an Eigen vector or matrix for a user's method to write.
#pragma once

#include <Eigen/Core>
#include <string>

#include "slcl/options.hpp"

namespace slcl::detail {

[[noreturn]] inline void throw_wrong_shape(const std::string& what, Eigen::Index rows, Eigen::Index columns,
                                           Eigen::Index given_rows, Eigen::Index given_columns) {
  using std::to_string;
  throw Error(what + " must be " + to_string(rows) + " by " + to_string(columns) + ", not " + to_string(given_rows) +
              " by " + to_string(given_columns));
}

/// A Map that checks the size of what is assigned to it, which Eigen's own does only without NDEBUG.
template <class Plain>
class EigenOutput : public Eigen::Map<Plain> {
 public:
  EigenOutput(const char* name, double* data, Eigen::Index rows, Eigen::Index columns = 1)
      : Eigen::Map<Plain>(data, rows, columns), name_(name) {}
  EigenOutput(const EigenOutput&) = default;

  template <class Other>
  EigenOutput& operator=(const Eigen::EigenBase<Other>& other) {
    const bool fits = Plain::IsVectorAtCompileTime && (other.rows() == 1 || other.cols() == 1)
                          ? other.size() == this->size()
                          : other.rows() == this->rows() && other.cols() == this->cols();
    if (!fits) throw_wrong_shape(name_, this->rows(), this->cols(), other.rows(), other.cols());
    Eigen::Map<Plain>::operator=(other.derived());
    return *this;
  }

  EigenOutput& operator=(const EigenOutput& other) { return operator=<Eigen::Map<Plain>>(other); }

 private:
  const char* name_;
};

}  // namespace slcl::detail
