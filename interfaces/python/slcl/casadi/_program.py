"""Turning a graph into the instructions of the native tape, which runs them several times as fast as CasADi."""

from typing import Any, NamedTuple

import casadi
import numpy as np

from .. import _core

# Reading an instruction takes as long as running it a thousand times, so a larger graph is left to CasADi.
MOST_INSTRUCTIONS = 300_000
MOST_EXPANDED_OPERATIONS = 50_000  # Of f and g. Their derivatives take several times as many.

CODES = {
    getattr(casadi, f"OP_{name}"): code for name, code in _core.Tape.codes().items() if hasattr(casadi, f"OP_{name}")
}
# The operations of MX that expand to about one scalar operation an entry, and to the same numbers.
REARRANGEMENTS = (
    "TRANSPOSE HORZCAT VERTCAT DIAGCAT HORZSPLIT VERTSPLIT DIAGSPLIT RESHAPE SPARSITY_CAST PROJECT GETNONZEROS "
    "SETNONZEROS ADDNONZEROS HORZREPMAT HORZREPSUM DOT BILIN NORMF NORM1 NORM2 NORMINF MMIN MMAX"
)
EXPANDABLE = {*CODES, *(getattr(casadi, f"OP_{name}", None) for name in REARRANGEMENTS.split())}


class Program(NamedTuple):
    """The arguments of a Tape."""

    table: Any
    constants: list[float]
    input_sizes: list[int]


def program_of(inputs: list[Any], outputs: list[Any]) -> Program | None:
    """None if the SX graph is too large, or has an operation that the tape lacks."""
    function = casadi.Function("tape", inputs, outputs)
    if function.n_instructions() > MOST_INSTRUCTIONS:
        return None
    function = casadi.Function("tape", inputs, casadi.cse(outputs))
    table, constants = [], []
    for k in range(function.n_instructions()):
        operation = function.instruction_id(k)
        if operation not in CODES:
            return None
        target, *entry = function.instruction_output(k)
        if operation == casadi.OP_CONST:
            constants.append(function.instruction_constant(k))
        operands = [*function.instruction_input(k), *entry] or [0]
        table += [CODES[operation], target, operands[0], operands[-1]]
    return Program(np.array(table, dtype=np.intc), constants, [symbols.nnz() for symbols in inputs])


def expanded_size(function: Any) -> float:
    """About how many scalar operations it would expand to; infinite if it cannot be expanded faithfully."""
    if function.is_a("SXFunction"):
        return float(function.n_instructions())
    if function.class_name() == "Map":
        body = function.get_function("f")
        return expanded_size(body) * float(function.size2_out(0) / max(1, body.size2_out(0)))
    if not function.is_a("MXFunction") or function.n_instructions() > MOST_EXPANDED_OPERATIONS:
        return np.inf
    size = 0.0
    for k in range(function.n_instructions()):
        operation, node = function.instruction_id(k), function.instruction_MX(k)
        if operation == casadi.OP_CALL:
            size += expanded_size(node.which_function())
        elif operation == casadi.OP_MTIMES:
            size += 2 * node.dep(1).nnz() * node.dep(2).nnz() / max(1, node.dep(1).size2())
        elif operation in CODES:
            size += 0 if operation == casadi.OP_OUTPUT else node.nnz()
        elif operation not in EXPANDABLE:
            return np.inf
        if size > MOST_EXPANDED_OPERATIONS:
            break
    return size
