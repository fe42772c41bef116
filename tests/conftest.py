"""What the tests of whole programs share. Meson names the build folder in SLCL_BUILD_DIR."""

import shutil
from pathlib import Path

import pytest
from programs import SOURCE


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    for variable in ("slcl_options", "ipopt_options"):
        monkeypatch.delenv(variable, raising=False)


@pytest.fixture
def hs071(tmp_path: Path) -> Path:
    """A copy of the bundled model, with its names, in the working folder."""
    for suffix in ("nl", "row", "col"):
        shutil.copy(SOURCE / f"examples/hs071/hs071.{suffix}", tmp_path)
    return tmp_path / "hs071.nl"
