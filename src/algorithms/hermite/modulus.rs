//! The lattice L + qZ^n, by Howell's elimination modulo q [Howell 1986]. Since q is given, no
//! determinant is needed and nothing remains to be checked.

use super::congruences::modulo_each;
use super::description::Description;
use super::echelon_basis::EchelonBasis;
use crate::algorithms::dense::Minor;
use crate::algorithms::modular::howell::Howell;
use crate::algorithms::modular::ring::{Ring, with_ring};
use crate::algorithms::product::product;
use crate::base::grid::{Grid, collect, complement};
use crate::matrix::{Int, Sparse};
use crate::runtime::tuning::SPARE_ROWS;
use crate::runtime::{Context, Random, Stage};

/// Generators are combined if that leaves at most 1/`COMBINED_RATIO` of them, since the combining
/// and the check cost about as much as the elimination that remains.
const COMBINED_RATIO: usize = 2;

/// The congruences of L + qZ^n. For m generators and q > 1 there are at least n - m of them.
pub fn describe(cx: Context, generators: &Grid<Int>, q: &Int) -> Description {
    let parts = modulo_each(cx, generators, q);
    Description::full_rank(generators.cols(), parts.into_iter().map(|(part, _)| part).collect())
}

/// An echelon basis of L + qZ^n: the Howell form of the generators, and q·e_j for each column j in
/// which that has no pivot. For few generators this is cheaper than the many congruences of
/// [`describe`], and modulo a prime it is the Hermite basis already.
pub fn echelon_basis(cx: Context, generators: &Grid<Int>, q: &Int) -> EchelonBasis {
    let n = generators.cols();
    let (mut basis, columns) = cx.stage(Stage::HowellForm, |cx| {
        with_ring!(cx, q, |ring| {
            let residues = ring.residues(generators.rows(), n, |i| generators[i].iter());
            let mut form = Howell::new(&ring, residues);
            form.clear_above_units(&ring);
            (lifted(&ring, &form.rows), form.columns)
        })
    });
    basis.rows.extend(complement(n, &columns).into_iter().map(|j| vec![(j, q.clone())]));
    EchelonBasis::new(basis)
}

fn lifted<R: Ring>(ring: &R, rows: &Grid<R::Elem>) -> Sparse {
    let nonzeros = |row: &[R::Elem]| {
        let entries = row.iter().enumerate().filter(|(_, x)| **x != R::Elem::default());
        collect(entries.map(|(j, x)| (j, ring.lift(x))))
    };
    Sparse { cols: rows.cols(), rows: collect(rows.iter().map(nonzeros)) }
}

/// An X with X·`generators` ≡ `vectors` (mod q), for vectors of L + qZ^n.
///
/// Far more generators than coordinates are replaced by fewer random combinations, and by twice as
/// many if the answer shows that those do not generate.
pub fn coefficients(
    cx: Context,
    generators: &Grid<Int>,
    vectors: &Grid<Int>,
    q: &Int,
) -> Grid<Int> {
    let (mut count, mut random) = (generators.cols() + SPARE_ROWS, Random::new(cx.tuning.seed));
    while COMBINED_RATIO * count < generators.rows() {
        let weight = |_, _| random.signed(cx.tuning.projection_bits).into();
        let weights = Grid::from_fn(count, generators.rows(), weight);
        let combinations = product(cx, &weights, generators).map(|x| x.modulo(q));
        let x = by_elimination(cx, &combinations, vectors, q);
        let reached = product(cx, &x, &combinations);
        if reached.entries().iter().zip(vectors.entries()).all(|(a, b)| q.divides(&(a - b))) {
            return product(cx, &x, &weights).map(|x| x.modulo(q));
        }
        cx.note(Stage::MoreCombinations);
        count *= 2;
    }
    by_elimination(cx, generators, vectors, q)
}

/// Clearing the first columns of [A -I; V 0] leaves [0 X] in place of [V 0].
fn by_elimination(cx: Context, a: &Grid<Int>, vectors: &Grid<Int>, q: &Int) -> Grid<Int> {
    let (m, n, minus_one, zero) = (a.rows(), a.cols(), Int::Small(-1), Int::ZERO);
    Minor::require_memory(m + vectors.rows(), n + m, 1);
    let row = |i: usize| {
        let carried =
            (0..m).map(move |k| i == k).map(|is_own| if is_own { &minus_one } else { &zero });
        if i < m { &a[i] } else { &vectors[i - m] }.iter().chain(carried)
    };
    cx.stage(Stage::CoefficientsModulo, |cx| {
        with_ring!(cx, q, |ring| {
            let residues = ring.residues(m + vectors.rows(), n + m, row);
            let mut rest = Howell::up_to(&ring, residues, n).lower;
            rest.keep_rows(m..rest.rows());
            ring.reduce(rest.entries_mut());
            Grid::from_fn(rest.rows(), m, |i, k| ring.lift(&rest[i][n + k]))
        })
    })
}
