"""The tutorial quotes its program and prints what it says, and the manual's links lead somewhere."""

import re
from pathlib import Path

import pytest
from programs import BUILD, SOURCE, run

TUTORIAL = (SOURCE / "docs/tutorial.md").read_text()
FOLDER = SOURCE / "examples/tutorial"
SESSIONS = dict(re.findall(r"```console\n\$ examples/run tutorial (\w+)\n(.*?)```", TUTORIAL, re.S))
PAGES = [*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]


def test_the_tutorial_quotes_its_program_and_its_options_file() -> None:
    program = (FOLDER / "tutorial.cpp").read_text()
    blocks = re.findall(r"```cpp\n(.*?)```", TUTORIAL, re.S)
    assert len(blocks) >= len(SESSIONS)
    for block in blocks:
        assert block in program
    assert (FOLDER / "can.opt").read_text() in TUTORIAL
    assert set(SESSIONS) == set(re.findall(r'\{"(\w+)", (?:\w+\}|\[)', program))


def line_pattern(line: str) -> str:
    """An ellipsis stands for any lines. Counts may change with the method's tuning."""
    if line == "...":
        return r"(?:.*\n)*"
    return re.sub(r"\d+(?=\\ (?:major|minor|evaluations))", r"\\d+", re.escape(line)) + r"\n"


@pytest.mark.parametrize("step", SESSIONS)
def test_each_step_prints_what_the_tutorial_shows(step: str) -> None:
    output = run(BUILD / "examples/tutorial_example", step, FOLDER / "can.opt").stdout
    assert re.fullmatch("".join(map(line_pattern, SESSIONS[step].splitlines())), output), output


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page: Path) -> None:
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
