"""Large sparse matrices, with the thresholds that users get."""

import resource
from collections import Counter

import flint
import pytest
import scipy.sparse

import complexes
import hnf
from conftest import command

CONVENTIONS = ["row-upper", "column-lower", "column-upper", "row-lower"]


def top(name, shuffle=False):
    return complexes.make(name, shuffle=shuffle)[-1]


@pytest.fixture
def little_memory():
    """Far less than a dense copy of any matrix here."""
    before = hnf.get_limit("memory-bytes")
    hnf.set_limit("memory-bytes", 120 << 20)
    yield
    hnf.set_limit("memory-bytes", before)


@pytest.mark.parametrize("shuffle", [False, True])
@pytest.mark.parametrize(
    ("name", "rank", "torsion"),
    [
        ("matching 11 5", 10143, {3: 45}),
        ("matching 12 5", 39535, {3: 56}),
        ("chessboard 7 6", 29448, {3: 66}),
        ("bar 6", 14707, {2: 2}),
        ("klein 100", 20000, {2: 1}),
    ],
)
def test_known_smith_forms(tmp_path, name, rank, torsion, shuffle):
    def capped():
        resource.setrlimit(resource.RLIMIT_AS, (1500 << 20, 1500 << 20))

    (file := tmp_path / "a.sms").write_text(complexes.to_sms(top(name, shuffle)))
    invariants = command("smith", file, "--threads", 2, preexec_fn=capped).stdout.split()
    assert Counter(map(int, invariants)) == {1: rank - sum(torsion.values()), **torsion}
    assert command("rank", file, "--threads", 2, preexec_fn=capped).stdout == f"{rank}\n"


@pytest.mark.parametrize(
    "name", ["sandpile 12", "sums 23", "burst 24", "sieve 150 5", "petri 12 8", "matching 7 3"]
)
def test_against_flint(name):
    a = hnf.Matrix(top(name, shuffle=True))
    theirs = a.to_flint()
    assert hnf.compute(a).to_flint() == theirs.hnf() and hnf.rank(a) == theirs.rank()
    if a.shape[0] == a.shape[1]:
        assert hnf.determinant(a) == theirs.det()
    invariants = hnf.smith(a)
    for p in (2, 3, 5, 7):
        assert flint.nmod_mat(a.tolist(), p).rank() == sum(order % p != 0 for order in invariants)


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize(("name", "shuffle"), [("klein 50", False), ("petri 200 20", True)])
def test_no_operation_makes_a_dense_copy(little_memory, name, shuffle, convention):
    options, by_columns = {"convention": convention}, convention.startswith("column")

    def vectors(rows):
        return hnf.Matrix(rows.T if by_columns else rows)

    def combine(x, a):
        return a @ x if by_columns else x @ a

    rows = top(name, shuffle)
    a, half, few = vectors(rows), vectors(rows[::2]), vectors(rows[:9] + rows[-9:])
    h, u = hnf.compute_transform(a, **options)
    assert hnf.verify(a, h, u, **options) and hnf.verify(a, h, **options)
    assert len(hnf.pivots(a, **options)) == hnf.rank(a) == len(hnf.smith(a))
    s, left, right = hnf.smith_transform(a)
    assert left @ a @ right == s

    particular, kernel = hnf.solve(a, few, **options)
    members, coefficients = hnf.membership(a, few, **options)
    numerators, denominator = hnf.solve_rational(a, few, **options)
    assert all(members) and combine(particular, a) == combine(coefficients, a) == few
    assert combine(numerators, a) == hnf.Matrix(denominator * few.to_scipy())
    assert hnf.equal(kernel, hnf.kernel(a, kernel_basis="cheapest", **options), **options)
    assert hnf.reduce(a, few, **options).to_scipy().nnz == 0

    saturated = hnf.saturate(a, **options)
    assert hnf.index(saturated, a, **options) == hnf.saturation_index(a, **options)
    assert hnf.equal(hnf.sum(a, half, **options), a, **options)
    assert hnf.equal(hnf.intersect(a, half, **options), half, **options)
    assert hnf.contains(hnf.intersect_span(a, half, **options), half, **options)
    assert hnf.contains(a, hnf.intersect_equations(a, few, **options), **options)
    assert hnf.quotient(a, half, **options)[0].count(0) == hnf.rank(a) - hnf.rank(half)

    assert hnf.contains(hnf.compute_modulo(a, 12, **options), a, **options)
    particular, kernel = hnf.solve_modulo(a, few, 12, **options)
    assert kernel == hnf.kernel_modulo(a, 12, **options)
    assert not any((combine(particular, a).to_scipy() - few.to_scipy()).data % 12)


def test_a_result_that_is_too_large_names_the_alternative(little_memory):
    net = hnf.Matrix(complexes.make("petri 300 20")[-1])
    with pytest.raises(hnf.LimitError, match="`smith`.* without the normal form"):
        hnf.compute(net.T)
    with pytest.raises(hnf.LimitError, match="kernel basis `cheapest`"):
        hnf.kernel(net, convention="row-lower")
    assert hnf.kernel(net, convention="row-lower", kernel_basis="cheapest").shape == (6300, 12000)


def test_a_disjoint_union_costs_its_parts(little_memory):
    parts = [top("klein 3"), 3 * top("klein 3"), top("sandpile 2")] * 1000
    a = hnf.Matrix(scipy.sparse.block_diag(parts))
    # Each three parts bring Z/2, (Z/3)^17 + Z/6 and Z/8 + Z/24, and 40 to the rank.
    expected = {1: 21000, 3: 15000, 6: 2000, 24: 2000}
    s, u, v = hnf.smith_transform(a)
    assert u @ a @ v == s and Counter(s.to_scipy().data.tolist()) == Counter(hnf.smith(a))
    assert Counter(hnf.smith(a)) == expected
