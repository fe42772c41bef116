#include "results.hpp"

#include "arrays.hpp"

namespace slcl::python {
namespace {

nb::tuple to_tuple(const KktError& error) {
  return nb::make_tuple(error.infeasibility, error.stationarity, error.complementarity);
}

nb::tuple to_tuple(const Counts& counts) {
  return nb::make_tuple(counts.majors, counts.minors, counts.f, counts.gradient, counts.g, counts.jacobian,
                        counts.hessian);
}

}  // namespace

nb::tuple to_tuple(const Result& result) {
  nb::list culprits;
  for (const Culprit& culprit : result.culprits) {
    culprits.append(
        nb::make_tuple(static_cast<int>(culprit.kind), culprit.index, to_text(culprit.name), culprit.amount));
  }
  return nb::make_tuple(to_text(to_string(result.status)), to_text(result.message), to_text(result.subsolver),
                        result.objective, new_array(result.x), new_array(result.g), new_array(result.lambda),
                        new_array(result.z_lower), new_array(result.z_upper), to_tuple(result.error), culprits,
                        to_tuple(result.counts),
                        nb::make_tuple(result.times.total, result.times.evaluation, result.times.factorization));
}

nb::tuple to_tuple(const Iteration& iteration, const Counts& counts) {
  return nb::make_tuple(static_cast<int>(iteration.kind), to_tuple(counts), to_tuple(iteration.error),
                        iteration.objective, iteration.step, iteration.rho, iteration.sigma, new_array(iteration.x),
                        new_array(iteration.g), new_array(iteration.lambda), new_array(iteration.z_lower),
                        new_array(iteration.z_upper));
}

nb::object to_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

}  // namespace slcl::python
