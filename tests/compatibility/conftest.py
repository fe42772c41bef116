"""A test that asks for `release` runs for each one, and `released` is that release's tree."""

from pathlib import Path

import pytest
from programs import SOURCE, run

COMMITS = {1: "67094b1146ca4070eddec300e394ef866817aea4", 2: "25b655853246e2e6d73fcf1b5c935efd423bc2bf"}


@pytest.fixture(params=COMMITS, ids="release {}".format)
def release(request: pytest.FixtureRequest) -> int:
    return request.param


@pytest.fixture
def released(release: int, tmp_path_factory: pytest.TempPathFactory) -> Path:
    if not (SOURCE / ".git").exists():
        pytest.skip("the source is not a git checkout")
    folder = tmp_path_factory.getbasetemp() / f"release-{release}"
    if not folder.exists():
        archive = folder.with_suffix(".tar")
        run("git", "-C", SOURCE, "archive", f"--prefix={folder.name}/", "--output", archive, COMMITS[release])
        run("tar", "-xf", archive, "-C", folder.parent)
    return folder
