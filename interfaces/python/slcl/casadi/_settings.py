"""The options of nlpsol: CasADi's own, slcl's, and Ipopt's."""

from collections.abc import Mapping
from typing import Any

from .. import _core
from .._options import Error, checked, to_settings

FOR_FUNCTIONS = ("jit", "compiler", "jit_options", "jit_cleanup", "jit_temp_suffix", "cse")
# They tune or report on parts of CasADi's own interfaces, and cannot change the solution.
WITHOUT_EFFECT = (
    "print_time record_time verbose verbose_init bound_consistency calc_f calc_g calc_lam_x calc_lam_p "
    "calc_multipliers no_nlp_grad detect_simple_bounds equality eval_errors_fatal show_eval_warnings "
    "warn_initial_bounds regularity_check inputs_check clip_inactive_lam inactive_lam_strategy inactive_lam_value "
    "pass_nonlinear_variables convexify_strategy convexify_margin min_lam"
).split()


class Settings:
    def __init__(self, options: Mapping[str, Any]) -> None:
        if not isinstance(options, Mapping):
            raise TypeError(f"nlpsol(name, nlp, options) takes a dict of options, not {type(options).__name__}")
        rest = {name: value for name, value in options.items() if name not in WITHOUT_EFFECT}
        if any(rest.pop("discrete", ())):
            raise Error("slcl does not solve problems with discrete variables")
        self.expands = rest.pop("expand", None)
        self.raises_on_failure = bool(rest.pop("error_on_fail", False))
        self.iteration_callback = rest.pop("iteration_callback", None)
        self.function_options = {name: rest.pop(name) for name in FOR_FUNCTIONS if name in rest}

        translated, self.maximizes, self.notice = _core.translate_ipopt_options(to_settings(_take(rest, "ipopt")))
        own = _take(rest, "slcl")
        self.solver_options = checked(rest | own, **checked(translated))
        self.wants_hessian = self.solver_options.get("hessian_approximation", "exact").lower() == "exact"


def _take(options: dict[str, Any], group: str) -> dict[str, Any]:
    """Removes a group, which CasADi lets one write as a dict or with dots."""
    taken = dict(options.pop(group, {}))
    for name in [name for name in options if name.startswith(f"{group}.")]:
        taken[name.removeprefix(f"{group}.")] = options.pop(name)
    return taken
