#pragma once

#include <boost/container/small_vector.hpp>
#include <initializer_list>

#include "gil.hpp"
#include "numpy.hpp"

namespace slcl::python {

/// A user's function, with the arguments that follow the solver's. Every method needs the GIL.
class Callback {
 public:
  /// From a `Callback` of slcl/_description.py, or from None.
  explicit Callback(nb::handle description) {
    if (description.is_none()) return;
    function_ = description.attr("function");
    name_ = description.attr("name");
    extra_arguments_ = nb::tuple(description.attr("args"));
  }

  explicit operator bool() const { return function_.is_valid(); }
  [[nodiscard]] nb::handle name() const { return name_; }

  nb::object operator()(std::initializer_list<nb::handle> leading_arguments) const {
    // A compiled function would never run the handlers of pending signals.
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    boost::container::small_vector<PyObject*, usual_arguments> arguments{nullptr};  // A method puts its self there.
    for (const nb::handle argument : leading_arguments) arguments.push_back(argument.ptr());
    for (const nb::handle argument : extra_arguments_) arguments.push_back(argument.ptr());
    const std::size_t count = (arguments.size() - 1) | PY_VECTORCALL_ARGUMENTS_OFFSET;
    PyObject* returned =
        parking_at_exit([&] { return PyObject_Vectorcall(function_.ptr(), arguments.data() + 1, count, nullptr); });
    if (returned == nullptr) throw nb::python_error();
    return nb::steal(returned);
  }

 private:
  static constexpr std::size_t usual_arguments = 8;  // More than these cost an allocation a call.

  nb::object function_;
  nb::object name_;
  nb::tuple extra_arguments_;
};

}  // namespace slcl::python
