"""Small .nl files, and reading what comes back."""

import re
import struct
from dataclasses import dataclass
from pathlib import Path

# The fields that follow a record's key, in the letters of `struct`.
FIELDS = {"C": "i", "O": "ii", "o": "i", "v": "i", "n": "d", "x": "i", "k": "i", "J": "ii", "G": "ii", "r": "", "b": ""}


def unconstrained(expression: list[str], start: list[float], functions: tuple[str, ...] = ()) -> str:
    n = len(start)
    header = ["g3 1 1 0", f"{n} 0 1 0 0", "0 1", "0 0", f"0 {n} 0", f"0 {len(functions)} 0 1", "0 0 0 0 0", f"0 {n}"]
    lines = [*header, "0 0", "0 0 0 0 0", *functions, "O0 0", *expression]
    lines += [f"x{n}", *(f"{j} {x}" for j, x in enumerate(start)), "b", *["3"] * n]
    lines += [f"k{n - 1}", *["0"] * (n - 1), f"G0 {n}", *(f"{j} 0" for j in range(n))]
    return "\n".join(lines) + "\n"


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
