//! Size reduction where doubles cannot see the μ_ij: of vectors that are far longer than earlier ones.

use super::certificate::Certificate;
use super::fixed_point::FixedPoint;
use super::nearest_plane::{self, apparent_bits};
use crate::algorithms::product::product;
use crate::base::grid::Grid;
use crate::matrix::{Int, identity};
use crate::runtime::{Context, Stage};

/// The bits of each μ_ij that are sought.
const ACCURACY_BITS: usize = 32;
/// If the long multipliers are all in the last 1/`FEW_VECTORS_SHARE` of the vectors, those are reduced
/// one by one. That takes a factorisation for each, but none at the length of the multipliers.
const FEW_VECTORS_SHARE: usize = 24;

/// The bits of the longest multiplier that each vector seems to need.
pub fn multiplier_bits(gram: &Grid<Int>) -> Vec<usize> {
    let lower =
        Grid::from_fn(
            gram.rows(),
            gram.rows(),
            |i, j| if j < i { gram[i][j].clone() } else { Int::ZERO },
        );
    apparent_bits(gram, &lower).collect()
}

/// A unit lower triangular matrix that should size-reduce the basis, which nothing here proves. The
/// first `count` vectors have short multipliers, and no other has more than `bits` bits.
pub fn transform(cx: Context, gram: &Grid<Int>, count: usize, bits: usize) -> Grid<Int> {
    let (n, mut u) = (gram.rows(), identity(gram.rows()));
    if count < n && FEW_VECTORS_SHARE * (n - count) <= n {
        cx.note(Stage::SizeReductionOneByOne);
        let (cx, mut gram) = (cx.untraced(), gram.clone());
        for i in count..n {
            let earlier = Vec::from_iter(0..i);
            let x = nearest_plane::of_products(
                cx,
                &gram.select(&earlier, &earlier),
                gram.select(&[i], &earlier),
            );
            let mut step = identity(n);
            for (entry, x) in step[i].iter_mut().zip(x.into_entries()) {
                *entry = -x;
            }
            gram = product(cx, &product(cx, &step, &gram), &step.transposed());
            u = product(cx, &step, &u);
        }
        return u;
    }
    let first = Certificate::usual_precision(n, ACCURACY_BITS) + bits;
    let precisions = std::iter::successors(Some(first), |own| Some(own + own / 2));
    let is_accurate = |own: &FixedPoint| {
        own.is_complete() && own.pivots.iter().all(|pivot| pivot.bits() > bits + ACCURACY_BITS)
    };
    let factor = precisions.map(|own| FixedPoint::new(cx, gram, own)).find(is_accurate);
    let factor = factor.expect("the precisions never end");
    let x = factor.round(cx, &mut factor.mu.clone());
    for (entry, x) in u.entries_mut().iter_mut().zip(x.entries()) {
        entry.add_multiple(-1, x);
    }
    u
}
