"""Against FLINT and PARI, and on public matrices with known answers."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import flint
import pytest

import differential
import families
import hnf
from conftest import command

CPU_FLAGS = {
    "portable": set(),
    "avx2": {"avx2", "fma", "bmi1", "bmi2"},
    "avx512": {"avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl"},
    "neon": {"asimd"},
}


def reported_flags():
    """Only Linux lists them."""
    cpu = Path("/proc/cpuinfo")
    return set(cpu.read_text().split()) if cpu.exists() else set()


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("simd", CPU_FLAGS)
def test_random_matrices(simd, threads):
    # HNF_SIMD is only a cap, so the test would pass on a narrower set.
    if not CPU_FLAGS[simd].issubset(reported_flags()):
        pytest.skip(f"this CPU does not report {simd}")
    first = 1000 * threads + 100 * len(simd)
    script = f"import differential; differential.run(range({first}, {first + 30}))"
    settings = {**os.environ, "HNF_SIMD": simd, "HNF_THREADS": str(threads)}
    subprocess.run([sys.executable, "-c", script], env=settings, check=True)


@pytest.mark.parametrize(
    "name",
    [
        "dense 120 8", "dense 30 300", "dense 8 20000", "rect 300 50 8", "rect 40 90 8",
        "rect 10 200 40", "lowrank 90 50 4", "powers 101", "scrambled 90", "qary 80 40",
        "knapsack 60 500", "relations 200 20", "classgroup 150 20", "cube 6", "matching 8 3",
        "signs 70", "upper 60 8 3", "lower 60 8 3", "challenge 30", "ntru 20 257", "hidden 60 100",
        "unimodular 40 100", "uneven 40 2 1 900", "grid 12", "vandermonde 30", "pascal 40",
    ],
)  # fmt: skip
def test_families(name):
    a = families.make(name)
    expected = differential.Pari().form("A", A=a)
    assert hnf.compute(a, drop_zero_vectors=True).tolist() == expected
    h, u = hnf.compute_transform(a, threads=3)
    assert (
        differential.times(u.tolist(), a) == h.tolist() and h.tolist()[: len(expected)] == expected
    )
    assert hnf.verify(a, h, u)


def test_sums_beyond_the_exact_range_of_doubles():
    """More than 511 products of residues need a reduction in between."""
    a = families.make("dense 600 8")
    assert hnf.determinant(a) == flint.fmpz_mat(a).det()
    h = hnf.compute(a)
    assert hnf.contains(h, a) and hnf.Form(h).determinant() == abs(hnf.determinant(a))


@pytest.mark.parametrize("name", ["edim_242.txt", "30_30_27.sms", "trefethen_500.sms"])
def test_public_forms(data, name):
    a = hnf.read(data / name)
    ours = hnf.parse(command("compute", data / name, "--drop-zero-vectors").stdout).tolist()
    theirs = differential.ints(a.to_flint().hnf()) if "tref" in name else None
    assert ours == (theirs or differential.Pari().form("A", A=a.tolist()))


@pytest.mark.filterwarnings("ignore::hnf.SkippedWarning")
def test_public_answers(data):
    def smith(name):
        return Counter(map(int, command("smith", data / name).stdout.split()))

    assert smith("edim_242.txt") == {
        1: 49, 3: 99, 6: 7, 30: 9, 60: 9, 120: 2, 360: 10, 720: 22, 3600: 12, 14400: 14, 28800: 7,
        115200: 2,
    }  # fmt: skip
    assert smith("30_30_27.sms") == {1: 22, 2: 1, 66: 2, 198: 1, 15444: 1}
    assert smith("sms.matrix") == {1: 8, 1440000: 1}
    for name in ("matrix-market-array.matrix", "matrix-market-coordinate.matrix"):
        assert hnf.read(data / name) == hnf.read(data / "sms.matrix")
    assert "sparse-row" in command("rank", data / "sparse-row.matrix", status=2).stderr
    assert hnf.rank(hnf.read(data / "bibd_12_5_66x792.sms.gz")) == 66
    assert (
        command("compute", data / "example_in").stdout
        == command("compute", data / "example_out").stdout
    )
    assert hnf.kernel(hnf.read(data / "344.mat").T) == hnf.compute(hnf.read(data / "344.lat.chk"))
