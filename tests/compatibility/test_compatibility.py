"""What was written or compiled against a release still works. Its sources come from the repository's history.

A file's number is that of its release. The .txt and .json files are what that release's own programs gave. The
symbols leave out what its headers define or do not declare. tests/python/test_released.py reads the Python files.
"""

import json
import re
import subprocess
from pathlib import Path
from typing import Any

import pytest
from programs import BUILD, HS071_OPTIMUM, SOURCE, run, solve

HERE = Path(__file__).parent
LIBRARIES = [BUILD / "core", BUILD / "interfaces/ipopt"]
HEADERS = ["core/include", "interfaces/ipopt/include/coin-or"]
HEADER_ONLY = ("slcl/autodiff.hpp", "slcl/eigen.hpp")  # The libraries see only the Nlp in their classes.
MAY_CHANGE = re.compile(r"\.(message|subsolver|error|counts|times)\b")  # In a JSON result, with the method's tuning.

second_release = pytest.mark.parametrize("release", [2])


@pytest.fixture(params=["released headers", "present headers"])
def headers(request: pytest.FixtureRequest, released: Path) -> Path:
    return released if request.param == "released headers" else SOURCE


def includes(tree: Path) -> list[str]:
    return [f"-I{tree / folder}" for folder in (*HEADERS, "interfaces/ipopt/include")]


def public_headers(tree: Path) -> set[str]:
    files = [path.relative_to(tree / top) for top in HEADERS for path in (tree / top).rglob("*.*")]
    return {str(file) for file in files if "detail" not in file.parts}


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


@second_release
def test_a_fortran_program_runs_on_the_ipopt_layer(released: Path, headers: Path) -> None:
    build("gfortran", released / "tests/packaging/hs071.f90", headers, "program")
    assert "status 0, f 17.01402, x 1.00000 4.74300 3.82115 1.37941, lambda -0.55229 0.16147" in run("./program").stdout


@second_release
def test_a_program_runs_with_eigen_formulas_and_a_log(headers: Path) -> None:
    eigen = run("pkg-config", "--cflags", "eigen3").stdout.split()
    build("c++ -std=c++20", HERE / "program_2.cpp", headers, "program", *eigen)
    *solves, log = run("./program").stdout.splitlines()
    on_disc = "optimal 5.0000 x 0.6000 0.8000 lambda 2.5000"
    wider = "wider optimal 10.0000 x 1.2000 1.6000 lambda 1.2500"
    assert solves == [f"dense {on_disc}", "radius 1.0000", f"sparse {on_disc}", f"formulas {on_disc}", wider]
    assert {"2.5e-01", "7"} <= set(log.split())


def test_an_options_file_reads_the_same(release: int, headers: Path) -> None:
    build("c++ -std=c++20", HERE / "read_options.cpp", headers, "program")
    lines = run("./program", HERE / f"format_{release}.opt").stdout.splitlines()
    assert set((HERE / f"format_{release}.txt").read_text().splitlines()) <= set(lines)


def test_every_function_is_still_exported(release: int) -> None:
    listing = run("nm", "-D", "--defined-only", LIBRARIES[0] / "libslcl.so", LIBRARIES[1] / "libslcl-ipopt.so").stdout
    added = (HERE / f"symbols_{release}.txt").read_text().split()  # To those of the releases before.
    assert set(added) <= set(listing.split())


def test_every_header_is_still_there(released: Path) -> None:
    assert {"slcl/solver.hpp", "IpStdCInterface.h"} < public_headers(released) <= public_headers(SOURCE)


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
    names = sorted(name for name in public_headers(released) if name.endswith(".hpp") and name not in HEADER_ONLY)
    before, now = layouts(released, names), layouts(SOURCE, names)
    assert ("slcl", "Counts", "minors", "data_member_location", "8") in before
    assert not before - now

    classes = {fact[:2] for fact in before}
    new_slots = {fact for fact in now - before if "vtable_elem_location" in fact and fact[:2] in classes}
    assert any("vtable_elem_location" in fact for fact in before)
    assert not new_slots


def leaves(value: Any, path: str = "") -> dict[str, Any]:
    """A JSON document's numbers and strings, by their paths."""
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, f"{path}.{key}").items()}


def assert_same_result(recorded: Path, model: Path) -> None:
    now = leaves(solve(model))
    for path, leaf in leaves(json.loads(recorded.read_text())).items():
        assert isinstance(now[path], str if isinstance(leaf, str) else int | float), path
        assert MAY_CHANGE.match(path) or now[path] == pytest.approx(leaf, abs=1e-6), path


def test_a_json_result_has_every_released_field(release: int, hs071: Path) -> None:
    assert_same_result(HERE / f"result_{release}.json", hs071)


@second_release
def test_a_json_result_names_the_same_culprits(released: Path) -> None:
    assert_same_result(HERE / "culprits_2.json", released / "tests/tricky/models/row-out-of-reach-of-bounds.nl")
