//! The integer x with x·A = 0.
//!
//! With unit pivots and their Schur complement S, such an x is fixed by its part y on the rows of
//! S, and y may be any vector with y·S = 0. So a basis of the kernel of S extends to one for A.

use super::hermite::{hermite_basis, hermite_basis_modulo};
use super::small;
use super::structure::{
    Keep, OrderedStrategy, Pivoted, Strategy, Terms, choose, choose_ordered, pivoted_around,
    primitive_rows,
};
use crate::algorithms::dense::densify;
use crate::algorithms::hermite::{Description, HermiteBasis};
use crate::algorithms::modular::Congruences;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::primes;
use crate::matrix::moduli::Moduli;
use crate::matrix::{Int, Layout, Matrix, Sparse, SparseRow};
use crate::runtime::{Context, Stage};

/// The methods for any basis of the kernel. It follows no order, and so is the cheapest.
pub fn kernel_basis(cx: Context, a: &Matrix) -> Sparse {
    let m = a.rows();
    match choose(cx, a, Keep::Columns) {
        Strategy::Dense => {
            // The Hermite form expresses the last coordinates in the first. So put the rows with
            // short entries last, where they make the minor to solve with.
            let equations = a.to_sparse().transposed();
            let order: Vec<usize> = equations.short_columns_first().into_iter().rev().collect();
            dense_solutions(cx, equations.into_cols(&order).into(), None)
                .into_sparse()
                .spread(m, &order)
        }
        Strategy::Multiple(_, primitive) => kernel_basis(cx, &primitive),
        Strategy::Blocks(blocks) => {
            let parts =
                blocks.map(cx, |cx, block| kernel_basis(cx, &block.matrix).spread(m, &block.rows));
            Sparse::stack(
                m,
                parts.into_iter().chain([Sparse::axes(m, blocks.zero_rows, &Int::ONE)]),
            )
        }
        Strategy::Pivoted(pivoted) => {
            let schur = kernel_basis(cx, &pivoted.schur.matrix);
            cx.stage(Stage::LiftingKernel, |cx| pivoted.pivots.rows().lift(cx, &schur, None))
        }
    }
}

/// The methods for the Hermite form of the kernel, as a matrix.
#[inline]
pub fn kernel(cx: Context, a: &Matrix) -> Matrix {
    // 1. Few columns: elimination on [A I] has no set-up.
    // 2. Any matrix: the solutions of the columns, as equations.
    small::kernel(cx, a).unwrap_or_else(|| kernel_form(cx, a, None).into_sparse().into())
}

/// The Hermite basis of the kernel, or of {x : x·a ≡ 0 (mod q)}.
pub fn kernel_form(cx: Context, a: &Matrix, q: Option<&Int>) -> HermiteBasis {
    a.count_as_input();
    let equations = a.transposed().reversed();
    HermiteBasis::from_reduced(mirrored_solutions(cx, equations, q).reversed())
}

/// The Hermite basis of the x for which each entry of x·a is a multiple of its modulus.
pub fn kernel_modulo(cx: Context, a: &Matrix, moduli: &Moduli) -> HermiteBasis {
    match (moduli, moduli.common()) {
        (Moduli::All(q), _) => kernel_form(cx, a, Some(q)),
        // A congruence modulo a divisor of q is one modulo q, once it is multiplied by the cofactor.
        (Moduli::Each(each), Some(q)) => {
            let factors: Vec<Int> = each.iter().map(|own| q.div_exact(own)).collect();
            let mut scaled = a.to_sparse();
            for (j, x) in scaled.rows.iter_mut().flatten() {
                *x = &*x * &factors[*j];
            }
            kernel_form(cx, &scaled.into(), Some(&q))
        }
        // With exact equations among them, the multiples of the moduli become further unknowns. They
        // follow from x, so they hold no pivot.
        (Moduli::Each(_), None) => {
            let with_multiples = kernel_form(cx, &moduli.below(a), None).into_sparse();
            HermiteBasis::from_reduced(with_multiples.into_cols(&Vec::from_iter(0..a.rows())))
        }
    }
}

/// The Hermite basis of the v with `equations`·v = 0, perhaps modulo q.
fn dense_solutions(cx: Context, equations: Matrix, q: Option<&Int>) -> HermiteBasis {
    match q {
        None => {
            let equations = primitive_rows(cx, &equations);
            Description::from_equations(cx, &densify(&equations), Vec::new()).into_form(cx)
        }
        Some(q) => {
            let n = equations.cols();
            let rows = match equations.0 {
                Layout::Dense(rows) => rows,
                Layout::Sparse(_) => densify(&equations).into_owned(),
            };
            HermiteBasis::of_congruences(cx, n, &[Congruences { modulus: q.clone(), rows }])
        }
    }
}

