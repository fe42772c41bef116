#include "tape_binding.hpp"

#include "arrays.hpp"
#include "gil.hpp"
#include "results.hpp"
#include "tape.hpp"

namespace slcl::python {
namespace {

void set(Tape& tape, Tape::Input input, nb::handle array) {
  const Returned values(array);
  if (!values) throw nb::type_error("an input of the CasADi problem must be real numbers");
  tape.set(input, values.values());
}

template <Tape::Output output>
nb::object evaluate(Tape& tape, nb::handle x) {
  set(tape, Tape::x, x);
  const ConstVector values = [&tape] {
    const ReleasedGil gil;
    return tape.evaluate(output);
  }();
  return new_array(values);
}

nb::object hessian(Tape& tape, nb::handle x, double objective_factor, nb::handle lambda) {
  tape.set(Tape::objective_factor, {&objective_factor, 1});
  set(tape, Tape::multipliers, lambda);
  return evaluate<Tape::hessian>(tape, x);
}

void construct(Tape* tape, nb::handle table, nb::handle constants, nb::handle input_sizes) {
  const std::vector<int> cells = to_vector<int>(table);
  std::vector<Tape::Instruction> program;
  for (std::size_t k = 0; k + 3 < cells.size(); k += 4)
    program.push_back({cells[k], cells[k + 1], cells[k + 2], cells[k + 3]});
  new (tape) Tape(program, to_vector<double>(constants), to_vector<int>(input_sizes));
}

nb::dict codes() {
  nb::dict codes;
  for (int code = 0; const Operation& operation : operations()) codes[to_text(operation.name)] = code++;
  codes["INPUT"] = static_cast<int>(Tape::load);
  codes["OUTPUT"] = static_cast<int>(Tape::store);
  codes["CONST"] = static_cast<int>(Tape::constant);
  return codes;
}

}  // namespace

void bind_tape(nb::module_& module) {
  nb::class_<Tape>(module, "Tape")
      .def("__init__", construct)
      .def_static("codes", codes)
      .def("set_parameters", [](Tape& tape, nb::handle values) { set(tape, Tape::parameters, values); })
      .def("f", evaluate<Tape::f>)
      .def("g", evaluate<Tape::g>)
      .def("gradient", evaluate<Tape::gradient>)
      .def("jacobian", evaluate<Tape::jacobian>)
      .def("hessian", hessian);
}

}  // namespace slcl::python
