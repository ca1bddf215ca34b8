//! The exact product of two integer matrices. Each method estimates its work, and the cheapest runs.
//!
//! | Method | Work for each term, with entries of length L | Suits |
//! |---|---|---|
//! | [`slices`] | L², in doubles | Short entries |
//! | [`residues`], in [`segments`] | L, in doubles, after a conversion of each entry | Long entries |
//! | [`direct`] | One product of GMP | Few terms, many zeros, or a few entries far above the rest |

mod any_layout;
pub mod binary;
mod direct;
pub mod multiples;
pub mod residues;
mod segments;
pub mod shape;
mod slices;
mod sparse;

pub use any_layout::matrix_product;

use self::direct::{direct_product, direct_work};
use self::segments::SegmentPlan;
use self::shape::Shape;
use self::slices::{SlicePlan, sliced_product};
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::tuning::ProductMethod;
use crate::runtime::{Context, Stage};

/// Residues are not considered for a product of less work, since their tables take about that.
const LEAST_RESIDUE_WORK: usize = 20_000;

pub fn product(cx: Context, a: &Grid<Int>, b: &Grid<Int>) -> Grid<Int> {
    assert_eq!(a.cols(), b.rows());
    let (a_bits, b_bits) = (max_bits(a.entries()), max_bits(b.entries()));
    if a_bits == 0 || b_bits == 0 {
        return Grid::zeros(a.rows(), b.cols());
    }
    let shape = Shape { rows: a.rows(), terms: a.cols(), cols: b.cols(), a_bits, b_bits };
    let (cut, forced) = (SlicePlan::new(shape), cx.tuning.product);
    let sliced = cut.work(shape).unwrap_or(usize::MAX);
    // Counting the terms takes a pass, which a product of single slices is not worth.
    if cut.is_whole() && forced.is_none() {
        return sliced_product(cx, a, b, cut, sliced);
    }
    let direct = direct_work(a, b);
    let to_beat = match forced {
        None => sliced.min(direct),
        Some(ProductMethod::Residues) => usize::MAX,
        Some(_) => 0,
    };
    if to_beat > LEAST_RESIDUE_WORK
        && let Some(plan) = SegmentPlan::cheapest(a, b, shape).filter(|plan| plan.work < to_beat)
    {
        cx.stage(Stage::ProductByResidues, |cx| plan.product(cx, a, b))
    } else if forced
        .map_or(sliced < direct, |own| own == ProductMethod::Slices && sliced < usize::MAX)
    {
        sliced_product(cx, a, b, cut, sliced)
    } else {
        direct_product(cx, a, b, direct)
    }
}
