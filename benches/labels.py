"""The operations and the inputs of the benchmarks, in the words of docs/benchmarks.md."""

from __future__ import annotations

OPERATIONS = {
    "compute": "Hermite form",
    "transform": "Hermite form with transform",
    "smith": "Smith form",
    "determinant": "Determinant",
    "kernel": "Kernel",
    "rank": "Rank",
    "solve": "Linear system over Q",
}

#: For each family of families.py and complexes.py. The fields are its parameters.
INPUTS = {
    "bar": "bar complex of Q₈, degree {0}",
    "bivariate": "bivariate Coppersmith, multiplicity {0}, dependent rows",
    "burst": "random 2-complex, {0} vertices",
    "challenge": "Goldstein–Mayer, dimension {0}",
    "chessboard": "{0} × {0} chessboard complex, {1} rooks",
    "classgroup": "index-calculus relations, {0} primes, smallest first",
    "complete": "Laplacian of the complete graph, {0} vertices",
    "coppersmith": "Coppersmith, {0}-bit modulus, multiplicity {1}",
    "cube": "Laplacian of the {0}-cube",
    "dense": "dense {0} × {0}, {1}-bit entries",
    "divisor": "common divisor of {0} numbers of {1} bits",
    "edim_242.txt": "EDIM's test matrix, 242 × 242",
    "graded": "{0} × {0}, each row {1} bits longer than the last",
    "grid": "Laplacian of a {0} × {0} grid",
    "hadamard": "Sylvester's Hadamard matrix, {0} doublings",
    "hidden": "mixed q-ary basis, dimension {0}, {1}-bit q",
    "hilbert": "Hilbert {0} × {0}, denominators cleared",
    "ideal": "ideal of degree {0}, two {1}-bit generators",
    "ideals": "ideal {0} × {1}, {2}-bit entries",
    "klein": "Klein bottle, {0} × {0} grid",
    "knapsack": "knapsack, {0} weights of {1} bits",
    "lower": "lower triangular {0} × {0}, {1}-bit entries, {2}-bit diagonal",
    "lowrank": "{0} × {0} of rank {1}, {2}-bit factors",
    "lwe": "q-ary basis, dimension {0}, q = 3329",
    "matching": "matching complex, {0} points, {1} edges",
    "nonunits": "tridiagonal {0} × {0}, no entry ±1",
    "ntru": "NTRU, degree {0}, q = {1}",
    "pascal": "Pascal {0} × {0}",
    "petri": "Petri net, {0} machines of {1} states",
    "powers": "powers iʲ mod {0}, {0} × {0}",
    "qary": "q-ary generators, dimension {0}, q = 3329",
    "qbasis": "q-ary basis, dimension {0}, {2}-bit q",
    "quaternion": "quaternion ideal 8 × 4, size {0} bits",
    "rect": "dense {0} × {1}, {2}-bit entries",
    "relations": "index-calculus relations, {0} primes",
    "sandpile": "Laplacian of a {0} × {0} grid",
    "scaled": "{1} times a permutation matrix, {0} × {0}",
    "scrambled": "mixed diagonal {0} × {0}",
    "sieve": "index-calculus relations, {0} primes",
    "signs": "dense {0} × {0}, entries ±1",
    "sparse": "sparse {0} × {1}, {2} entries in a row",
    "subsets": "inclusion of {1}-sets in {2}-sets, {0} points",
    "sums": "sum complex modulo {0}",
    "tiny": "{0} × {1}, {2}-bit entries, lattice of index 6",
    "triangular": "nearly triangular {0} × {1}, {2}-bit entries",
    "uneven": "dense {0} × {0}, {1} rows and {2} columns of {3} bits",
    "unimodular": "unimodular {0} × {0}, {1} additions to a row",
    "upper": "upper triangular {0} × {0}, {1}-bit entries, {2}-bit diagonal",
    "vandermonde": "Vandermonde {0} × {0}",
}


def describe(name: str) -> str:
    """`dense 500 8` becomes "dense 500 × 500, 8-bit entries"."""
    kind, *parameters = name.split()
    return INPUTS[kind].format(*parameters).replace(", 0-bit diagonal", ", unit diagonal")


def is_chosen(name: str, only: str) -> bool:
    return only in name or only in describe(name)
