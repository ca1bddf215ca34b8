//! Vectors that stand for parts of Z^n / L.
//!
//! That group is the core's, and a vector of the core stands for itself there, with zeros in the
//! pivot columns. So nothing is swept on the way back.

use super::choose::{Keep, Road, choose};
use super::kernel::kernel_basis;
use super::solver::Solver;
use crate::exact::densify;
use crate::hermite::Description;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;

/// Generators of the saturation: all integer points in the span of the rows.
pub fn saturation_generators(cx: Context, a: &Matrix) -> Sparse {
    let n = a.cols();
    match choose(cx, a, Keep::Rows) {
        Road::Dense => Description::of_saturation(cx, &densify(a)).into_form(cx).into_sparse(),
        Road::Multiple(_, primitive) => saturation_generators(cx, &primitive),
        Road::Blocks(blocks) => Sparse::stack(
            n,
            blocks.map(cx, |cx, block| {
                saturation_generators(cx, &block.matrix).spread(n, &block.columns)
            }),
        ),
        Road::Reduced(reduction) => {
            let core = saturation_generators(cx, &reduction.core);
            let pivots = Sparse { cols: n, rows: reduction.record.pivot_vectors() };
            Sparse::stack(n, [pivots, core.spread(n, &reduction.record.core_columns())])
        }
    }
}

/// Vectors that, with any basis of the saturation, are a basis of Z^n.
pub fn free_generators(cx: Context, a: &Matrix) -> Sparse {
    let n = a.cols();
    match choose(cx, a, Keep::Rows) {
        // The equations of the span map Z^n onto Z^f, and these are preimages of the unit vectors.
        Road::Dense => {
            let map = Matrix::from(kernel_basis(cx, &a.transposed()).transposed());
            Solver::new(cx, &map, None)
                .solve(cx, &Sparse::identity(map.cols()).into())
                .1
                .into_sparse()
        }
        Road::Multiple(_, primitive) => free_generators(cx, &primitive),
        Road::Blocks(blocks) => {
            let parts = blocks
                .map(cx, |cx, block| free_generators(cx, &block.matrix).spread(n, &block.columns));
            Sparse::stack(
                n,
                parts.into_iter().chain([Sparse::axes(n, blocks.zero_columns, &Int::ONE)]),
            )
        }
        Road::Reduced(reduction) => {
            free_generators(cx, &reduction.core).spread(n, &reduction.record.core_columns())
        }
    }
}
