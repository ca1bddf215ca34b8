"""The benchmark's section on the operations that share the dense engine."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator

import first_release
from targets import HEAD, ratio

#: Each operation, its input, and the rows of that input beyond a square.
CASES = [
    ("compute", "dense {n} 8", 0), ("determinant", "dense {n} 8", 0), ("smith", "dense {n} 8", 0),
    ("solve_rational", "dense {n} 8", 0), ("kernel", "rect {rows} {n} 8", 1),
    ("kernel", "rect {rows} {n} 8", 4),
]  # fmt: skip
ORDER = 2000

#: Both releases run this. It prints the seconds of one call, and a digest of the answer.
_TIME = """
import hashlib, hnf, numpy, sys, time
sys.set_int_max_str_digits(0)
operation, (rows, n, seed) = sys.argv[1], map(int, sys.argv[2:])
entries = numpy.random.default_rng(seed).integers(-128, 128, (rows + 1, n))
inputs = [hnf.Matrix(entries[1:])] + [hnf.Matrix(entries[:1])] * (operation == "solve_rational")
start = time.perf_counter()
answer = getattr(hnf, operation)(*inputs)
seconds = time.perf_counter() - start
parts = answer if isinstance(answer, tuple) else [answer]
text = repr([part.tolist() if isinstance(part, hnf.Matrix) else part for part in parts])
print(seconds, hashlib.sha256(text.encode()).hexdigest())
"""


def operations(seed: int) -> Iterator[str]:
    yield HEAD
    for operation, name, extra in CASES:
        arguments = [operation, str(ORDER + extra), str(ORDER), str(seed)]
        before, now, digests = list[float](), list[float](), set[str]()
        for _ in range(3):
            old = first_release.run(_TIME, *arguments) or "inf failed"
            new = subprocess.check_output([sys.executable, "-c", _TIME, *arguments], text=True)
            for times, printed in ((before, old), (now, new)):
                seconds, digest = printed.split()
                times.append(float(seconds))
                digests.add(digest)
        if len(digests) > 1:
            raise SystemExit(f"the answers for {operation} differ")
        label = name.format(n=ORDER, rows=ORDER + extra)
        yield ratio(f"`{operation}` of `{label}`", min(before), min(now), least=1)
