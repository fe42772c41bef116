"""Builds a wheel that needs no system package, on Debian. It needs what wheel-requirements.txt lists.

Arguments that it does not know, such as -Csetup-args=-Dscotch=disabled, go to the build.
"""

import argparse
import gzip
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]

# Every shared library that the repair may bundle. Any other stops the build, until its licence has been checked.
SUITESPARSE = "libsuitesparse-dev"
BUNDLED = {
    "libamd": ("BSD-3-Clause", SUITESPARSE),
    "libbtf": ("LGPL-2.1-or-later", SUITESPARSE),
    "libcolamd": ("BSD-3-Clause", SUITESPARSE),
    "libklu": ("LGPL-2.1-or-later", SUITESPARSE),
    "libsuitesparseconfig": ("no restrictions", SUITESPARSE),
    "libscotch": ("CECILL-C", "libscotch-dev"),
    "libscotcherr": ("CECILL-C", "libscotch-dev"),
    "libbz2": ("bzip2-1.0.6", "libbz2-1.0"),
    "liblzma": ("public domain", "liblzma5"),
}
COMPILED_IN = {
    "the AMPL Solver Library": ("MIT", "libamplsolver-dev"),
    "Eigen": ("MPL-2.0", "libeigen3-dev"),
}
# Debian's notices only point to these.
FULL_TEXTS = ("LGPL-2.1", "MPL-2.0")
SCOTCH_LICENCE = Path("/usr/share/doc/libscotch-dev/CeCILL-C_V1-en.txt.gz")
PREFACE = """\
slcl is under the MIT licence. This wheel also holds the following, built from unchanged sources.
The sources are those of the named Debian packages. The shared libraries are files in slcl.libs, and may be replaced.
A notice covers its whole package, of which only the parts named here are present.

"""


def run_module(*arguments: str | Path) -> None:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # For meson and patchelf.
    subprocess.run([sys.executable, "-m", *arguments], check=True, env=os.environ | {"PATH": path})


def bundled_libraries(unpacked: Path) -> dict[str, tuple[str, str]]:
    names = sorted({re.split(r"[-.]", path.name)[0] for path in unpacked.glob("slcl.libs/*")})
    if unknown := [name for name in names if name not in BUNDLED]:
        sys.exit(f"the repair bundled {', '.join(unknown)}, whose licence is not known to suit the wheel")
    return {name: BUNDLED[name] for name in names}


def add_licences(unpacked: Path) -> None:
    folder = next(unpacked.glob("*.dist-info")) / "licenses/third-party"
    folder.mkdir(parents=True)
    lines = []
    for name, (licence, package) in (bundled_libraries(unpacked) | COMPILED_IN).items():
        shutil.copy(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")
        version = subprocess.check_output(["dpkg-query", "-W", "-f", "${Version}", package], text=True)
        lines.append(f"{name}: {licence}; from {package} {version}; see {package}.txt")
    for name in FULL_TEXTS:
        shutil.copy(f"/usr/share/common-licenses/{name}", folder / f"{name}.txt")
    if (folder / "libscotch-dev.txt").exists():
        (folder / "CECILL-C.txt").write_bytes(gzip.decompress(SCOTCH_LICENCE.read_bytes()))
    lines.append("Boost's headers: BSL-1.0, which asks for no notice in compiled code")

    nanobind = importlib.metadata.distribution("nanobind")
    files = {file.name: file for file in nanobind.files or []}
    (folder / "nanobind.txt").write_text(files["LICENSE"].read_text())
    (folder / "robin-map.txt").write_text(files["robin_map.h"].read_text().partition("*/")[0] + "*/\n")
    lines.append(f"nanobind {nanobind.version}: BSD-3-Clause, with robin-map: MIT; see nanobind.txt and robin-map.txt")
    (folder / "README.txt").write_text(PREFACE + "\n".join(lines) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=SOURCE / "dist", help="the folder for the wheel")
    arguments, for_build = parser.parse_known_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        built, repaired, unpacked = (Path(scratch, stage) for stage in ("built", "repaired", "unpacked"))
        run_module("build", "--wheel", "--no-isolation", "--outdir", built, *for_build, SOURCE)
        run_module("auditwheel", "repair", "--wheel-dir", repaired, *built.iterdir())
        run_module("wheel", "unpack", "--dest", unpacked, *repaired.iterdir())
        add_licences(next(unpacked.iterdir()))
        run_module("wheel", "pack", "--dest-dir", arguments.output, *unpacked.iterdir())


if __name__ == "__main__":
    main()
