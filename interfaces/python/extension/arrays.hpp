// Numbers on their way to and from Python. Everything is copied, so neither side can overwrite the other's.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "numpy.hpp"
#include "slcl/nlp.hpp"

namespace slcl::python {

nb::object new_array(ConstVector values);

/// Copies an array that the package itself made. T is double or int.
template <class T>
std::vector<T> to_vector(nb::handle array);

/// What a user's function returned, as contiguous doubles.
class Returned {
 public:
  /// Is false if the object does not consist of real numbers.
  explicit Returned(nb::handle object);

  explicit operator bool() const { return array_.is_valid(); }
  [[nodiscard]] ConstVector values() const;
  [[nodiscard]] std::span<const npy_intp> shape() const;

  /// Whether it has so many entries, along at most one axis.
  [[nodiscard]] bool is_vector(std::size_t size) const;

  /// Raises the TypeError or ValueError that says what the function should have returned.
  [[noreturn]] void reject(nb::handle function_name, const std::string& expected) const;

 private:
  nb::handle object_;
  nb::object array_;
};

/// These raise an error that names the function if the object does not fit.
double read_scalar(nb::handle object, nb::handle function_name);
void read_vector(nb::handle object, nb::handle function_name, Vector values);

/// As Python prints a tuple.
std::string shape_text(std::span<const npy_intp> shape);

}  // namespace slcl::python
