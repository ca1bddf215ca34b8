//! The rank, the determinant and the pivot columns.

use super::kernel::kernel_basis;
use super::small;
use super::structure::shape::is_sparse;
use super::structure::{Keep, OrderedStrategy, Part, Strategy, Terms, choose, choose_ordered};
use crate::algorithms::dense::{self, Echelon, densify};
use crate::algorithms::sparse::elimination::Eliminated;
use crate::base::grid::complement;
use crate::matrix::{Int, Matrix};
use crate::runtime::Context;

/// The methods for the rank.
pub fn rank(cx: Context, a: &Matrix) -> usize {
    match choose(cx, a, Keep::Either) {
        // 1. Enough zeros to take the matrix apart: ask again of the parts.
        Strategy::Multiple(_, primitive) => rank(cx, &primitive),
        Strategy::Blocks(blocks) => {
            blocks.map(cx, |cx, block| rank(cx, &block.matrix)).iter().sum()
        }
        Strategy::Pivoted(pivoted) => {
            let known = pivoted.schur.equivalent.map(|description| description.pivots.len());
            pivoted.pivots.pivot_count() + known.unwrap_or_else(|| rank(cx, &pivoted.schur.matrix))
        }
        // 2. Any matrix: a minor that is nonsingular modulo a prime, and a proof that none is larger.
        Strategy::Dense => dense::rank(cx, &densify(a)),
    }
}

/// The methods for the determinant of a square matrix.
pub fn determinant(cx: Context, a: &Matrix) -> Int {
    // 1. Few rows: an expansion or fraction-free elimination has no set-up.
    if let Some(determinant) = small::determinant(cx, a) {
        return determinant;
    }
    match choose(cx, a, Keep::Either) {
        // 2. Enough zeros to take the matrix apart: ask again of the parts.
        Strategy::Multiple(factor, primitive) => {
            let power: Int = std::iter::repeat_n(&factor, a.rows()).product();
            &power * &determinant(cx, &primitive)
        }
        Strategy::Blocks(blocks) => match blocks.determinant_sign() {
            0 => Int::ZERO,
            sign => {
                let factors = blocks.map(cx, |cx, block| determinant(cx, &block.matrix));
                factors.iter().chain([&Int::Small(sign)]).product()
            }
        },
        Strategy::Pivoted(pivoted) => match pivoted.schur.part {
            Part::Whole => {
                &Int::Small(pivoted.pivots.determinant_sign())
                    * &determinant(cx, &pivoted.schur.matrix)
            }
            // Fewer rows or columns than all have the rank of the square.
            Part::Rows(_) | Part::Columns(_) => Int::ZERO,
        },
        // 3. Any matrix: a divisor from one linear solution, and the cofactor modulo primes.
        Strategy::Dense => dense::determinant(cx, &densify(a)),
    }
}

/// The column rank profile: the columns that are independent of those before them, in order.
pub fn pivots(cx: Context, a: &Matrix) -> Vec<usize> {
    pivots_by(cx, a, true)
}

/// The methods for it. `elimination` is false for what elimination has just left.
fn pivots_by(cx: Context, a: &Matrix, elimination: bool) -> Vec<usize> {
    let n = a.cols();
    // All columns but those of the Schur complement that hold none of its pivots.
    let with_schur = |schur_columns: &[usize], schur_pivots: &[usize]| {
        let free = complement(schur_columns.len(), schur_pivots);
        complement(n, &free.into_iter().map(|at| schur_columns[at]).collect::<Vec<_>>())
    };
    match choose_ordered(cx, a, Terms { modulus: None, elimination }) {
        // 1. Enough zeros to take the matrix apart: ask again of the parts.
        OrderedStrategy::Multiple(_, primitive) => pivots(cx, &primitive),
        OrderedStrategy::Blocks(blocks) => {
            let parts = blocks.map(cx, |cx, block| {
                pivots(cx, &block.matrix)
                    .into_iter()
                    .map(|at| block.columns[at])
                    .collect::<Vec<_>>()
            });
            let mut all = parts.concat();
            all.sort_unstable();
            all
        }
        OrderedStrategy::Leading(pivoted) => {
            with_schur(&pivoted.pivots.schur_columns(), &pivots(cx, &pivoted.schur.matrix))
        }
        OrderedStrategy::Eliminated(Eliminated { schur, schur_columns, .. }) => {
            with_schur(&schur_columns, &pivots_by(cx, &schur.into(), false))
        }
        // A column depends on earlier ones exactly if some equation ends there.
        OrderedStrategy::ByEquations(pivoted) => {
            let schur = kernel_basis(cx, &pivoted.schur.matrix.transposed());
            let equations =
                Matrix::from(pivoted.pivots.columns().lift(cx, &schur, None).reversed());
            // The recursion ends only if the equations are fewer than the rank.
            let ends = if 2 * equations.rows() < n {
                pivots(cx, &equations)
            } else {
                Echelon::new(cx, &densify(&equations)).pivots
            };
            complement(n, &ends.into_iter().map(|j| n - 1 - j).collect::<Vec<_>>())
        }
        // 2. Any matrix: the echelon form over Q.
        OrderedStrategy::Dense => Echelon::new(cx, &densify(a)).pivots,
    }
}

/// The methods for the rows and the columns of a nonsingular submatrix as large as the rank.
pub fn nonsingular_minor(cx: Context, a: &Matrix) -> (Vec<usize>, Vec<usize>) {
    // 1. Sparse: both rank profiles, which need no dense copy.
    if is_sparse(cx, a) {
        return (pivots(cx, &a.transposed()), pivots(cx, a));
    }
    // 2. Any matrix: the minor of the echelon form.
    let Echelon { rows, pivots, .. } = Echelon::new(cx, &densify(a));
    (rows, pivots)
}
