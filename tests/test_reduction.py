"""Lattice reduction from Python, against fplll and FLINT."""

import subprocess
from fractions import Fraction

import pytest

import families
import hnf


@pytest.mark.parametrize(
    "name", ["lwe 96 48", "knapsack 40 600", "challenge 40", "coppersmith 512 5", "pascal 80"]
)
def test_the_peers_and_the_check_accept_each_others_bases(name):
    a = hnf.Matrix(families.make(name, 2))
    ours = hnf.lll(a)
    theirs = hnf.parse(subprocess.check_output(["fplll"], input=a.to_text(), text=True))
    assert hnf.equal(ours, theirs) and hnf.verify_lll(theirs, delta=0.98, eta=0.52)
    assert not hnf.verify_lll(a)
    # A basis that is reduced for stricter constants than a peer's is left alone by it.
    strict = hnf.lll(a, delta=0.999, eta=0.5).to_flint()
    assert strict.lll() == strict


def test_hundreds_of_vectors_stay_in_doubles():
    stages = []
    a = families.make("lwe 256 128", 3)
    basis = hnf.lll(a, trace=lambda depth, stage, seconds: stages.append(stage))
    assert "proof of the reduction" in stages and "reduction in integers" not in stages
    assert hnf.equal(basis, a)
    # Row j of the fraction-free elimination of the Gram matrix is d_j times the μ against b_j.
    rows = (basis.to_flint() * basis.to_flint().transpose()).fflu()[3].tolist()
    d = [1] + [row[j] for j, row in enumerate(rows)]
    for j, row in enumerate(rows[:-1]):
        assert all(100 * abs(x) <= 51 * row[j] for x in row[j + 1 :])
        assert 100 * (d[j] * d[j + 2] + row[j + 1] ** 2) >= 99 * d[j + 1] ** 2


def test_fractions():
    half = Fraction(1, 2)
    basis, u = hnf.lll_transform([[1, 0], [7 * half, half]])
    assert u @ hnf.Matrix([[1, 0], [7 * half, half]]) == basis and hnf.verify_lll(basis)
    assert hnf.lll_gram([[1, 1], [1, 1 + half]])[0].tolist() == [[half, 0], [0, 1]]
    near, x = hnf.nearest_plane([[half]], [[Fraction(5, 3)]])
    assert (near.tolist(), x.tolist()) == ([[3 * half]], [[3]])


def test_a_system_gets_its_small_solution():
    a, small = families.make("rect 40 30 8", 4), families.make("rect 1 40 3", 5)
    x, kernel = hnf.solve(a, hnf.multiply(small, a), reduced=True)
    assert x.tolist() == small and hnf.verify_lll(kernel)


def test_refusals():
    with pytest.raises(ValueError, match="delta must be"):
        hnf.lll([[1]], delta=1)
    with pytest.raises(ValueError, match="eta must be"):
        hnf.lll([[1]], eta=0.3)
    with pytest.raises(TypeError):
        hnf.lll([[1]], delta="0.9")
    with pytest.raises(ValueError, match="`reduced` does not apply"):
        hnf.compute([[1]], reduced=True)
