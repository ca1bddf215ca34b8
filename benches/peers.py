"""Timing FLINT and PARI on one matrix, without reading or printing, under a time limit."""

from __future__ import annotations

import json
import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

import flint

from families import Rows

sys.set_int_max_str_digits(0)

#: The seconds for which a short job is repeated. Its best time counts.
REPEAT_SECONDS = 1.0
GP = ["gp", "-q", "-f", "-D", "parisize=1G", "-D", "parisizemax=8G", "-D", "nbthreads=1"]


@dataclass(frozen=True)
class Timing:
    """A time, and the answer in our convention. Without an answer, the time is the limit."""

    seconds: float
    answer: Any = None

    def __str__(self) -> str:
        prefix = "over " if self.answer is None else ""
        if self.seconds >= 1:
            return f"{prefix}{self.seconds:.3g} s"
        scale, unit = (1e3, "ms") if self.seconds >= 1e-3 else (1e6, "µs")
        return f"{prefix}{float(f'{self.seconds * scale:.3g}'):g} {unit}"


def best_time(job: Callable[[], Any], runs: int = 1, seconds: float = REPEAT_SECONDS) -> Timing:
    """The best of at least `runs` runs, which together take at least `seconds`."""
    times: list[float] = []
    while len(times) < runs or sum(times) < seconds:
        answer = None  # freeing the last answer is no part of the job
        start = time.perf_counter()
        answer = job()
        times.append(time.perf_counter() - start)
    return Timing(min(times), answer)


def rows_of(m: Any) -> Rows:
    return [[int(x) for x in row] for row in m.tolist()]


def nonzero(rows: Rows) -> Rows:
    return [row for row in rows if any(row)]


#: For each operation: the call, and how to make its result comparable with ours. `solve` finds x
#: with xA = (1, ..., 1), and its numerators are compared.
FLINT: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    "compute": (lambda a: a.hnf(), lambda h: nonzero(rows_of(h))),
    "transform": (lambda a: a.hnf(transform=True), lambda hu: nonzero(rows_of(hu[0]))),
    "smith": (lambda a: a.snf(), lambda s: [x for row in rows_of(s) for x in row if x]),
    "kernel": (lambda a: a.transpose().nullspace(), lambda basis_and_nullity: basis_and_nullity[1]),
    "determinant": (lambda a: a.det(), lambda d: abs(int(d))),
    "rank": (lambda a: a.rank(), int),
    "solve": (
        lambda a: a.transpose().solve(flint.fmpz_mat([[1]] * a.ncols())),
        lambda x: [int(entry) for entry in x.numer_denom()[0].entries()],
    ),
    "lll": (lambda a: a.lll(), lambda b: nonzero(rows_of(b))),
}

# PARI's form is of the columns, with pivots from the bottom: it gets our rows as its columns, with
# the coordinates reversed. `back` undoes that.
PARI = {
    "compute": ("mathnf(M)", "back(R)"),
    "transform": ("mathnf(M, 1)", "back(R[1])"),
    "smith": ("matsnf(M)", "Vecrev(select(x -> x, R))"),
    "kernel": ("matker(M)", "#R"),
    "determinant": ("matdet(M)", "abs(R)"),
    "rank": ("matrank(M)", "R"),
    "solve": ("matsolve(M, vectorv(#M, i, 1))", "Vec(R * denominator(R))"),
    "lll": ("qflll(M)", "#R"),
    "reduced-kernel": ("matkerint(M)", "[Vec(c) | c <- Vec(R)]"),
}


def limited(job: Callable[[], Timing], limit: float, grace: float = 2 * REPEAT_SECONDS) -> Timing:
    """Runs `job` in a process that is killed `grace` seconds after the limit."""

    def child(pipe: Connection) -> None:
        pipe.send(job())

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit + grace) else Timing(limit)
    finally:
        process.kill()
        process.join()


def time_flint(operation: str, a: Rows, limit: float) -> Timing:
    matrix, (job, comparable) = flint.fmpz_mat(a), FLINT[operation]

    def measure() -> Timing:
        timing = best_time(lambda: job(matrix))
        return Timing(timing.seconds, comparable(timing.answer))

    return limited(measure, limit)


def time_fplll(a: Rows, limit: float, seconds: float = REPEAT_SECONDS) -> Timing:
    """Its time includes starting, reading and printing."""
    text = "[" + "\n".join(f"[{' '.join(map(str, row))}]" for row in a) + "]\n"
    try:
        timing = best_time(
            lambda: subprocess.check_output(["fplll"], input=text, text=True, timeout=limit),
            seconds=seconds,
        )
    except subprocess.TimeoutExpired:
        return Timing(limit)
    lines = (line.strip("[] ").split() for line in timing.answer.splitlines())
    return Timing(timing.seconds, nonzero([list(map(int, line)) for line in lines]))


def gp(script: str) -> list[str]:
    """The lines that a GP script prints."""
    done = subprocess.run(GP, input=script, capture_output=True, text=True, check=True)
    if not done.stdout:
        raise RuntimeError(done.stderr)
    return done.stdout.splitlines()


def pari_matrix(a: Rows) -> str:
    return f"Mat([{','.join(f'{row[::-1]}~' for row in a)}])"


def time_pari_once(job: str, a: Rows, q: int, limit: float) -> float:
    """The CPU seconds of one run on M and q. It is stopped within a second after the limit."""
    [line] = gp(f"""
        M = {pari_matrix(a)}; q = {q};
        gettime(); alarm({int(limit) + 1}, {job}); print(gettime())
    """)
    return int(line) / 1000


def time_pari(operation: str, a: Rows, limit: float, modulus: int | None = None) -> Timing:
    """With a `modulus`, PARI is told it, and gets only the rows above q times the identity."""
    job, comparable = PARI[operation]
    if modulus:
        job, a = f"mathnfmodid(M, {modulus})", a[: -len(a[0])]
    # GP's clock counts milliseconds, so a short job runs in batches of at least 100.
    [line] = gp(f"""
        back = (H -> Vecrev([Vecrev(c) | c <- Vec(H)]));
        M = {pari_matrix(a)};
        batch(n) = my(t = getwalltime()); for(i = 1, n, R = {job}); getwalltime() - t;
        {{t = alarm({int(limit) + 1}, batch(1));
        if(type(t) == "t_ERROR", print("null"),
            n = 1; while(t < 100, n *= 2; t = batch(n));
            for(k = 1, {int(REPEAT_SECONDS * 1000)} \\ t, t = min(t, batch(n)));
            print([t, n, {comparable}]))}}
    """)
    if (result := json.loads(line)) is None:
        return Timing(limit)
    return Timing(result[0] / result[1] / 1000, result[2])
