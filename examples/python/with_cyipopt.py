"""Hock and Schittkowski's problem 71 through a cyipopt that was built on slcl (see docs/coming-from-ipopt.md)."""

import numpy as np
from cyipopt import minimize_ipopt


def main() -> None:
    result = minimize_ipopt(
        lambda x: x[0] * x[3] * x[:3].sum() + x[2],
        x0=np.array([1.0, 5.0, 5.0, 1.0]),
        jac=lambda x: np.array([x[3] * (x[0] + x[:3].sum()), x[0] * x[3], x[0] * x[3] + 1, x[0] * x[:3].sum()]),
        bounds=[(1, 5)] * 4,
        constraints=[
            {"type": "ineq", "fun": lambda x: x.prod() - 25, "jac": lambda x: x.prod() / x},
            {"type": "eq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x},
        ],
        options={"subsolver": "sqp"},
    )
    print(f"success = {result.success}")
    print(f"cost = {result.fun:.6f}")
    print("x =", result.x.round(6))


if __name__ == "__main__":
    main()
