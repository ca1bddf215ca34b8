//! Size reduction of a triangular basis, which needs no orthogonalisation.

use super::basis::ExactBasis;
use crate::runtime::Context;
use crate::runtime::Stage;

/// Returns whether the vectors are in echelon form, from the left or the right and in any order. If
/// so, sorts and size-reduces them. Each pivot is then the largest entry of its column, so the bit
/// lengths of the columns show the Gram-Schmidt profile.
pub fn reduce_by_pivots(cx: Context, basis: &mut ExactBasis) -> bool {
    let (n, dimension) = (basis.len(), basis.vectors.cols());
    let triangle = |columns: Vec<usize>| {
        let pivot =
            |i: usize| Some((columns.iter().rposition(|&j| !basis.vectors[i][j].is_zero())?, i));
        let mut pivots = (0..n).map(pivot).collect::<Option<Vec<_>>>()?;
        pivots.sort_unstable();
        let are_distinct = pivots.windows(2).all(|pair| pair[0].0 < pair[1].0);
        are_distinct.then(|| pivots.into_iter().map(|(at, i)| (i, columns[at])).unzip())
    };
    let found =
        triangle((0..dimension).collect()).or_else(|| triangle((0..dimension).rev().collect()));
    let Some((order, pivots)): Option<(Vec<usize>, Vec<usize>)> = found else { return false };
    basis.select(&order);
    cx.stage(Stage::ReductionByPivots, |cx| {
        for (i, j) in (0..n).flat_map(|i| (0..i).rev().map(move |j| (i, j))) {
            cx.progress(i, n);
            let (entry, pivot) = (&basis.vectors[i][pivots[j]], &basis.vectors[j][pivots[j]]);
            let multiplier = entry.div_nearest(&pivot.abs());
            basis.subtract(i, &if pivot.is_negative() { -multiplier } else { multiplier }, j);
        }
    });
    true
}
