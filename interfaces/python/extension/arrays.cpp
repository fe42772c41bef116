#include "arrays.hpp"

#include <algorithm>

namespace slcl::python {
namespace {

PyArrayObject* as_array(nb::handle object) { return reinterpret_cast<PyArrayObject*>(object.ptr()); }

nb::object checked(PyObject* object) {
  if (object == nullptr) throw nb::python_error();
  return nb::steal(object);
}

template <class T>
std::span<T> entries_of(nb::handle array) {
  return {static_cast<T*>(PyArray_DATA(as_array(array))), static_cast<std::size_t>(PyArray_SIZE(as_array(array)))};
}

nb::object converted(nb::handle object, int type) {
  return checked(PyArray_FROM_OTF(object.ptr(), type, NPY_ARRAY_CARRAY_RO | NPY_ARRAY_FORCECAST));
}

bool is_contiguous_doubles(nb::handle object) {
  return PyArray_CheckExact(object.ptr()) && PyArray_TYPE(as_array(object)) == NPY_DOUBLE &&
         PyArray_ISCARRAY_RO(as_array(object));
}

/// NumPy would also turn None, text and complex numbers into doubles.
bool holds_real_numbers(nb::handle array) {
  const int type = PyArray_TYPE(as_array(array));
  if (type != NPY_OBJECT) return PyTypeNum_ISNUMBER(type) && !PyTypeNum_ISCOMPLEX(type);
  return std::ranges::all_of(entries_of<PyObject*>(array), [](PyObject* entry) {
    return entry != nullptr && PyNumber_Check(entry) != 0 && !PyComplex_Check(entry);
  });
}

/// Is not valid if the object does not consist of real numbers.
nb::object real_array(nb::handle object) {
  if (is_contiguous_doubles(object)) return nb::borrow(object);
  try {
    const nb::object array = checked(PyArray_FROM_OF(object.ptr(), NPY_ARRAY_CARRAY_RO));
    return holds_real_numbers(array) ? converted(array, NPY_DOUBLE) : nb::object();
  } catch (const nb::python_error& error) {
    if (!error.matches(PyExc_ValueError) && !error.matches(PyExc_TypeError)) throw;
    return {};
  }
}

}  // namespace

nb::object new_array(ConstVector values) {
  const npy_intp size = std::ssize(values);
  nb::object array = checked(PyArray_SimpleNew(1, &size, NPY_DOUBLE));
  std::ranges::copy(values, entries_of<double>(array).begin());
  return array;
}

template <class T>
std::vector<T> to_vector(nb::handle array) {
  const nb::object contiguous = converted(array, std::is_same_v<T, int> ? NPY_INT : NPY_DOUBLE);
  const std::span<T> entries = entries_of<T>(contiguous);
  return {entries.begin(), entries.end()};
}

template std::vector<int> to_vector(nb::handle array);
template std::vector<double> to_vector(nb::handle array);

Returned::Returned(nb::handle object) : object_(object), array_(real_array(object)) {}

ConstVector Returned::values() const { return entries_of<double>(array_); }

std::span<const npy_intp> Returned::shape() const {
  return {PyArray_DIMS(as_array(array_)), static_cast<std::size_t>(PyArray_NDIM(as_array(array_)))};
}

bool Returned::is_vector(std::size_t size) const {
  return *this && values().size() == size && std::ranges::count_if(shape(), [](npy_intp n) { return n != 1; }) <= 1;
}

void Returned::reject(nb::handle function_name, const std::string& expected) const {
  const std::string demand = nb::str(function_name).c_str() + (" must return " + expected) + ", but returned ";
  if (*this) throw nb::value_error((demand + (shape().empty() ? "a number" : "shape " + shape_text(shape()))).c_str());
  const nb::str brief(nb::module_::import_("reprlib").attr("repr")(object_));
  throw nb::type_error((demand + brief.c_str() + " (" + Py_TYPE(object_.ptr())->tp_name + ")").c_str());
}

double read_scalar(nb::handle object, nb::handle function_name) {
  if (PyFloat_Check(object.ptr())) return PyFloat_AS_DOUBLE(object.ptr());
  const Returned returned(object);
  if (!returned.is_vector(1)) returned.reject(function_name, "a real scalar");
  return returned.values()[0];
}

void read_vector(nb::handle object, nb::handle function_name, Vector values) {
  if (values.size() == 1 && PyFloat_Check(object.ptr())) {
    values[0] = PyFloat_AS_DOUBLE(object.ptr());
    return;
  }
  const Returned returned(object);
  if (returned.is_vector(values.size())) {
    std::ranges::copy(returned.values(), values.begin());
  } else if (!returned && nb::hasattr(object, "toarray")) {
    read_vector(object.attr("toarray")(), function_name, values);
  } else {
    returned.reject(function_name, "real numbers of shape (" + std::to_string(values.size()) + ",)");
  }
}

std::string shape_text(std::span<const npy_intp> shape) {
  std::string text;
  for (const npy_intp extent : shape) text += (text.empty() ? "" : ", ") + std::to_string(extent);
  return "(" + text + (shape.size() == 1 ? ",)" : ")");
}

}  // namespace slcl::python
