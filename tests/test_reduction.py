"""Lattice reduction from Python, against fplll and FLINT."""

import math
import subprocess
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import scipy.sparse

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


def test_floats_are_taken_as_the_command_takes_them(tmp_path):
    cell = numpy.random.default_rng(1).normal(size=(3, 3)) * [1e-7, 1, 1e20]
    for array in (cell, cell.astype(numpy.float32)):
        numpy.save(path := tmp_path / "cell.npy", array)
        assert hnf.Matrix(array, rational=True) == hnf.read(path, rational=True)
    tenth = hnf.Matrix([[Fraction(1, 10), 2]])
    for spelled in ([[0.1, 2]], [[Decimal("0.1"), 2]], scipy.sparse.csr_array([[0.1, 2]])):
        assert hnf.lll(spelled, rational=True) == tenth
        with pytest.raises(ValueError, match="rational=True"):
            hnf.lll(spelled)
    assert hnf.batch(hnf.lll, [[[0.1, 2]]], rational=True) == [tenth]
    assert hnf.nearest_plane(tenth, [0.15, 2.5], rational=True).vectors == tenth
    with pytest.raises(ValueError, match=r"entry \(0, 1\) is nan, which is not finite"):
        hnf.lll([[1, math.nan]], rational=True)


def test_crystal_cells_keep_their_handedness():
    for cell in numpy.random.default_rng(2).normal(size=(20, 3, 3)):
        basis = hnf.lll(cell, rational=True, keep_orientation=True)
        assert hnf.determinant(basis) == hnf.determinant(cell, rational=True)
        gram = hnf.lll_gram(cell @ cell.T, rational=True, keep_orientation=True)
        assert hnf.determinant(gram.transform) == 1


def test_the_profile_of_fractions():
    profile = hnf.gram_schmidt_profile([[0.3, 0.4], [0, 1], [1, 1]], rational=True)
    assert profile == pytest.approx([-1, math.log2(0.6), -math.inf], abs=1e-9)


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
