//! Updating a Hermite form for more generators, or for more coordinates.

use super::description::with_free_columns;
use super::published::basic::clear_first;
use super::reduction::Reducer;
use super::survey::Survey;
use super::{dense, route};
use crate::exact::{Echelon, matrix_product};
use crate::grid::complement;
use crate::matrix::sparse::terms;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;
use std::borrow::Cow;

/// Up to this many new vectors are merged in by gcds; more go to the engines.
const FEW_VECTORS: usize = 2;

/// The form of the lattice of `form` and `vectors`, or `None` if that is the same lattice.
///
/// A row with pivot 1 writes its coordinate in terms of the *core*: the columns with a larger pivot
/// or none. So the vectors are mapped to the core, which is usually one or two columns, and only
/// the core's lattice grows. The rows with pivot 1 are then reduced again.
pub fn add_generators(cx: Context, form: &Sparse, vectors: &Matrix) -> Option<Sparse> {
    if form.rows.is_empty() {
        return Some(route::form(cx, vectors)).filter(|form| !form.rows.is_empty());
    }
    let (units, heavy): (Vec<_>, Vec<_>) = form.rows.iter().partition(|row| row[0].1.is_one());
    let columns = complement(form.cols, &units.iter().map(|row| row[0].0).collect::<Vec<_>>());
    if columns.is_empty() {
        return None;
    }
    let mut place = vec![0; form.cols];
    columns.iter().enumerate().for_each(|(at, &j)| place[j] = at);
    let mut map = Sparse::zeros(form.cols, form.cols);
    columns.iter().for_each(|&j| map.rows[j].push((j, Int::ONE)));
    for row in &units {
        map.rows[row[0].0] = terms(&row[1..]).map(|(j, x)| (j, -x.clone())).collect();
    }
    let images = matrix_product(cx, vectors, &map.spread(columns.len(), &place).into());
    let core = Sparse { cols: form.cols, rows: heavy.into_iter().cloned().collect() }
        .spread(columns.len(), &place);

    let remainders = Reducer::remainders(cx, &core, &images).without_zero_rows();
    let core = match remainders.rows.len() {
        0 => return None,
        1..=FEW_VECTORS => {
            remainders.into_grid().iter().fold(core, |core, v| merge(cx, core, v.to_vec()))
        }
        _ => route::form(
            cx,
            &Sparse { cols: core.cols, rows: [core.rows, remainders.rows].concat() }.into(),
        ),
    };
    let mut echelon = core.spread(form.cols, &columns);
    echelon.rows.extend(units.into_iter().cloned());
    echelon.rows.sort_by_key(|row| row[0].0);
    Some(Reducer::normalise(cx, echelon))
}

/// Adds one vector by an extended gcd at each pivot, as in Nguyen's incremental form.
fn merge(cx: Context, form: Sparse, mut v: Vec<Int>) -> Sparse {
    let pivots: Vec<usize> = form.rows.iter().map(|row| row[0].0).collect();
    let mut rows = form.into_grid();
    for (row, &c) in rows.iter_mut().zip(&pivots) {
        cx.checkpoint();
        if v[..c].iter().any(|x| !x.is_zero()) {
            break;
        }
        // Reducing first keeps the cofactors below the pivot.
        let quotient = v[c].div_floor(&row[c]);
        v[c..].iter_mut().zip(&row[c..]).for_each(|(x, y)| x.subtract_product(&quotient, y));
        clear_first(&mut row[c..], &mut v[c..]);
    }
    rows.push_row(v);
    let mut echelon = Sparse::from_grid(&rows).without_zero_rows();
    echelon.rows.sort_by_key(|row| row[0].0);
    Reducer::normalise(cx, echelon)
}

/// The form of `generators` = [A C], given `form` of A.
///
/// The old columns of the form stay as they are, and A's pivot columns determine the rest of A. So
/// only those and C are looked at. If they determine C too, its columns take one linear solution.
/// If not, the rank grows, and that solution is the first step of the dense engine.
pub fn add_coordinates(cx: Context, form: &Sparse, generators: &Matrix) -> Sparse {
    let (rank, added) = (form.rows.len(), generators.cols() - form.cols);
    let narrow = match rank == form.cols {
        true => Cow::Borrowed(generators),
        false => Cow::Owned(generators.select_cols(
            &form.pivots().into_iter().chain(form.cols..generators.cols()).collect::<Vec<_>>(),
        )),
    };
    let mut updated =
        if Survey::is_full(Survey::new(&narrow).nonzeros, narrow.rows(), narrow.cols()) {
            let narrow = narrow.dense();
            let echelon = Echelon::new(cx, &narrow);
            if echelon.pivots.len() == rank {
                let on_pivots =
                    Matrix::from(form.clone()).select_cols(&form.pivots()).into_sparse();
                with_free_columns(
                    cx,
                    on_pivots,
                    &echelon.pivots,
                    &echelon.free,
                    &echelon.dependencies,
                )
            } else {
                dense::describe_echelon(cx, &narrow, echelon).into_form(cx)
            }
        } else {
            route::form(cx, &narrow)
        };
    for (i, row) in updated.rows.iter_mut().enumerate() {
        let old = row.partition_point(|(j, _)| *j < rank);
        row[old..].iter_mut().for_each(|(j, _)| *j += form.cols - rank);
        row.splice(..old, form.rows.get(i).into_iter().flatten().cloned());
    }
    Sparse { cols: form.cols + added, rows: updated.rows }
}
