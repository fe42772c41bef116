"""The class that users derive from, with the methods of the C++ one."""

import numbers
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from ._arrays import Array
from ._result import Iteration, Result


@dataclass(frozen=True)
class NlpInfo:
    """The sizes of a problem, and its sense."""

    variables: int
    constraints: int = 0
    sense: Literal["minimize", "maximize"] = "minimize"

    def __post_init__(self) -> None:
        for name, count in (("variables", self.variables), ("constraints", self.constraints)):
            if not isinstance(count, int | numbers.Integral):
                raise TypeError(f"NlpInfo: {name} must be an integer, not {count!r}")
            if count < 0:
                raise ValueError(f"NlpInfo: {name} must not be negative, but is {count}")
        if self.sense not in ("minimize", "maximize"):
            raise ValueError(f"NlpInfo: sense must be 'minimize' or 'maximize', not {self.sense!r}")


class Nlp(ABC):
    """minimize f(x) subject to g_lower <= g(x) <= g_upper and x_lower <= x <= x_upper.

    Override what you have; only `get_nlp_info` is required. Missing first derivatives are differenced, and a missing
    Hessian is approximated. Where the C++ methods write to their arguments, these return their answers.

    Functions are evaluated only within the variable bounds. Return NaN where one is undefined, and the solver tries
    another point. An exception ends the solve and reaches its caller. Every array that a method receives is new, and
    what it returns is copied at once. In the `get_` methods a single number stands for a whole vector.
    """

    @abstractmethod
    def get_nlp_info(self) -> NlpInfo:
        """The sizes and the sense."""

    def get_bounds_info(self) -> tuple[Any, Any, Any, Any]:
        """(x_lower, x_upper, g_lower, g_upper). None or infinity is no bound. By default the rows read g(x) = 0."""
        return None, None, 0.0, 0.0

    def get_starting_point(self) -> ArrayLike:
        """A start outside the bounds is moved onto them."""
        return 0.0

    def get_starting_multipliers(self) -> tuple[ArrayLike, ArrayLike, ArrayLike] | None:
        """(z_lower, z_upper, lam), with the signs of `Result`. Asked only with `warm_start_init_point=True`."""
        return None

    def get_jacobian_structure(self) -> Any:
        """A tuple (rows, columns) of zero-based indices, or a matrix with that pattern. Duplicates add up.

        With None, the pattern is taken from the matrices that `eval_jac_g` returns. Declare it to return plain
        vectors of values, or to make finite differences cheap.
        """
        return None

    def get_hessian_structure(self) -> Any:
        """As for the Jacobian. Give the indices of one triangle; of a matrix, the lower triangle counts."""
        return None

    def get_constraints_linearity(self) -> ArrayLike | None:
        """True for each row that is linear. Those are held exactly and never penalised."""
        return None

    def get_scaling_parameters(self) -> tuple[float, ArrayLike, ArrayLike] | None:
        """Positive factors (objective, x, g) that bring each to a size near 1, or None for automatic scaling."""
        return None

    def get_variable_name(self, index: int, /) -> str:
        """The name for messages and culprits."""
        return f"x[{index}]"

    def get_constraint_name(self, index: int, /) -> str:
        """The name for messages and culprits."""
        return f"g[{index}]"

    def eval_f(self, x: Array, /) -> float:
        """The objective. Without an override, any feasible point is a solution."""
        return 0.0

    def eval_g(self, x: Array, /) -> ArrayLike:
        """The rows. Required if there are any."""
        raise NotImplementedError

    def eval_grad_f(self, x: Array, /) -> ArrayLike:
        """The gradient of the objective."""
        raise NotImplementedError

    def eval_jac_g(self, x: Array, /) -> Any:
        """The Jacobian: a dense or sparse matrix, or the values in the order of the declared structure."""
        raise NotImplementedError

    def eval_h(self, x: Array, obj_factor: float, lam: Array, /) -> Any:
        """obj_factor * Hessian(f) + sum of lam[i] * Hessian(g[i]), in any of the Jacobian's forms.

        A matrix may be whole, or either triangle.
        """
        raise NotImplementedError

    def intermediate_callback(self, iteration: Iteration, /) -> bool | None:
        """Called at the start and after every iteration. Return False to stop with `Status.interrupted`."""
        return None

    def finalize_solution(self, result: Result, /) -> None:
        """Called with what the solve is about to return, unless the problem was invalid or memory ran out."""
        return None
