"""Small .nl files, and reading what comes back."""

import re
import struct
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

# The fields that follow a record's key, in the letters of `struct`.
FIELDS = {"C": "i", "O": "ii", "o": "i", "v": "i", "n": "d", "x": "i", "k": "i", "J": "ii", "G": "ii", "r": "", "b": ""}


Range = tuple[float | None, float | None]
FREE: Range = (None, None)


def bound_line(bounds: Range | str) -> str:
    if isinstance(bounds, str):
        return bounds
    lower, upper = bounds
    if lower is None:
        return "3" if upper is None else f"1 {upper}"
    return f"2 {lower}" if upper is None else f"0 {lower} {upper}"


def model(
    objective: str,
    start: list[float],
    rows: Sequence[tuple[str, Range | str]] = (),
    bounds: list[Range] | None = None,
    maximize: bool = False,
    definitions: Sequence[str] = (),
    segments: Sequence[str] = (),
) -> str:
    """Expressions are in prefix form, between blanks, with ~ for a blank within a line. A row's
    bounds may be given as their line in the file."""
    n, m = len(start), len(rows)

    def variables_of(expression: str) -> set[int]:
        used = {int(word[1:]) for word in expression.split() if word[0] == "v"}
        return {j for k in used for j in ({k} if k < n else variables_of(definitions[k - n]))}

    columns = [sorted(variables_of(expression)) for expression, _ in rows]
    counts = Counter(j for row in columns for j in row)
    functions = sum(line.startswith("F") for line in segments)
    lines = ["g3 1 1 0", f"{n} {m} 1 0 0", f"{m} 1", "0 0", f"{n if m else 0} {n} {n if m else 0}"]
    lines += [
        f"0 {functions} 0 1",
        "0 0 0 0 0",
        f"{counts.total()} {n}",
        "0 0",
        f"{len(definitions)} 0 0 0 0",
        *segments,
    ]
    for k, expression in enumerate(definitions):
        lines += [f"V{n + k} 0 0", *expression.split()]
    for i, (expression, _) in enumerate(rows):
        lines += [f"C{i}", *expression.split()]
    lines += [f"O0 {int(maximize)}", *objective.split(), f"x{n}", *(f"{j} {x}" for j, x in enumerate(start))]
    lines += ["r", *(bound_line(row_bounds) for _, row_bounds in rows), "b", *map(bound_line, bounds or [FREE] * n)]
    lines += [f"k{n - 1}", *map(str, accumulate(counts[j] for j in range(n - 1)))]
    for i, row in enumerate(columns):
        lines += [f"J{i} {len(row)}", *(f"{j} 0" for j in row)] if row else []
    return "\n".join([*lines, f"G0 {n}", *(f"{j} 0" for j in range(n))]).replace("~", " ") + "\n"


def unconstrained(expression: list[str], start: list[float]) -> str:
    return model(" ".join(expression), start)


def total(terms: Iterable[str]) -> str:
    """Their sum. The file's list of summands takes three at least."""
    listed = ["n0", "n0", *terms]
    return f"o54 {len(listed)} " + " ".join(listed)


def rosenbrock(n: int) -> str:
    """The chained function, on which every method takes n iterations or more."""
    terms = (f"o2 n100 o5 o1 v{j + 1} o5 v{j} n2 n2 o5 o1 v{j} n1 n2" for j in range(n - 1))
    return unconstrained(["o54", str(2 * n - 2), *" ".join(terms).split()], [-1.2, 1.0] * (n // 2))


def to_binary(text: str, order: str = "<") -> bytes:
    lines = [line.split("#")[0].strip() for line in text.splitlines()]
    lines[5] = "0 0 1 1" if order == "<" else "0 0 2 1"
    result = ("b" + "\n".join(lines[:10])[1:] + "\n").encode()
    segment = ""
    for line in lines[10:]:
        key = line[0] if line[0].isalpha() or segment in ("r", "b") else ""
        words = line[len(key) :].split()
        if key.isalpha():
            segment = key
        fields = FIELDS.get(key, ("dd" if key else "id")[: len(words)])
        numbers = [int(word) if kind == "i" else float(word) for kind, word in zip(fields, words, strict=True)]
        result += key.encode() + struct.pack(order + fields, *numbers)
    return result


@dataclass
class Sol:
    message: str
    duals: list[float]
    x: list[float]
    code: int
    suffixes: dict[str, list[float]]


def read_sol(path: Path) -> Sol:
    message, numbers, code, rest = re.split(
        r"\n\nOptions\n|objno 0 |(?<=objno 0 \d)\n|(?<=objno 0 \d{3})\n", path.read_text()
    )
    words = numbers.split()
    _, duals, _, _, *values = map(float, words[int(words[0]) + 1 :])
    blocks = [block.splitlines() for block in rest.split("suffix ")[1:]]
    suffixes = {block[1]: [float(line.split()[1]) for line in block[2:]] for block in blocks}
    return Sol(message, values[: int(duals)], values[int(duals) :], int(code), suffixes)
