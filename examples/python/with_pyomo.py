"""Hock and Schittkowski's problem 71 in Pyomo. The slcl executable must be on PATH."""

import pyomo.environ as pyo


def build_model() -> pyo.ConcreteModel:
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    model.cost = pyo.Objective(expr=x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2])
    model.product = pyo.Constraint(expr=x[0] * x[1] * x[2] * x[3] >= 25)
    model.sphere = pyo.Constraint(expr=sum(x[j] ** 2 for j in x) == 40)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    return model


def main() -> None:
    model = build_model()
    results = pyo.SolverFactory("slcl").solve(model, options={"tol": 1e-9})
    pyo.assert_optimal_termination(results)
    print(f"cost = {model.cost():.6f}")
    print("x =", [round(model.x[j].value, 6) for j in model.x])
    print(f"duals = {model.dual[model.product]:.6f}, {model.dual[model.sphere]:.6f}")


if __name__ == "__main__":
    main()
