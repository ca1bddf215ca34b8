"""Python's batches, displays and progress."""

import base64
import io
import pickle
import re
from fractions import Fraction
from xml.etree import ElementTree

import flint
import matplotlib.image
import numpy
import pytest
import scipy.sparse

import families
import hnf

ARRAY = numpy.random.default_rng(1).integers(-2, 3, (500, 3, 3))


def test_a_batch_from_an_array_agrees_with_flint():
    peers = [flint.fmpz_mat(a) for a in ARRAY.tolist()]
    expected = {
        hnf.compute: [a.hnf().tolist() for a in peers],
        hnf.smith: [a.snf().entries()[::4] for a in peers],
        hnf.determinant: [a.det() for a in peers],
        hnf.rank: [a.rank() for a in peers],
    }
    strided = ARRAY.transpose(2, 1, 0).copy().transpose(2, 1, 0)
    for operation, results in expected.items():
        for array in (ARRAY, strided, ARRAY.astype("i1"), ARRAY.astype(float), ARRAY.astype("O")):
            found = hnf.batch(operation, array)
            assert found.dtype == numpy.int64 and found.tolist() == results
    lower = hnf.batch(hnf.compute, ARRAY.transpose(0, 2, 1), convention="column-lower")
    assert lower.transpose(0, 2, 1).tolist() == expected[hnf.compute]


def test_a_batch_of_long_results_or_of_nothing():
    found = hnf.batch(hnf.determinant, ARRAY[:20] << 40)
    assert found.tolist() == [int(d) << 120 for d in hnf.batch(hnf.determinant, ARRAY[:20])]
    assert hnf.batch(hnf.compute, ARRAY[:0]).shape == (0, 3, 3) and hnf.batch(hnf.lll, []) == []
    assert hnf.batch(hnf.determinant, numpy.zeros((2, 0, 0), int)).tolist() == [1, 1]


@pytest.mark.parametrize(
    "operation", [hnf.compute_transform, hnf.kernel, hnf.dual, hnf.cokernel, hnf.verify_lll]
)
def test_a_batch_from_a_list_gives_what_single_calls_do(operation):
    matrices = [families.make(f"rect {k % 5 + 1} 3 {4 * k}", k) for k in range(1, 30)]
    assert repr(hnf.batch(operation, matrices)) == repr([operation(a) for a in matrices])


def test_a_batch_takes_fractions():
    assert hnf.batch(hnf.determinant, [[[2]], [[Fraction(1, 3)]]]) == [2, Fraction(1, 3)]


@pytest.mark.parametrize(
    ("error", "words", "arguments"),
    [
        (ValueError, "matrix 1: a determinant needs", (hnf.determinant, [[[1]], [[1, 2]], [[]]])),
        (TypeError, r"matrix 1: entry \(0, 0\) is a str", (hnf.smith, [[[1]], [["1"]]])),
        (ValueError, r"matrix 1: entry \(0, 0\)", (hnf.smith, numpy.array([[[1]], [[0.5]]]))),
        (ValueError, "3 dimensions, not 2", (hnf.compute, ARRAY[0])),
        (TypeError, "on one matrix", (hnf.solve, [])),
        (TypeError, "on one matrix", (len, [])),
    ],
)
def test_errors_of_a_batch(error, words, arguments):
    with pytest.raises(error, match=words):
        hnf.batch(*arguments)


def test_a_small_matrix_and_a_group_are_typeset():
    a = hnf.Matrix([[1, Fraction(-1, 2)], [-(2**200), 0]])
    body = r"1 & -\frac{1}{2} \\ -\langle\text{201 bits}\rangle & 0"
    assert a._repr_latex_() == r"$\left(\begin{array}{rr}" + body + r"\end{array}\right)$"
    assert a._repr_svg_() is None
    group = hnf.cokernel([[2] + [0] * 12])
    assert group._repr_latex_() == r"$\mathbb{Z}/2 \oplus \mathbb{Z}^{12}$"


def test_a_large_matrix_is_drawn():
    n = 100_000
    entries = ([1, 2**40, 3], ([0, 0, n - 1], [0, n - 1, n - 1]))
    a = hnf.Matrix(scipy.sparse.coo_array(entries, shape=(n, n)))
    words = "".join(ElementTree.fromstring(a._repr_svg_()).itertext())
    assert "100,000 × 100,000, 3 nonzero" in words and "41 bits" in words
    png = base64.b64decode(re.search('base64,([^"]*)', a.to_svg())[1])
    light = matplotlib.image.imread(io.BytesIO(png))[:, :, :3].mean(axis=2)
    assert light[0, -1] < light[-1, -1] < light[0, 0] < 1 and (light < 1).sum() == 3
    assert a._repr_latex_() is None and "0 nonzero" in hnf.Matrix.zeros(0, 3).to_svg()


def test_progress_is_reported_and_an_exception_stops_the_job(capsys, monkeypatch):
    """Basic elimination would take years."""
    a, calls = families.make("dense 100 8"), []

    def watch(*report):
        calls.append(report)
        raise LookupError

    with pytest.raises(LookupError):
        hnf.compute(a, algorithm="basic", progress=watch)
    assert len(calls) == 1 and isinstance(calls[0][0], str)

    from hnf._progress import Bar

    draw = Bar.__call__
    monkeypatch.setattr(Bar, "__call__", lambda bar, *_: watch(draw(bar, "a stage", 0.5)))
    with pytest.raises(LookupError):
        hnf.compute(a, algorithm="basic", progress=True)
    _, line, blank, _ = capsys.readouterr().err.split("\r")
    assert re.search(r"a stage +\[#{12} {12}\]  50%", line) and blank == " " * len(line)
    assert pickle.loads(pickle.dumps(hnf.Form([[2]], progress=watch))).get().tolist() == [[2]]
