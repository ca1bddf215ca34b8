//! Generators of a saturation, in no order. The pivot rows are primitive, so only the core is saturated.

use super::choose::{Keep, Road, choose};
use crate::exact::densify;
use crate::hermite::Description;
use crate::matrix::{Matrix, Sparse};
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
            let core = saturation_generators(cx, &reduction.core.matrix);
            let pivots = Sparse { cols: n, rows: reduction.record.pivot_vectors() };
            Sparse::stack(n, [pivots, core.spread(n, &reduction.record.core_columns())])
        }
    }
}
