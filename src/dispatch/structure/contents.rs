//! Dividing each row or column by its content, the gcd of its entries.

use crate::algorithms::hermite::EchelonBasis;
use crate::base::grid::{Grid, collect};
use crate::matrix::{Int, Layout, Matrix, Sparse, SparseRow};
use crate::runtime::Context;
use crate::runtime::Stage;
use std::borrow::Cow;

/// The quotient of a dense matrix is held densely if more than 1/`DENSE_COPY_SHARE` of its entries
/// are nonzero. `vandermonde 60` takes the same time from 1 to 8.
const DENSE_COPY_SHARE: usize = 2;

/// Runs `engine` without the zero columns and with each other column divided by its gcd. Scaling a
/// column by a positive number scales that column of the form.
pub fn without_contents(
    cx: Context,
    a: &Matrix,
    engine: impl FnOnce(&Matrix) -> EchelonBasis,
) -> EchelonBasis {
    let Some(contents) = column_contents(a) else { return engine(a) };
    let kept: Vec<usize> = (0..a.cols()).filter(|&j| !contents[j].is_zero()).collect();
    let primitive = cx.stage(Stage::ColumnContents, |_| divided(a, &contents, &kept));
    let mut basis = engine(&primitive).into_sparse().spread(a.cols(), &kept);
    for (j, x) in basis.rows.iter_mut().flatten().filter(|(j, _)| !contents[*j].is_one()) {
        *x = &*x * &contents[*j];
    }
    EchelonBasis::new(basis)
}

/// The content of each column, with 1 for a zero column, and `a` with each divided by that.
pub fn primitive_columns<'a>(cx: Context, a: &'a Matrix) -> (Vec<Int>, Cow<'a, Matrix>) {
    let Some(contents) = column_contents(a) else {
        return (vec![Int::ONE; a.cols()], Cow::Borrowed(a));
    };
    let contents = Vec::from_iter(contents.into_iter().map(|content| content.max(Int::ONE)));
    let divide = |_: Context| divided(a, &contents, &Vec::from_iter(0..a.cols()));
    let primitive = cx.stage(Stage::ColumnContents, divide);
    (contents, Cow::Owned(primitive))
}

/// `a` with each row divided by its content, for a question about the span of the rows.
pub fn primitive_rows<'a>(cx: Context, a: &'a Matrix) -> Cow<'a, Matrix> {
    // The first few entries of a row usually show that its content is 1.
    let content = |i: usize| Int::ZERO.gcd_with(a.row_nonzeros(i).map(|(_, x)| x));
    let contents = collect((0..a.rows()).map(content));
    if contents.iter().all(|content| *content <= Int::ONE) {
        return Cow::Borrowed(a);
    }
    Cow::Owned(cx.stage(Stage::LineContents, |_| a.map_rows(|i, x| x.div_exact(&contents[i]))))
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

/// The columns `kept`, each divided by its content.
fn divided(a: &Matrix, contents: &[Int], kept: &[usize]) -> Matrix {
    let divide = |j: usize, x: &Int| {
        if contents[j].is_one() || x.is_zero() { x.clone() } else { x.div_exact(&contents[j]) }
    };
    if let Layout::Dense(grid) = &a.0
        && DENSE_COPY_SHARE * a.nonzero_count() > grid.entries().len()
    {
        return Grid::from_fn(a.rows(), kept.len(), |i, at| divide(kept[at], &grid[i][kept[at]]))
            .into();
    }
    let mut place = vec![0; a.cols()];
    for (at, &j) in kept.iter().enumerate() {
        place[j] = at;
    }
    let row = |i| a.row_nonzeros(i).map(|(j, x)| (place[j], divide(j, x))).collect::<SparseRow>();
    Sparse { cols: kept.len(), rows: (0..a.rows()).map(row).collect() }.without_zero_rows().into()
}
