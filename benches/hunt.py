#!/usr/bin/env python3
"""A hunt for slow inputs: random operations on random kinds of matrices, each against a budget.

scripts/python benches/hunt.py 500 --seed 7       # prints the cases that are over budget
scripts/python benches/hunt.py 100 --only smith   # those with this in their description
scripts/python benches/hunt.py --case 123456      # one case again, with the time of each stage

docs/benchmarks.md defines the budget. A wrong answer ends the hunt.
"""

from __future__ import annotations

import argparse
import itertools
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

import hnf
import peers
from families import Rows, rect
from hunt_inputs import DISGUISES, KINDS
from hunt_operations import MODULI, OPERATIONS, Arguments
from peers import Timing, limited
from report import head, rounded, row

CASES = 2000
WORST_SHOWN = 8
#: The least budget, and the time at which a run is stopped.
LEAST_SECONDS, MOST_SECONDS = 0.03, 10.0
PEER_FACTOR, UNIFORM_FACTOR = 1.5, 10
SECONDS_FOR_EACH_WORD = 2e-6
#: The largest order, and the most bits in a row. Operations with large results get half of each.
MOST_ROWS, MOST_ROW_BITS = 256, 16_000


@dataclass(frozen=True)
class Outcome:
    seconds: float
    budget: float
    source: str
    is_checked: bool

    @property
    def excess(self) -> float:
        return self.seconds / self.budget


