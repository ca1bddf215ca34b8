//! The invariant factors: the structure of the torsion of Z^n / L.
//!
//! Each ±1 pivot splits off a factor 1, so nothing is lifted. For full column rank the group is
//! finite, and the congruences of L span its dual, which is isomorphic to it. Their moduli are small
//! or their rows few, so that is cheap to take apart.

use super::choose::{Core, Keep, Road, choose, core_of, is_narrow, is_sparse};
use super::describe::describe_dense;
use super::divisibility::chain;
use crate::hermite::Description;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;
use crate::sparse::Record;

/// The nonzero ones, each dividing the next.
pub fn invariants(cx: Context, a: &Matrix) -> Vec<Int> {
    if a.rows().min(a.cols()) == 1 {
        let gcd = Int::ZERO.gcd_with(a.nonzeros().map(|(_, _, x)| x));
        return Vec::from_iter((!gcd.is_zero()).then_some(gcd));
    }
    if let Some(orders) = super::small::invariants(cx, a) {
        return orders;
    }
    match if is_narrow(cx, a) { Road::Dense } else { choose(cx, a, Keep::Either) } {
        Road::Dense if a.rows() >= a.cols() => of_description(cx, describe_dense(cx, a)),
        Road::Dense => of_description(cx, describe_dense(cx, &a.transposed())),
        Road::Multiple(factor, primitive) => {
            invariants(cx, &primitive).iter().map(|order| order * &factor).collect()
        }
        Road::Blocks(blocks) => {
            chain(cx, blocks.map(cx, |cx, block| invariants(cx, &block.matrix)).concat())
        }
        Road::Reduced(reduction) => {
            let mut orders = vec![Int::ONE; reduction.record.pivot_count()];
            orders.extend(of_core(cx, reduction.core));
            orders
        }
    }
}

/// Those of the core that `record` leaves.
pub fn core_invariants(cx: Context, record: &Record) -> Vec<Int> {
    let mut core = core_of(cx, record, Keep::Either);
    // The cores of a complex have far more lines than their rank, and of very different lengths.
    if core.equivalent.is_none() && !is_sparse(cx, &core.matrix) {
        let sorted = |a: Sparse| {
            let order = a.short_columns_first();
            a.into_cols(&order).transposed()
        };
        core.matrix = sorted(sorted(core.matrix.into_sparse())).into();
    }
    of_core(cx, core)
}

fn of_core(cx: Context, core: Core) -> Vec<Int> {
    match core.equivalent {
        Some(description) => of_description(cx, description),
        None => invariants(cx, &core.matrix),
    }
}

fn of_description(cx: Context, mut description: Description) -> Vec<Int> {
    let mut orders = vec![Int::ONE; description.pivots.len()];
    if !description.free.is_empty() && !description.parts.is_empty() {
        description = describe_dense(cx, &heavy_columns(cx, description).into());
    }
    cx.stage("cyclic factors", |cx| {
        for factors in description.parts.iter().flat_map(|part| part.cyclic_orders(cx)) {
            for (order, factor) in orders.iter_mut().rev().zip(chain(cx, factors).iter().rev()) {
                *order = &*order * factor;
            }
        }
    });
    orders
}

/// A matrix of full column rank with the same torsion. The rows of the form with pivot 1 split off,
/// and this is the transpose of the others.
fn heavy_columns(cx: Context, description: Description) -> Sparse {
    let form = description.into_form(cx);
    let heavy = form.unit_and_heavy_rows().1.into_iter().map(|i| form.rows()[i].clone());
    Sparse { cols: form.dimension(), rows: heavy.collect() }.transposed().without_zero_rows()
}
