"""What was written or compiled against the first release still works. Its sources come from the repository's history.

format_1.txt, symbols_1.txt and result_1.json are what that release's own library and executable gave.
"""

import json
import re
import subprocess
from pathlib import Path
from typing import Any

import pytest
from programs import BUILD, HS071_OPTIMUM, SOURCE, run, solve

RELEASE = "67094b1"
HERE = Path(__file__).parent
LIBRARIES = [BUILD / "core", BUILD / "interfaces/ipopt"]
HEADERS = ["core/include", "interfaces/ipopt/include/coin-or"]


@pytest.fixture(scope="module")
def released(tmp_path_factory: pytest.TempPathFactory) -> Path:
    if not (SOURCE / ".git").exists():
        pytest.skip("the source is not a git checkout")
    folder = tmp_path_factory.mktemp("released")
    run("git", "-C", SOURCE, "archive", "--output", folder / "tree.tar", RELEASE)
    run("tar", "-xf", folder / "tree.tar", "-C", folder)
    return folder


@pytest.fixture(params=["released headers", "present headers"])
def headers(request: pytest.FixtureRequest, released: Path) -> Path:
    return released if request.param == "released headers" else SOURCE


def includes(tree: Path) -> list[str]:
    return [f"-I{tree / folder}" for folder in (*HEADERS, "interfaces/ipopt/include")]


def build(compiler: str, source: Path, tree: Path, output: str, *flags: str) -> None:
    """Compiles on the tree's headers, and links to the present libraries."""
    paths = [flag for folder in LIBRARIES for flag in (f"-L{folder}", f"-Wl,-rpath,{folder}")]
    run(*compiler.split(), source, *includes(tree), *paths, "-lslcl-ipopt", "-lslcl", *flags, "-o", output)


def test_a_program_runs_with_a_module_and_an_options_file(released: Path, headers: Path) -> None:
    examples = released / "examples"
    Path("build/examples/subsolver").mkdir(parents=True)
    module = "build/examples/subsolver/slcl-projected-gradient.so"
    build("c++ -std=c++20 -O1 -shared -fPIC", examples / "subsolver/projected_gradient.cpp", headers, module)
    build("c++ -std=c++20", examples / "hs071/main.cpp", headers, "program", f"-I{examples}")
    for options, subsolver in (("subsolver/projected_gradient.opt", "projected-gradient"), ("hs071/hs071.opt", "")):
        output = run("./program", examples / options).stdout
        assert re.search(rf"Status +optimal(.|\n)*minor, with {subsolver}", output)
        assert float(re.findall(r"Objective +(\S+)", output)[0]) == pytest.approx(HS071_OPTIMUM, abs=1e-6)


def test_programs_run_on_the_ipopt_layer(released: Path, headers: Path) -> None:
    build("c++ -std=c++11", released / "tests/packaging/ipopt_client.cpp", headers, "program")
    assert "optimum -4.0000" in run("./program").stdout
    build("cc -std=c99", released / "tests/packaging/c_client.c", headers, "program")
    assert "status 0, x 1.0000 1.0000, f 8.0000, lambda 4.0000" in run("./program").stdout


def test_an_options_file_reads_the_same(headers: Path) -> None:
    build("c++ -std=c++20", HERE / "read_options.cpp", headers, "program")
    lines = run("./program", HERE / "format_1.opt").stdout.splitlines()
    assert set((HERE / "format_1.txt").read_text().splitlines()) <= set(lines)


def test_every_function_is_still_exported() -> None:
    listing = run("nm", "-D", "--defined-only", LIBRARIES[0] / "libslcl.so", LIBRARIES[1] / "libslcl-ipopt.so").stdout
    assert set((HERE / "symbols_1.txt").read_text().split()) <= set(listing.split())


def layouts(tree: Path, names: list[str]) -> set[tuple[str, ...]]:
    """Each public type's size, with its members' offsets, virtual slots and enumerators, from debugging information."""
    Path("all.cpp").write_text("".join(f"#include <{name}>\n" for name in names))
    flags = ["-std=c++20", "-g", "-fno-eliminate-unused-debug-types", "-femit-class-debug-always", "-c"]
    run("c++", *flags, *includes(tree), "all.cpp")
    dump = subprocess.run(["readelf", "--debug-dump=info", "all.o"], capture_output=True, text=True, check=True).stdout
    facts: set[tuple[str, ...]] = set()
    scope: list[str] = []
    for depth, entry in re.findall(r"^ <(\d+)><\w+>: Abbrev(.*?)(?=^ <\d|\Z)", dump, re.S | re.M):
        attributes = dict(re.findall(r"DW_AT_(\w+) *: (?:\(.*?\): )?(.*)", entry))
        scope[int(depth) :] = [attributes.get("linkage_name", attributes.get("name", ""))]
        if len(scope) > 2 and scope[1] in ("slcl", "Ipopt"):
            kinds = ("byte_size", "data_member_location", "vtable_elem_location", "const_value")
            facts |= {(*scope[1:], kind, attributes[kind]) for kind in kinds if kind in attributes}
    return facts


def test_structs_enumerators_and_virtual_tables_are_as_released(released: Path) -> None:
    names = [str(path.relative_to(released / top)) for top in HEADERS for path in (released / top).rglob("*.hpp")]
    before, now = layouts(released, names), layouts(SOURCE, names)
    assert ("slcl", "Counts", "minors", "data_member_location", "8") in before
    assert not before - now

    classes = {fact[:2] for fact in before}
    new_slots = {fact for fact in now - before if "vtable_elem_location" in fact and fact[:2] in classes}
    assert any("vtable_elem_location" in fact for fact in before)
    assert not new_slots


def shape(value: Any) -> set[str]:
    """The paths to a JSON document's leaves."""
    if isinstance(value, dict):
        return {f".{key}{path}" for key, item in value.items() for path in shape(item)}
    return {f"[]{path}" for item in value for path in shape(item)} if isinstance(value, list) else {""}


def test_a_json_result_has_every_released_field(hs071: Path) -> None:
    assert shape(json.loads((HERE / "result_1.json").read_text())) <= shape(solve(hs071))
