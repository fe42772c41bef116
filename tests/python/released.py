"""Describes the installed package's API, and records it and some pickles for a release:  released.py NUMBER"""

import dataclasses
import enum
import inspect
import json
import pickle
import sys
from pathlib import Path

import casadi
import numpy as np
from models import Hessians, himmelblau

import slcl

RECORDS = Path(__file__).resolve().parents[1] / "compatibility"
ONLY_RETURNED = ("Comparison", "NlpSolver", "Optima")  # Their constructors take what is private.


def parameters(function):
    """Each one's name, kind and default."""
    return [
        f"{one.name} {one.kind.name.lower()}" + ("" if one.default is one.empty else f" = {one.default!r}")
        for one in inspect.signature(function).parameters.values()
    ]


def public_api():
    """By dotted name, each function's parameters. A class also says what it "has" and "derives from"."""
    api = {}
    for module in (slcl, slcl.casadi, slcl.jax):
        for name in module.__all__:
            path, item = f"{module.__name__}.{name}", getattr(module, name)
            if not inspect.isclass(item):
                api[path] = parameters(item)
                continue
            api[f"{path} derives from"] = [
                base.__name__ for base in item.__mro__[1:-1] if base.__module__ == "builtins"
            ]
            if issubclass(item, enum.Enum):
                api[f"{path} has"] = [f"{member.name} = {member.value}" for member in item]
                continue
            own = {key for base in item.__mro__ if base.__module__.startswith("slcl") for key in vars(base)}
            special = ["__call__"] if name in ONLY_RETURNED else ["__call__", "__init__"]
            own = {key: getattr(item, key) for key in sorted(own) if key in special or not key.startswith("_")}
            api[f"{path} has"] = list(own)
            api |= {f"{path}.{key}": parameters(member) for key, member in own.items() if inspect.isfunction(member)}
    return {path: facts for path, facts in api.items() if facts or " " not in path}


def contents(item):
    """Everything public that an object holds, in built-in types. A function stands for itself by its name."""
    if isinstance(item, np.ndarray | np.generic):
        return item.tolist()
    if isinstance(item, BaseException):
        return [type(item).__name__, *item.args]
    if isinstance(item, str):
        return str(item)
    if inspect.isfunction(item):
        return item.__name__
    if isinstance(item, dict):
        return {key: contents(value) for key, value in item.items()}
    names = {name for name in getattr(item, "__dict__", ()) if not name.startswith("_")}
    if dataclasses.is_dataclass(item):
        names = {field.name for field in dataclasses.fields(item)}
    held = {name: contents(getattr(item, name)) for name in sorted(names)}
    if isinstance(item, list | tuple):
        return held | dict(enumerate(map(contents, item)))
    return held if hasattr(item, "__dict__") else item


def samples():
    """One of each thing that a user may have pickled."""
    unreachable, iterations = Hessians(), []
    unreachable.product = 1000.0
    watched = Hessians()
    watched.intermediate_callback = iterations.append
    solver = slcl.Solver(tol=1e-7, subsolver="sqp", print_level=0)
    problem = slcl.Problem(himmelblau, [1.0, 1.0], bounds=[(-5, 5), (-5, 5)])
    x, p = casadi.SX.sym("x"), casadi.SX.sym("p")
    nlpsol = slcl.casadi.nlpsol("root", {"x": x, "p": p, "f": x, "g": x * x - p}, {"print_level": 0})
    return {
        "result": solver.solve(watched),
        "infeasible": solver.solve(unreachable),
        "raised": slcl.Result(slcl.Status.exception, "it raised", exception=slcl.Error("bad")),
        "iteration": iterations[-1],
        "statuses": list(slcl.Status),
        "info": slcl.NlpInfo(4, 2, "maximize"),
        "nlp": unreachable,
        "problem": problem,
        "solver": solver,
        "optima": slcl.multistart(problem, [[3, 3], [-3, 3], [4, 2]], progress=False),
        "comparison": slcl.compare(Hessians()),
        "scipy result": slcl.minimize(himmelblau, [1.0, 1.0]),
        "casadi solver": nlpsol,
        "casadi nlp": nlpsol.as_nlp(x0=1, p=9, lbg=0, ubg=0, lbx=0),
        "jax problem": slcl.jax.problem(himmelblau, [1.0, 1.0]),
    }


if __name__ == "__main__":
    lines = [f"{json.dumps(path)}: {json.dumps(facts)}" for path, facts in public_api().items()]
    (RECORDS / f"python_api_{sys.argv[1]}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    stored = {name: (pickle.dumps(item), contents(item)) for name, item in samples().items()}
    (RECORDS / f"python_objects_{sys.argv[1]}.pickle").write_bytes(pickle.dumps(stored))
