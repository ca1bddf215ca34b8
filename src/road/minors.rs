//! The rank, the determinant and the pivot columns.

use super::choose::{Keep, OrderedRoad, Part, Road, Terms, choose, choose_ordered};
use super::kernel::kernel_basis;
use crate::exact::{self, Echelon, densify};
use crate::grid::complement;
use crate::matrix::{Int, Matrix};
use crate::runtime::Context;
use crate::sparse::elimination::Eliminated;

pub fn rank(cx: Context, a: &Matrix) -> usize {
    match choose(cx, a, Keep::Either) {
        Road::Dense => exact::rank(cx, &densify(a)),
        Road::Multiple(_, primitive) => rank(cx, &primitive),
        Road::Blocks(blocks) => blocks.map(cx, |cx, block| rank(cx, &block.matrix)).iter().sum(),
        Road::Reduced(reduction) => {
            let known = reduction.core.equivalent.map(|description| description.pivots.len());
            reduction.record.pivot_count()
                + known.unwrap_or_else(|| rank(cx, &reduction.core.matrix))
        }
    }
}

/// For a square matrix.
pub fn determinant(cx: Context, a: &Matrix) -> Int {
    if let Some(determinant) = super::small::determinant(cx, a) {
        return determinant;
    }
    match choose(cx, a, Keep::Either) {
        Road::Dense => exact::determinant(cx, &densify(a)),
        Road::Multiple(factor, primitive) => {
            let power: Int = std::iter::repeat_n(&factor, a.rows()).product();
            &power * &determinant(cx, &primitive)
        }
        Road::Blocks(blocks) => match blocks.determinant_sign() {
            0 => Int::ZERO,
            sign => {
                let factors = blocks.map(cx, |cx, block| determinant(cx, &block.matrix));
                factors.iter().chain([&Int::Small(sign)]).product()
            }
        },
        Road::Reduced(reduction) => match reduction.core.part {
            Part::Whole => {
                &Int::Small(reduction.record.determinant_sign())
                    * &determinant(cx, &reduction.core.matrix)
            }
            Part::Rows(_) | Part::Columns(_) => Int::ZERO,
        },
    }
}

/// The columns that are independent of those before them, in increasing order.
pub fn pivots(cx: Context, a: &Matrix) -> Vec<usize> {
    pivots_by(cx, a, true)
}

/// Without `elimination`, because the matrix is what elimination has left.
fn pivots_by(cx: Context, a: &Matrix, elimination: bool) -> Vec<usize> {
    let n = a.cols();
    // All columns but those of the core that hold none of its pivots.
    let with_core = |core_columns: &[usize], core_pivots: &[usize]| {
        let free = complement(core_columns.len(), core_pivots);
        complement(n, &free.into_iter().map(|at| core_columns[at]).collect::<Vec<_>>())
    };
    match choose_ordered(cx, a, Terms { modulus: None, elimination }) {
        OrderedRoad::Dense => Echelon::new(cx, &densify(a)).pivots,
        OrderedRoad::Multiple(_, primitive) => pivots(cx, &primitive),
        OrderedRoad::Blocks(blocks) => {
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
        OrderedRoad::Leading(reduction) => {
            with_core(&reduction.record.core_columns(), &pivots(cx, &reduction.core.matrix))
        }
        OrderedRoad::Eliminated(Eliminated { core, core_columns, .. }) => {
            with_core(&core_columns, &pivots_by(cx, &core.into(), false))
        }
        // A column depends on earlier ones exactly if some equation ends there.
        OrderedRoad::Dual(reduction) => {
            let core = kernel_basis(cx, &reduction.core.matrix.transposed());
            let equations =
                Matrix::from(reduction.record.columns().lift(cx, &core, None).reversed());
            // Unless they are fewer than the rank, their own equations could lead back here.
            let ends = match 2 * equations.rows() < n {
                true => pivots(cx, &equations),
                false => Echelon::new(cx, &densify(&equations)).pivots,
            };
            complement(n, &ends.into_iter().map(|j| n - 1 - j).collect::<Vec<_>>())
        }
    }
}
