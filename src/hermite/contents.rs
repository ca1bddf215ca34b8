//! Common factors of columns.

use crate::grid::Grid;
use crate::matrix::{Int, Layout, Matrix, Sparse, SparseRow};
use crate::runtime::Context;

/// Runs `engine` without the zero columns and with each other column divided by its gcd. Scaling a
/// column by a positive number scales that column of the form.
pub fn without_contents(cx: Context, a: &Matrix, engine: impl FnOnce(&Matrix) -> Sparse) -> Sparse {
    let Some(contents) = column_contents(a) else { return engine(a) };
    let kept: Vec<usize> = (0..a.cols()).filter(|&j| !contents[j].is_zero()).collect();
    let primitive = cx.stage("common factors of columns", |_| {
        let divided = |j: usize, x: &Int| {
            if contents[j].is_one() || x.is_zero() { x.clone() } else { x.div_exact(&contents[j]) }
        };
        // A sample of the rows tells which layout suits the copy.
        if let Layout::Dense(a) = &a.0
            && 2 * a.iter().step_by(16).flatten().filter(|x| x.is_zero()).count()
                < a.rows().div_ceil(16) * a.cols()
        {
            return Matrix::from(Grid::from_fn(a.rows(), kept.len(), |i, at| {
                divided(kept[at], &a[i][kept[at]])
            }));
        }
        let mut place = vec![0; a.cols()];
        kept.iter().enumerate().for_each(|(at, &j)| place[j] = at);
        let rows = (0..a.rows())
            .map(|i| a.row_nonzeros(i).map(|(j, x)| (place[j], divided(j, x))).collect());
        Sparse { cols: kept.len(), rows: rows.filter(|row: &SparseRow| !row.is_empty()).collect() }
            .into()
    });
    let mut form = engine(&primitive).spread(a.cols(), &kept);
    form.rows
        .iter_mut()
        .flatten()
        .filter(|(j, _)| !contents[*j].is_one())
        .for_each(|(j, x)| *x = &*x * &contents[*j]);
    form
}

/// The gcd of each column, or `None` if all are 1, which the first few rows usually show.
fn column_contents(a: &Matrix) -> Option<Vec<Int>> {
    let (mut contents, mut open) = (Grid::<Int>::zeros(a.cols(), 1).into_entries(), a.cols());
    for (_, j, x) in a.nonzeros() {
        if !contents[j].is_one() && !contents[j].divides(x) {
            contents[j] = contents[j].gcd(x);
            open -= usize::from(contents[j].is_one());
            if open == 0 {
                break;
            }
        }
    }
    (open > 0).then_some(contents)
}
