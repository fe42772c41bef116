"""Models of many like terms, which run in vector lanes."""

from pathlib import Path

import pytest
from nl_text import to_binary, unconstrained
from programs import SLCL, run, solve

SIZE = 60

# In prefix form, on the variables a and b. Each is smooth and bounded below near the start.
TERMS = {
    "powers": "o0 o5 o1 a b n4 o5 o0 n2 o5 a n2 n-1.5",
    "quotient": "o3 o2 a b o0 n3 o5 b n2",
    "exp and log": "o43 o0 o44 a o44 o16 b",
    "root": "o39 o54 3 n1 o5 a n2 o2 n2 o5 b n2",
    "roots as powers": "o0 o5 o0 n1 o5 a n2 n0.5 o5 o0 n2 o2 a b n-0.5",
    "waves": "o2 o41 a o46 o2 n0.5 b",
    "tanh and atan": "o2 o37 a o49 o1 b n1",
    "if, with a branch that is undefined where not taken": "o35 o29 a n0.45 o2 b o5 o1 a n0.45 n3.5 n0",
    "nested if": "o35 o23 a n0.5 o35 o22 b n0.4 o5 o1 b n0.4 n4 n0 o35 o28 b n0 o5 o1 a n0.5 n4 o43 o16 b",
}


def chain(term: str) -> str:
    """The sum of the term over neighbours, plus twice the squared distance from 1."""
    words = ["o54", str(2 * SIZE)]
    for j in range(SIZE):
        words += [{"a": f"v{j}", "b": f"v{(j + 1) % SIZE}"}.get(word, word) for word in term.split()]
        words += f"o2 n2 o5 o1 v{j} n1 n2".split()
    return unconstrained(words, [0.3 * (1 + j / SIZE) for j in range(SIZE)])


@pytest.mark.parametrize("name", TERMS)
def test_a_chain_is_solved_with_exact_derivatives(tmp_path: Path, name: str) -> None:
    path = tmp_path / "chain.nl"
    path.write_text(chain(TERMS[name]))
    assert solve(path, "--no-compile")["status"] == "optimal"
    assert "fault" not in run(SLCL, path, "derivative_test=second-order").stdout.replace("no fault", "")


@pytest.mark.parametrize("order", "<>")
def test_the_numbers_of_a_binary_file_are_read_in_its_byte_order(tmp_path: Path, order: str) -> None:
    text, binary = tmp_path / "text.nl", tmp_path / "binary.nl"
    text.write_text(chain(TERMS["quotient"]))
    binary.write_bytes(to_binary(text.read_text(), order))
    assert solve(binary)["objective"] == solve(text)["objective"]


def test_an_undefined_term_is_reported(tmp_path: Path) -> None:
    path = tmp_path / "chain.nl"
    path.write_text(chain("o43 o1 n-1 o5 a n2"))
    result = solve(path)
    assert result["status"] == "evaluation_error"
    assert "objective" in result["message"]
