"""The peers on large sparse matrices: this library's first release, and LinBox."""

from __future__ import annotations

import functools
import json
import subprocess
from pathlib import Path

import first_release
from first_release import BUILDS, cap_memory
from peers import Timing
from targets import ROOT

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


def time_first_release(files: list[Path], limit: int) -> Timing:
    """Its `smith` on each file in turn. The answer has the invariant factors of each."""
    if (printed := first_release.run(_TIME_SMITH, limit, *files)) is None:
        return Timing(limit)
    seconds, forms = json.loads(printed)
    return Timing(seconds, [[int(x, 16) for x, n in runs for _ in range(n)] for runs in forms])


def time_linbox(file: Path, limit: int) -> Timing | None:
    """Its rank modulo 65521."""
    if (program := linbox()) is None:
        return None
    try:
        printed = subprocess.check_output([program, file], timeout=limit, preexec_fn=cap_memory)
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return Timing(limit)
    rank, seconds = printed.split()
    return Timing(float(seconds), int(rank))