/// The methods for the solutions of `equations`, in *mirrored* form: the Hermite form for the
/// coordinates in reverse, so that each row has its pivot at its end. The rows are in any order.
fn mirrored_solutions(cx: Context, equations: Matrix, q: Option<&Int>) -> Sparse {
    let (n, one) = (equations.cols(), Int::ONE);
    if q == Some(&one) {
        return Sparse::identity(n);
    }
    match choose_ordered(cx, &equations, Terms { modulus: q, elimination: false }) {
        OrderedStrategy::Dense => dense_mirrored_solutions(cx, equations, q),
        OrderedStrategy::Multiple(factor, primitive) => {
            let q = q.map(|q| q.div_exact(&q.gcd(&factor)));
            mirrored_solutions(cx, primitive, q.as_ref())
        }
        OrderedStrategy::Blocks(blocks) => {
            let parts = blocks.map(cx, |cx, block| {
                mirrored_solutions(cx, block.matrix.clone(), q).spread(n, &block.columns)
            });
            Sparse::stack(n, parts.into_iter().chain([Sparse::axes(n, blocks.zero_columns, &one)]))
        }
        OrderedStrategy::Leading(pivoted) => by_leading_units(cx, pivoted, n, q),
        OrderedStrategy::ByEquations(pivoted) => by_free_pivots(cx, &equations, pivoted, q),
        OrderedStrategy::Eliminated(_) => unreachable!("the terms rule it out"),
    }
}

/// An equation that starts with a unit determines that coordinate from later ones. So the
/// coordinate holds no pivot of the mirrored form, and the mirrored form of the Schur complement's
/// solutions stays one when it is extended to all n coordinates.
fn by_leading_units(cx: Context, pivoted: Pivoted, n: usize, q: Option<&Int>) -> Sparse {
    let (pivots, mut schur) = (pivoted.pivots, mirrored_solutions(cx, pivoted.schur.matrix, q));
    let mut axes = Sparse::zeros(0, n);
    if let Some(q) = q {
        // A row with the pivot q is q·e_j, and each unit's coordinate has such a row too.
        let columns = pivots.schur_columns();
        let whole = schur.rows.extract_if(.., |row| row.last().is_some_and(|(_, x)| x == q));
        let on_axes = whole.filter_map(|row| Some(columns[row.last()?.0]));
        axes = Sparse::axes(n, on_axes.chain(pivots.pivot_columns()), q);
    }
    let lifted = cx.stage(Stage::LiftingKernel, |cx| pivots.columns().lift(cx, &schur, q));
    Sparse::stack(n, [lifted.into_non_negative(q), axes])
}

/// With pivots anywhere, the extended solutions are only generators. They are put in mirrored form
/// afterwards.
fn by_free_pivots(cx: Context, equations: &Matrix, pivoted: Pivoted, q: Option<&Int>) -> Sparse {
    let schur = mirrored_solutions(cx, pivoted.schur.matrix, q);
    let lift = |cx: Context| pivoted.pivots.columns().lift(cx, &schur, q);
    let generators = Matrix::from(cx.stage(Stage::LiftingKernel, lift).reversed());
    if let Some(q) = q {
        return hermite_basis_modulo(cx, &generators, q).into_sparse().reversed();
    }
    if generators.max_bits() > cx.tuning.long_kernel_bits
        && let Some(form) = solved_again(cx, equations, &generators)
    {
        return form;
    }
    hermite_basis(cx, &generators).into_sparse().reversed()
}

/// [`mirrored_solutions`], given a basis of them with its coordinates reversed. `None` if the prime
/// is unlucky.
///
/// A basis with long entries is slow to put in Hermite form, but shows modulo a prime where the
/// pivots of that form are. If the Schur complement keeps those coordinates, its own form extends
/// to the one wanted.
fn solved_again(cx: Context, equations: &Matrix, basis: &Matrix) -> Option<Sparse> {
    cx.stage(Stage::SolvingAroundPivots, |cx| {
        let (rows, p) =
            (Vec::from_iter(0..basis.rows()), primes::below(cx.tuning.prime_limit).next()?);
        let lu = Lu::new(cx, &densify(basis), &rows, p);
        let pivots: Vec<usize> = lu.columns().iter().rev().map(|j| basis.cols() - 1 - j).collect();
        let pivoted = pivoted_around(cx, equations, &pivots);
        let schur = dense_mirrored_solutions(cx, pivoted.schur.matrix, None);
        let (lifted, columns) =
            (pivoted.pivots.columns().lift(cx, &schur, None), pivoted.pivots.schur_columns());
        let end = |row: &SparseRow| row.last().map(|(j, _)| *j);
        let keeps_its_pivot = |(row, in_schur)| end(row) == end(in_schur).map(|at| columns[at]);
        if !lifted.rows.iter().zip(&schur.rows).all(keeps_its_pivot) {
            cx.note(Stage::UnluckyPrimeForKernel);
            return None;
        }
        Some(lifted)
    })
}

fn dense_mirrored_solutions(cx: Context, equations: Matrix, q: Option<&Int>) -> Sparse {
    dense_solutions(cx, equations.reversed(), q).into_sparse().reversed()
}
