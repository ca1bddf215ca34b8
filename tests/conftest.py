"""The Python tests run against the release build, or against what HNF_BUILD names."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("HNF_BUILD", ROOT / "target" / "release"))
os.environ["PYTHONPATH"] = os.pathsep.join(str(ROOT / d) for d in ("python", "benches", "tests"))


def command(*arguments, text="", status=0, **settings):
    """Runs `hnf`, and checks its exit status."""
    done = subprocess.run(
        [BUILD / "hnf", *map(str, arguments)],
        input=text,
        capture_output=True,
        text=True,
        **settings,
    )
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture
def data():
    """A folder of other projects' matrices, which are not ours to distribute."""
    if not Path(folder := os.environ.get("HNF_DATA", "/nonexistent")).is_dir():
        pytest.skip("HNF_DATA names no folder of public matrices")
    return Path(folder)
