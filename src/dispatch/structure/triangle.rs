//! Matrices that are in echelon form once their rows and columns are put in order.

use crate::algorithms::hermite::EchelonBasis;
use crate::base::grid::complement;
use crate::matrix::Matrix;

/// The nonzero rows of `a` as an echelon basis, if some order of the columns makes them one.
///
/// A column with a single entry holds the first pivot. Its row is removed, and so on.
pub fn permuted_triangle(a: &Matrix) -> Option<EchelonBasis> {
    // For each column, the number of remaining rows with an entry there, and the sum of their
    // indices, which names the row once it is alone.
    let mut columns = vec![(0, 0); a.cols()];
    for (i, j, _) in a.nonzeros() {
        columns[j] = (columns[j].0 + 1, columns[j].1 + i);
    }
    let mut single = Vec::from_iter((0..a.cols()).filter(|&j| columns[j].0 == 1));
    let mut pivots = Vec::new();
    while let Some(pivot) = single.pop() {
        let (1, i) = columns[pivot] else { continue };
        pivots.push(pivot);
        for (j, _) in a.row_nonzeros(i) {
            columns[j] = (columns[j].0 - 1, columns[j].1 - i);
            single.extend((columns[j].0 == 1).then_some(j));
        }
    }
    if columns.iter().any(|(count, _)| *count > 0) {
        return None;
    }
    let others = complement(a.cols(), &pivots);
    Some(EchelonBasis::new(a.to_sparse().without_zero_rows().into_cols(&[pivots, others].concat())))
}
