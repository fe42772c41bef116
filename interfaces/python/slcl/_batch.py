"""Many solves, here or on an executor."""

import concurrent.futures
import pickle
import traceback
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ._arrays import Array
from ._nlp import Nlp
from ._options import checked
from ._problem import Problem
from ._result import Result, Status
from ._solver import Session, check_kind, describe


def solve_batch(
    cases: Iterable[Nlp | Problem], *, executor: Any = None, progress: bool = True, **options: Any
) -> list[Result]:
    """Solves every case, and returns the results in the same order.

    A case that raises does not end the others. Its result has the status `exception`, and holds what was raised.

    Parameters
    ----------
    executor
        Any `concurrent.futures.Executor`, or a Dask client. It is left open. Without one the cases run here, in turn.
        Lambdas and closures can go to other processes.
    progress
        Whether to show a progress bar, on standard error.
    **options
        As for `solve`, but `print_level` is 0 unless given.
    """
    problems = list(cases)
    for k, problem in enumerate(problems):
        check_kind(problem, f"cases[{k}]")
    settings = checked(options, print_level=0)
    return run_all([Task(problem, settings) for problem in problems], executor, progress, "cases")


@dataclass
class Task:
    problem: Nlp | Problem
    options: dict[str, Any]
    start: Array | None = None
    session: Session | None = field(default=None, init=False)  # Only while it runs, as it holds the factorizations.

    def run(self) -> Result:
        self.session = Session()
        try:
            problem = self.problem
            if self.start is not None and isinstance(problem, Problem):
                problem = replace(problem, x0=self.start)
            description = describe(problem, self.options)
            if self.start is not None:
                description.x_start = self.start
            return self.session.run(description, self.options)
        except Exception as exception:
            return failure(exception)
        finally:
            self.session = None

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return _SentTask, (cloudpickle.dumps((self.problem, self.options, self.start)),)


@dataclass
class _SentTask:
    """A task in another process. It unpacks itself only when run: a pool breaks if it cannot unpickle a message."""

    contents: bytes

    def run(self) -> Result:
        result = Task(*pickle.loads(self.contents)).run()
        if result.exception is None:
            return result
        remote_traceback = "".join(traceback.format_exception(result.exception))
        try:
            exception = pickle.loads(pickle.dumps(result.exception))
        except Exception:
            exception = RuntimeError(result.message)
        exception.add_note(f"In the worker:\n{remote_traceback}")
        return replace(result, exception=exception)


def failure(exception: BaseException) -> Result:
    return Result(Status.exception, f"{type(exception).__name__}: {exception}", exception=exception)


def run_all(tasks: Sequence[Task], executor: Any, progress: bool, label: str) -> list[Result]:
    from tqdm.auto import tqdm

    if hasattr(executor, "get_executor"):  # A Dask client, which would otherwise take equal tasks for one.
        executor = executor.get_executor(pure=False)
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask client, not {executor!r}")
    results: dict[int, Result] = {}
    futures: dict[concurrent.futures.Future[Result], int] = {}
    with tqdm(total=len(tasks), desc=label, unit="solve", disable=not progress) as bar:
        try:
            for k, task in enumerate(tasks):
                try:
                    if executor is not None:
                        futures[executor.submit(_run, task)] = k
                        continue
                    results[k] = task.run()
                except Exception as exception:  # The pool has broken, or the task cannot be sent.
                    results[k] = failure(exception)
                bar.update()
            for future in concurrent.futures.as_completed(futures):
                results[futures[future]] = _outcome(future)
                bar.update()
        except BaseException:
            _abandon(tasks, futures)
            raise
    return [results[k] for k in range(len(tasks))]


def _run(task: Task | _SentTask) -> Result:
    return task.run()


def _outcome(future: concurrent.futures.Future[Result]) -> Result:
    try:
        return future.result()
    except Exception as exception:
        return failure(exception)


def _abandon(tasks: Sequence[Task], futures: Iterable[concurrent.futures.Future[Result]]) -> None:
    """After Ctrl-C, which other threads do not see."""
    for future in futures:
        future.cancel()
    for task in tasks:
        if session := task.session:
            session.interrupt()
