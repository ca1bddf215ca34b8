"""The peers on large sparse matrices: this library's first release, and LinBox."""

from __future__ import annotations

import functools
import json
import os
import resource
import subprocess
import sys
from pathlib import Path

from peers import Timing
from targets import ROOT

#: It takes sparse matrices by Markowitz elimination alone.
FIRST_RELEASE = "ad966f7"
#: A peer that needs more address space counts as having passed its time limit.
MEMORY_BYTES = 12 << 30
BUILDS = ROOT / "target/peers"

_TIME_SMITH = """
import collections, hnf, json, signal, sys, time
maps = [hnf.read(path) for path in sys.argv[2:]]
signal.alarm(int(sys.argv[1]))
start = time.perf_counter()
forms = [hnf.smith(a) for a in maps]
seconds = time.perf_counter() - start
runs = [[[hex(x), n] for x, n in collections.Counter(form).items()] for form in forms]
print(json.dumps([seconds, runs]))
"""


@functools.cache
def first_release() -> Path:
    """Its source tree, taken from the history and built."""
    tree = BUILDS / FIRST_RELEASE
    tree.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", tree], input=archive, check=True)
    build = ["cargo", "build", "--quiet", "--release", "--lib", "--target-dir", "target"]
    subprocess.run(build, cwd=tree, check=True)
    return tree


@functools.cache
def linbox() -> Path | None:
    """The program that times it, or None if it is not installed."""
    if subprocess.run(["pkg-config", "--exists", "linbox"]).returncode != 0:
        return None
    BUILDS.mkdir(parents=True, exist_ok=True)
    flags = ["-std=c++17", "-O2", "-Wall", "-Wextra", "-Werror", "-DDISABLE_COMMENTATOR"]
    # Debian's pkg-config file also names libraries that its package does not bring.
    linking = ["-lgivaro", "-lgmpxx", "-lntl", "-lgmp", "-o", f"{BUILDS}/linbox_rank"]
    subprocess.run(["c++", *flags, f"{ROOT}/benches/linbox_rank.cpp", *linking], check=True)
    return BUILDS / "linbox_rank"


def _cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))


def time_first_release(files: list[Path], limit: int) -> Timing:
    """Its `smith` on each file in turn. The answer has the invariant factors of each."""
    tree = first_release()
    settings = {"HNF_LIBRARY": f"{tree}/target/release/libhnf.so", "PYTHONPATH": f"{tree}/python"}
    done = subprocess.run(
        [sys.executable, "-c", _TIME_SMITH, str(limit), *files],
        env={**os.environ, **settings},
        capture_output=True,
        text=True,
        preexec_fn=_cap_memory,
    )
    if done.returncode < 0 or "MemoryError" in done.stderr:
        return Timing(limit)
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    seconds, forms = json.loads(done.stdout)
    return Timing(seconds, [[int(x, 16) for x, n in runs for _ in range(n)] for runs in forms])


def time_linbox(file: Path, limit: int) -> Timing | None:
    """Its rank modulo 65521."""
    if (program := linbox()) is None:
        return None
    try:
        printed = subprocess.check_output([program, file], timeout=limit, preexec_fn=_cap_memory)
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return Timing(limit)
    rank, seconds = printed.split()
    return Timing(float(seconds), int(rank))