def words(result: Any) -> int:
    """The 64-bit words in the matrices of a result."""
    if isinstance(result, hnf.Matrix):
        return sum((x.bit_length() + 63) // 64 for line in result.numerators.tolist() for x in line)
    return sum(map(words, result)) if isinstance(result, tuple) else 0


def timed(job: Callable[[], Any]) -> Timing:
    start = time.process_time()
    answer = job()
    return Timing(time.process_time() - start, answer)


class Case:
    """Everything about a case follows from its number."""

    def __init__(self, number: int) -> None:
        self.number, random = number, Random(number)
        self.name, self.kind, self.disguise = (
            random.choice(sorted(choices)) for choices in (OPERATIONS, KINDS, DISGUISES)
        )
        self.operation = OPERATIONS[self.name]
        share = 2 if self.operation.is_large else 1
        self.n = round(16 * (MOST_ROWS / share / 16) ** random.random())
        longest = MOST_ROW_BITS / share / self.n
        self.bits = random.choice((4, 8, round(longest ** random.uniform(0.5, 1)), round(longest)))
        self.q = random.choice(MODULI)

    @property
    def input(self) -> str:
        modulus = f", {self.q.bit_length()}-bit q" * ("q" in self.operation.takes.split())
        return f"{self.kind}, {self.disguise}, n = {self.n}, {self.bits} bits{modulus}"

    def __str__(self) -> str:
        return f"{self.number}: {self.name} of {self.input}"

    def arguments(self, make: Callable[[Random], Rows] | None = None) -> Arguments:
        def own(random: Random) -> Rows:
            return DISGUISES[self.disguise](random, KINDS[self.kind](random, self.n, self.bits))

        random = Random(-self.number - 1)
        return Arguments(random, partial(make or own, random), self.q, self.operation.is_square)

    def taken(self, given: Arguments) -> list[Any]:
        return [getattr(given, name) for name in self.operation.takes.split()]

    def run(self, given: Arguments, **options: Any) -> Timing:
        return timed(partial(self.operation.run, *self.taken(given), threads=1, **options))

    def measure(self, given: Arguments, limit: float) -> Timing:
        """Our time, with the words of the result for an answer."""

        def job() -> Timing:
            timing = self.run(given)
            return Timing(timing.seconds, words(timing.answer))

        return limited(job, limit)

    def is_right(self) -> bool | None:
        """None if the check takes too long."""

        def job() -> Timing:
            given = self.arguments()
            return Timing(0, self.operation.is_right(given, self.run(given).answer))

        verdict: bool | None = limited(job, MOST_SECONDS).answer
        return verdict

    def budgets(self, ours: Timing) -> Iterator[tuple[float, str]]:
        """Each yardstick's budget. It is stopped once that would exceed our time."""
        given, operation = self.arguments(), self.operation
        m, n = len(given.rows), len(given.rows[0])
        bits = max(4, 1 + sum(x.bit_length() for line in given.rows for x in line) // (m * n))
        uniform = self.arguments(lambda random: rect(random, m, n, bits))
        if "fractions" not in operation.takes:
            writing = SECONDS_FOR_EACH_WORD * (ours.answer or 0)
            yield UNIFORM_FACTOR * self.measure(uniform, ours.seconds).seconds + writing, "uniform"
        if flint := operation.flint:
            job = partial(flint, *(a.to_flint() for a in self.taken(given)))
            seconds = limited(lambda: Timing(timed(job).seconds), ours.seconds, grace=0).seconds
            yield PEER_FACTOR * seconds, "FLINT"
        if operation.pari:
            seconds = peers.time_pari_once(operation.pari, given.rows, self.q, ours.seconds)
            yield PEER_FACTOR * seconds, "PARI"

    def outcome(self) -> Outcome:
        verdict = self.is_right()
        if verdict is False:
            raise SystemExit(f"the answer is wrong in case {self}")
        ours = self.measure(self.arguments(), MOST_SECONDS)
        budget, source = min(self.budgets(ours)) if ours.seconds > LEAST_SECONDS else (0, "")
        if budget < LEAST_SECONDS:
            budget, source = LEAST_SECONDS, "the least budget"
        return Outcome(ours.seconds, budget, source, is_checked=verdict is not None)


def hunt(count: int, seed: int, only: str) -> list[tuple[Case, Outcome]]:
    random, found = Random(seed), []
    cases = (Case(random.randrange(10**9)) for _ in itertools.count())
    for case in itertools.islice((case for case in cases if only in str(case)), count):
        outcome = case.outcome()
        found.append((case, outcome))
        if outcome.excess > 1:
            excess = f"{outcome.excess:.1f} times its budget from {outcome.source}"
            print(f"{case}: {outcome.seconds:.2f} s, {excess}", file=sys.stderr, flush=True)
    return found


def summary(found: list[tuple[Case, Outcome]]) -> str:
    excesses = [outcome.excess for _, outcome in found]
    over, far = (sum(excess > limit for excess in excesses) for limit in (1, 3))
    unchecked = sum(not outcome.is_checked for _, outcome in found)
    return (
        f"Of {len(found):,} cases, {over} were over budget, and {far} by more than 3 times. "
        f"No answer was wrong; the checks of {unchecked} did not end in {MOST_SECONDS:g} s."
    )


def worst(seed: int, only: str) -> Iterator[str]:
    """The section of the manual."""
    found = hunt(CASES, seed, only)
    yield summary(found) + " These were the worst:\n"
    yield head(["Operation", "Input", "Budget from"], ["Case", "hnf", "Times the budget"])
    for case, outcome in sorted(found, key=lambda pair: -pair[1].excess)[:WORST_SHOWN]:
        figures = (case.number, Timing(outcome.seconds, True), rounded(round(outcome.excess, 1)))
        yield row(case.name, case.input, outcome.source, *figures)


def explain(case: Case) -> None:
    def show(depth: int, stage: str, seconds: float) -> None:
        print(f"{seconds:8.3f} {'  ' * depth}{stage}")

    print(case, case.outcome(), sep="\n")
    case.run(case.arguments(), trace=show)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=CASES)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="")
    parser.add_argument("--case", type=int)
    given = parser.parse_args()
    if given.case is None:
        print(summary(hunt(given.count, given.seed, given.only)))
    else:
        explain(Case(given.case))


if __name__ == "__main__":
    main()
