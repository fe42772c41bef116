"""pip install from the wheel, the source archive and a git URL, each into a new environment outside the checkout.

The last two build the latest commit, not the working tree.
"""

import json
import os
import re
import sys
import zipfile
from pathlib import Path

import pytest
from programs import BUILD, HS071_OPTIMUM, SOURCE, run
from pytest import approx

WITH_TOOLS = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
SAME_FLAGS = f"-Csetup-args=-Dwerror={os.environ.get('SLCL_WERROR', 'false')}"  # As the main build's, for ccache.
ON_EVERY_LINUX = re.compile(r"linux-vdso|ld-linux|lib(c|m|dl|pthread|rt|z|stdc\+\+|gcc_s)\.so")
USE = """
import sys, slcl
assert sys.prefix in slcl.__file__ and not {"casadi", "jax", "matplotlib", "scipy"} & sys.modules.keys()
for name in ("casadi", "jax"):
    try:
        getattr(slcl, name)
    except ImportError as error:
        print(error)
print(slcl.minimize(lambda x: (x[0] - 3) ** 2, [0]).x.round(5), slcl.subsolvers())
"""
needs_checkout = pytest.mark.skipif(not (SOURCE / ".git").exists(), reason="this is not a git checkout")


@pytest.fixture
def wheel():
    return next((BUILD / "python/dist").glob("*.whl"))


def install_and_use(hs071, *arguments):
    run(sys.executable, "-m", "venv", "--without-pip", "env")
    run(sys.executable, "-m", "pip", "--python", "env/bin/python", "install", "--no-compile", *arguments)
    output = run("env", "-i", "env/bin/python", "-c", USE).stdout
    assert "pip install casadi" in output and "pip install jax" in output and "[3.] ['active-set'" in output
    solved = json.loads(run("env", "-i", "env/bin/slcl", hs071, "--json", "-").stdout)
    assert solved["objective"] == approx(HS071_OPTIMUM)


def test_the_wheel_needs_no_system_package(hs071, wheel):
    install_and_use(hs071, wheel)
    packages = next(Path("env/lib").glob("*/site-packages")).resolve()
    binaries = [*(packages / "slcl").rglob("*.so*"), packages / "slcl/_native/slcl"]
    assert len(binaries) >= 7
    for line in run("ldd", *binaries).stdout.splitlines():
        assert str(packages) in line or ON_EVERY_LINUX.search(line), line


def test_the_wheel_has_types_and_the_licences_of_what_it_bundles(wheel):
    archive = zipfile.ZipFile(wheel)
    names = archive.namelist()
    assert "manylinux" in wheel.name and {"slcl/py.typed", "slcl/_core.pyi"} <= set(names)
    notice = archive.read(next(name for name in names if name.endswith("third-party/README.txt"))).decode()
    bundled = re.findall(r"^slcl\.libs/(\w+)", "\n".join(names), re.M)
    assert "libklu" in bundled and all(f"{name}: " in notice for name in bundled)
    assert not re.search(r"\bGPL", notice) and "ipopt" not in " ".join(names)


@needs_checkout
def test_the_source_archive(hs071):
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", "dist", SOURCE, env=WITH_TOOLS)
    install_and_use(hs071, SAME_FLAGS, "--no-cache-dir", *Path("dist").iterdir())


@needs_checkout
def test_a_git_url(hs071):
    commit = run("git", "-C", SOURCE, "rev-parse", "HEAD").stdout.strip()
    install_and_use(hs071, SAME_FLAGS, "--no-cache-dir", f"git+file://{SOURCE}@{commit}")


def test_pyomo_finds_the_executable():
    output = run(
        sys.executable, SOURCE / "examples/python/with_pyomo.py", env={"PATH": str(Path(sys.executable).parent)}
    )
    assert "cost = 17.014017" in output.stdout
