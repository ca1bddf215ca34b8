"""This library's first release, as a peer."""

from __future__ import annotations

import functools
import os
import resource
import subprocess
import sys

from targets import ROOT

COMMIT = "ad966f7"
#: A peer that needs more address space counts as having passed its time limit.
MEMORY_BYTES = 12 << 30
BUILDS = ROOT / "target/peers"


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


@functools.cache
def environment() -> dict[str, str]:
    """Takes its source from the history and builds it. With these variables, Python imports it."""
    tree = BUILDS / COMMIT
    tree.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", tree], input=archive, check=True)
    build = ["cargo", "build", "--quiet", "--release", "--lib", "--target-dir", "target"]
    subprocess.run(build, cwd=tree, check=True)
    return {"HNF_LIBRARY": f"{tree}/target/release/libhnf.so", "PYTHONPATH": f"{tree}/python"}


def run(code: str, *arguments: object) -> str | None:
    """What Python prints with it, or None if that ran out of memory or was ended by a signal."""
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        env={**os.environ, **environment()},
        capture_output=True,
        text=True,
        preexec_fn=cap_memory,
    )
    if done.returncode < 0 or "MemoryError" in done.stderr:
        return None
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return done.stdout
