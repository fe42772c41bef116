"""slcl.Nlp, slcl.solve and slcl.Solver."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
from models import HS071_OPTIMUM, HS071_X, Gradients, Hessians, Hinges, Values, with_methods
from pytest import approx
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import slcl

FORMS = [np.asarray, np.asfortranarray, np.ndarray.tolist, aslinearoperator, sparse.csr_array, sparse.csc_matrix]
FORMS += [sparse.coo_array, sparse.lil_matrix, sparse.dia_matrix]


@pytest.mark.parametrize("kind", [Values, Gradients, Hessians])
def test_the_solution_and_the_signs_of_its_multipliers(kind):
    result = slcl.solve(kind())
    assert result.success and result.status == "optimal"
    assert result.objective == approx(HS071_OPTIMUM) and result.x == approx(HS071_X)
    exact = Gradients()
    residual = exact.eval_grad_f(result.x) + result.lam @ exact.eval_jac_g(result.x) - result.z_lower + result.z_upper
    assert residual == approx(0, abs=1e-6)
    assert (result.counts.gradient > 0, result.counts.hessian > 0) == (kind is not Values, kind is Hessians)


@pytest.mark.parametrize("subsolver", ["active-set", "interior", "reduced-gradient", "sqp"])
def test_every_subsolver(subsolver):
    assert subsolver in slcl.subsolvers()
    result = slcl.solve(Hessians(), subsolver=subsolver)
    assert result.subsolver == subsolver and result.objective == approx(HS071_OPTIMUM)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("part", [np.asarray, np.tril, np.triu])
def test_every_form_of_a_matrix_gives_the_same_iterates(form, part):
    nlp = with_methods(
        Hessians,
        eval_jac_g=lambda self, x: form(Hessians.eval_jac_g(self, x)),
        eval_h=lambda self, *arguments: form(part(Hessians.eval_h(self, *arguments))),
    )
    assert slcl.solve(nlp).x.tolist() == slcl.solve(Hessians()).x.tolist()


@pytest.mark.parametrize("returns_matrices", [False, True])
def test_declared_structures_in_any_order(returns_matrices):
    entries = tuple(indices[::-1] for indices in np.nonzero(np.ones((2, 4))))
    upper = np.triu_indices(4)
    nlp = with_methods(
        Hessians,
        get_jacobian_structure=lambda self: entries,
        get_hessian_structure=lambda self: upper,
        eval_jac_g=lambda self, x: Hessians.eval_jac_g(self, x)[... if returns_matrices else entries],
        eval_h=lambda self, *arguments: Hessians.eval_h(self, *arguments)[... if returns_matrices else upper],
    )
    result, plain = slcl.solve(nlp), slcl.solve(Hessians())
    assert result.x == approx(plain.x) and result.counts == plain.counts


def test_a_declared_structure_makes_differences_cheap():
    band = sparse.eye(39, 40) + sparse.eye(39, 40, k=1)
    dense = slcl.solve(with_methods(Hinges, eval_jac_g=None))
    banded = slcl.solve(with_methods(Hinges, eval_jac_g=None, get_jacobian_structure=lambda self: band))
    assert banded.x == approx(dense.x, abs=1e-6) and banded.counts.g < dense.counts.g / 4


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_a_pattern_grows_when_nonzeros_appear(form, capsys):
    declared = with_methods(Hinges, get_jacobian_structure=lambda self: np.ones((39, 40)))
    solver = slcl.Solver()
    result = solver.solve(Hinges(form))
    assert "larger pattern" in capsys.readouterr().out
    assert result.status == "optimal" and result.x == approx(slcl.solve(declared).x, abs=1e-6)
    assert solver.resolve(Hinges(form)).counts.minors == 0
    assert slcl.solve(Hinges(form), max_iter=3).counts.minors == 3


def test_maximizing_linear_rows_and_scaling(capsys):
    nlp = with_methods(
        slcl.Nlp,
        get_nlp_info=lambda self: slcl.NlpInfo(2, 1, "maximize"),
        get_constraints_linearity=lambda self: True,
        get_scaling_parameters=lambda self: (0.5, [1, 2], 1),
        eval_f=lambda self, x: 5 - x @ x,
        eval_g=lambda self, x: x[0] + x[1] - 2,
    )
    result = slcl.solve(nlp)
    assert result.x == approx([1, 1]) and result.objective == approx(3) and result.lam == approx([-2])
    assert "1 linear" in capsys.readouterr().out


def test_an_infeasible_model_names_its_culprits():
    nlp = with_methods(Hessians, product=700, get_constraint_name=lambda self, i: ["größe", "sphere"][i])
    result = slcl.solve(nlp)
    assert not result.success and result.status == slcl.Status.locally_infeasible
    violated = {culprit.name: culprit for culprit in result.culprits if culprit.kind == "violated_row"}
    assert violated["größe"].index == 0 and violated["größe"].amount == approx(700 - result.g[0])
    assert "row größe is violated by" in str(result)


def test_nan_marks_a_point_as_undefined():
    problem = slcl.Problem(lambda x: x[0] - np.log(x[0]) if x[0] > 0 else np.nan, [9])
    assert slcl.solve(problem).x == approx([1])
    assert slcl.solve(slcl.Problem(lambda x: np.nan, [9])).status == "evaluation_error"


def test_the_callback_stops_and_finalize_sees_the_result():
    seen = []
    nlp = with_methods(
        Hessians,
        intermediate_callback=lambda self, iteration: seen.append(iteration) or iteration.counts.minors < 2,
        finalize_solution=lambda self, result: seen.append(result),
    )
    result = slcl.solve(nlp)
    assert result.status == "interrupted" and seen[-1] is result
    assert seen[0].kind == "start" and seen[0].x.tolist() == [1, 5, 5, 1] and seen[0].objective == 16


def test_resolve_follows_changed_data_in_fewer_steps():
    nlp, solver = Hessians(), slcl.Solver()
    first = solver.resolve(nlp)
    nlp.product = 25.1
    second = solver.resolve(nlp)
    assert second.x == approx(slcl.solve(nlp).x) and 0 < second.counts.minors < first.counts.minors
    assert solver.resolve(Hinges()).status == "optimal"


def test_a_warm_start_at_the_solution_takes_no_step():
    solved = slcl.solve(Hessians())
    nlp = with_methods(
        Hessians,
        get_starting_point=lambda self: solved.x,
        get_starting_multipliers=lambda self: (solved.z_lower, solved.z_upper, solved.lam),
    )
    assert slcl.solve(nlp, warm_start_init_point=True).counts.minors == 0


def test_keywords_override_a_file_in_either_order():
    Path("my.opt").write_text("subsolver sqp\nmax_iter 1\n")
    assert slcl.solve(Hessians(), option_file_name=Path("my.opt")).status == "iteration_limit"
    result = slcl.solve(Hessians(), max_iter=np.int64(100), option_file_name="my.opt", tol=None)
    assert (result.status, result.subsolver) == ("optimal", "sqp")


def test_a_solvers_options_can_change():
    solver = slcl.Solver(max_iter=1e3)
    solver.options["max_iter"] = 1
    assert solver.solve(Hessians()).status == "iteration_limit"


def test_results_solvers_and_errors_can_be_pickled():
    result = slcl.solve(with_methods(Hessians, product=700))
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    for twin in (pickle.loads(pickle.dumps(slcl.Solver(tol=1e-6))), copy.copy(slcl.Solver(tol=1e-6))):
        assert twin.options == {"tol": 1e-6} and twin.solve(Hessians()).success
    assert type(pickle.loads(pickle.dumps(slcl.Error("bad")))) is slcl.Error
