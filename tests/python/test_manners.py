"""The lock, signals, exceptions, the log, arrays and memory."""

import contextlib
import gc
import io
import os
import signal
import sys
import threading
import traceback
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from models import Hessians, Values, with_methods
from scipy.optimize import rosen
from scripts import run_script

import slcl

METHODS = ["eval_f", "eval_g", "eval_grad_f", "eval_jac_g", "eval_h", "intermediate_callback", "finalize_solution"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, MemoryError])
def test_an_exception_ends_the_solve_with_its_traceback(method, kind):
    calls = []

    def broken(*_):
        calls.append(method)
        raise kind("mine")

    solver = slcl.Solver()
    with pytest.raises(kind, match="mine") as caught:
        solver.solve(with_methods(Hessians, **{method: broken}))
    assert len(calls) == 1 and traceback.extract_tb(caught.tb)[-1].name == "broken"
    assert solver.resolve(Hessians()).status == "optimal"


def test_ctrl_c_raises_and_leaves_the_solver_usable():
    solver = slcl.Solver()
    with pytest.raises(KeyboardInterrupt):
        solver.solve(with_methods(Hessians, eval_g=lambda self, x: signal.raise_signal(signal.SIGINT)))
    assert solver.solve(Hessians()).status == "optimal"
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_a_programs_own_handler_of_ctrl_c_decides():
    def objective(x):
        signal.raise_signal(signal.SIGINT)
        return x @ x

    seen = []
    previous = signal.signal(signal.SIGINT, lambda *_: seen.append(1))
    try:
        assert slcl.minimize(objective, [1]).success and seen
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("by_keyboard", [False, True])
def test_another_thread_runs_during_a_solve_and_can_end_it(by_keyboard):
    """The functions keep the lock, and so does this thread unless it lets go: only the solver can let the other run."""
    began, solver = threading.Event(), slcl.Solver(print_level=0)
    stop = (lambda: os.kill(os.getpid(), signal.SIGINT)) if by_keyboard else solver.interrupt
    other = threading.Thread(target=lambda: began.wait() and stop())

    def objective(x):
        began.set()
        x = x.tolist()
        return sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:], strict=False))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    other.start()
    try:
        with pytest.raises(KeyboardInterrupt) if by_keyboard else contextlib.nullcontext():
            assert solver.solve(slcl.Problem(objective, [-1.0] * 100)).status == "interrupted"
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_solves_in_threads_and_in_callbacks_are_independent():
    expected = slcl.solve(Values()).x.tolist()
    with ThreadPoolExecutor(4) as pool:
        assert [result.x.tolist() for result in pool.map(slcl.solve, [Values()] * 12)] == [expected] * 12
    inner = []
    nested = with_methods(Values, intermediate_callback=lambda *_: inner.append(slcl.solve(Values()).x.tolist()))
    assert slcl.solve(nested).x.tolist() == expected == inner[-1]


def test_a_running_solver_refuses_a_second_solve():
    solver = slcl.Solver()
    with pytest.raises(slcl.Error, match="already running"):
        solver.solve(with_methods(Values, eval_f=lambda *_: solver.solve(Values())))


def test_a_daemon_thread_may_be_solving_at_exit():
    done = run_script(
        "import threading, slcl\n"
        "began = threading.Event()\n"
        "def work():\n"
        "    while True: slcl.solve(slcl.Problem(lambda x: began.set() or x @ x, [1.0] * 50), print_level=0)\n"
        "threading.Thread(target=work, daemon=True).start()\n"
        "began.wait()\n"
    )
    assert done.stderr == ""


def test_the_log_goes_to_sys_stdout_and_to_the_file(capfd):
    with contextlib.redirect_stdout(io.StringIO()) as log:
        slcl.solve(Hessians(), output_file="log.txt")
    assert "major  minor" in log.getvalue() and "Status       optimal" in log.getvalue()
    assert Path("log.txt").read_text() == log.getvalue() and capfd.readouterr().out == ""
    with contextlib.redirect_stdout(None):
        assert slcl.solve(Hessians()).success


def test_arrays_are_the_users_own():
    kept, x0 = [], np.array([-1.0, 2.0])

    def objective(x):
        kept.append((x, x.copy()))
        return rosen(x)

    def scribbler(x):
        value = rosen(x)
        x[:] = 99
        return value

    result = slcl.minimize(objective, x0)
    assert all((x == copy).all() for x, copy in kept) and x0.tolist() == [-1, 2]
    assert slcl.minimize(scribbler, x0).x.tolist() == result.x.tolist()
    solver = slcl.Solver()
    first = solver.solve(Hessians())
    before = first.x.copy()
    solver.resolve(with_methods(Hessians, product=30))
    assert (first.x == before).all()


def test_a_solver_does_not_keep_the_problem_alive():
    nlp, solver = Hessians(), slcl.Solver()
    solver.solve(nlp)
    reference = weakref.ref(nlp)
    del nlp
    assert reference() is None


def test_memory_stays_flat_over_10000_solves():
    solver = slcl.Solver(print_level=0)
    row = {"type": "eq", "fun": lambda x: x[0] - 1, "jac": lambda x: [1, 0]}
    problem = slcl.Problem(lambda x: x @ x, [1, 2], jac=lambda x: 2 * x, constraints=row)

    def resident_bytes_after(rounds):
        for _ in range(rounds):
            slcl.minimize(**vars(problem), callback=lambda xk: None)
            solver.resolve(problem)
            slcl.solve(Hessians(), print_level=0, max_iter=1)
            with contextlib.suppress(TypeError):
                slcl.minimize(lambda x: None, [1])
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf(
            "SC_PAGE_SIZE"
        ), sys.getallocatedblocks()

    (resident, blocks), (resident_later, blocks_later) = resident_bytes_after(200), resident_bytes_after(2500)
    assert resident_later - resident < 300_000 and blocks_later - blocks < 500
