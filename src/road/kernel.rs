//! The integer x with x·A = 0.
//!
//! Such an x is fixed by its part y on the rows of the core, and y may be any vector with y·S = 0. So
//! a basis for the core lifts to a basis for A.

use super::choose::{
    Keep, OrderedRoad, Reduction, Road, Terms, choose, choose_ordered, reduce_around,
};
use super::form::{form, form_modulo};
use crate::exact::densify;
use crate::hermite::{Description, NormalBasis};
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::modular::lu::Lu;
use crate::modular::{Congruences, primes};
use crate::options::Convention;
use crate::runtime::Context;

/// Whichever basis is cheapest.
pub fn kernel_basis(cx: Context, a: &Matrix) -> Sparse {
    let m = a.rows();
    match choose(cx, a, Keep::Columns) {
        Road::Dense => {
            // The normal form writes the first coordinates in the last, which should be the short rows.
            let equations = a.to_sparse().transposed();
            let order: Vec<usize> = equations.short_columns_first().into_iter().rev().collect();
            dense_solutions(cx, &equations.into_cols(&order).into(), None)
                .into_sparse()
                .spread(m, &order)
        }
        Road::Multiple(_, primitive) => kernel_basis(cx, &primitive),
        Road::Blocks(blocks) => {
            let parts =
                blocks.map(cx, |cx, block| kernel_basis(cx, &block.matrix).spread(m, &block.rows));
            Sparse::stack(
                m,
                parts.into_iter().chain([Sparse::axes(m, blocks.zero_rows, &Int::ONE)]),
            )
        }
        Road::Reduced(reduction) => {
            let core = kernel_basis(cx, &reduction.core.matrix);
            cx.stage("lifting the kernel", |cx| reduction.record.rows().lift(cx, &core, None))
        }
    }
}

/// The normal form of the kernel, or of {x : x·a ≡ 0 (mod q)}, where `a` is given in `convention`.
pub fn kernel_form(
    cx: Context,
    a: &Matrix,
    convention: Convention,
    q: Option<&Int>,
) -> NormalBasis {
    let equations = a.to_standard(convention.mirrored());
    NormalBasis::from_reduced(mirrored_solutions(cx, &equations, q).reversed())
}

/// The form of the v with `equations`·v = 0, perhaps modulo q.
fn dense_solutions(cx: Context, equations: &Matrix, q: Option<&Int>) -> NormalBasis {
    let (n, equations) = (equations.cols(), densify(equations));
    match q {
        None => Description::from_equations(cx, &equations, Vec::new()).into_form(cx),
        Some(q) => {
            let congruences = Congruences { modulus: q.clone(), rows: equations.into_owned() };
            NormalBasis::of_congruences(cx, n, &[congruences])
        }
    }
}

/// The solutions of `equations`, in the normal form for the coordinates in reverse: each row has its
/// pivot at its end. The rows are in any order.
fn mirrored_solutions(cx: Context, equations: &Matrix, q: Option<&Int>) -> Sparse {
    let (n, one) = (equations.cols(), Int::ONE);
    if q == Some(&one) {
        return Sparse::identity(n);
    }
    match choose_ordered(cx, equations, Terms { modulus: q, elimination: false }) {
        OrderedRoad::Dense => dense_mirrored_solutions(cx, equations, q),
        OrderedRoad::Multiple(factor, primitive) => {
            let q = q.map(|q| q.div_exact(&q.gcd(&factor)));
            mirrored_solutions(cx, &primitive, q.as_ref())
        }
        OrderedRoad::Blocks(blocks) => {
            let parts = blocks.map(cx, |cx, block| {
                mirrored_solutions(cx, &block.matrix, q).spread(n, &block.columns)
            });
            Sparse::stack(n, parts.into_iter().chain([Sparse::axes(n, blocks.zero_columns, &one)]))
        }
        OrderedRoad::Leading(reduction) => by_leading_units(cx, reduction, n, q),
        OrderedRoad::Dual(reduction) => by_free_pivots(cx, equations, &reduction, q),
        OrderedRoad::Eliminated(_) => unreachable!("the terms rule it out"),
    }
}

/// An equation that starts with a unit fixes that coordinate by later ones. So it holds no pivot of
/// the mirrored form, and the form of the core's solutions stays one when it is lifted to n coordinates.
fn by_leading_units(cx: Context, reduction: Reduction, n: usize, q: Option<&Int>) -> Sparse {
    let (record, mut core) = (reduction.record, mirrored_solutions(cx, &reduction.core.matrix, q));
    let mut axes = Sparse::zeros(0, n);
    if let Some(q) = q {
        // A row with the pivot q is q·e_j, here as in the core, and so is one for each unit.
        let columns = record.core_columns();
        let whole = core.rows.extract_if(.., |row| row.last().is_some_and(|(_, x)| x == q));
        let on_axes = whole.filter_map(|row| Some(columns[row.last()?.0]));
        axes = Sparse::axes(n, on_axes.chain(record.pivot_columns()), q);
    }
    let lifted = cx.stage("lifting the kernel", |cx| record.columns().lift(cx, &core, q));
    Sparse::stack(n, [lifted.into_non_negative(q), axes])
}

/// With pivots anywhere the lifted solutions only generate, and are put in the mirrored form afterwards.
fn by_free_pivots(
    cx: Context,
    equations: &Matrix,
    reduction: &Reduction,
    q: Option<&Int>,
) -> Sparse {
    let core = mirrored_solutions(cx, &reduction.core.matrix, q);
    let lift = |cx: Context| reduction.record.columns().lift(cx, &core, q);
    let generators = Matrix::from(cx.stage("lifting the kernel", lift).reversed());
    match q {
        Some(q) => form_modulo(cx, &generators, q).into_sparse().reversed(),
        None => (generators.max_bits() > cx.tuning.long_kernel_bits)
            .then(|| solved_again(cx, equations, &generators))
            .flatten()
            .unwrap_or_else(|| form(cx, &generators).into_sparse().reversed()),
    }
}

/// [`mirrored_solutions`], given a basis of them with its coordinates reversed. `None` if the prime is
/// unlucky.
///
/// A basis with long entries is slow to put in normal form, but shows modulo a prime where the pivots
/// of that form are. If the core has those coordinates, its own form lifts to the one wanted.
fn solved_again(cx: Context, equations: &Matrix, basis: &Matrix) -> Option<Sparse> {
    cx.stage("solving again around the pivots", |cx| {
        let (rows, p) =
            (Vec::from_iter(0..basis.rows()), primes::below(cx.tuning.prime_limit).next()?);
        let lu = Lu::new(cx, &densify(basis), &rows, p);
        let pivots: Vec<usize> = lu.columns().iter().rev().map(|j| basis.cols() - 1 - j).collect();
        let reduction = reduce_around(cx, equations, &pivots);
        let core = dense_mirrored_solutions(cx, &reduction.core.matrix, None);
        let (lifted, columns) =
            (reduction.record.columns().lift(cx, &core, None), reduction.record.core_columns());
        let end = |row: &SparseRow| row.last().map(|(j, _)| *j);
        let keeps_its_pivot = |(row, in_core)| end(row) == end(in_core).map(|at| columns[at]);
        if !lifted.rows.iter().zip(&core.rows).all(keeps_its_pivot) {
            cx.note("unlucky prime for a kernel");
            return None;
        }
        Some(lifted)
    })
}

fn dense_mirrored_solutions(cx: Context, equations: &Matrix, q: Option<&Int>) -> Sparse {
    dense_solutions(cx, &equations.clone().reversed(), q).into_sparse().reversed()
}
