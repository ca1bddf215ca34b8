//! Updating a Hermite form for more generators, or for more coordinates.

use super::choose::{is_sparse, looks_full};
use super::form::form;
use crate::exact::{Dixon, Echelon, densify, matrix_product};
use crate::grid::{Grid, complement};
use crate::hermite::{NormalBasis, Staircase, dense, tame, with_free_columns};
use crate::matrix::sparse::terms;
use crate::matrix::{Int, Matrix, Sparse, clear_first, max_bits};
use crate::runtime::Context;
use crate::tuning::MERGED_VECTORS;
use std::borrow::Cow;

/// The form of the lattice of `basis` and `vectors`, or `None` if that is the same lattice.
///
/// A row with pivot 1 writes its coordinate in terms of the *core*: the columns with a larger pivot
/// or none. So the vectors are mapped to the core, which is usually one or two columns, and only
/// the core's lattice grows. The rows with pivot 1 are then reduced again.
pub fn add_generators(cx: Context, basis: &NormalBasis, vectors: &Matrix) -> Option<NormalBasis> {
    if basis.rank() == 0 {
        return Some(form(cx, vectors)).filter(|form| form.rank() > 0);
    }
    let (n, (units, heavy)) = (basis.dimension(), basis.unit_and_heavy_rows());
    let columns = complement(n, &units.iter().map(|&i| basis.pivot_column(i)).collect::<Vec<_>>());
    if columns.is_empty() {
        return None;
    }
    let rows = |indices: &[usize]| Sparse {
        cols: n,
        rows: indices.iter().map(|&i| basis.rows()[i].clone()).collect(),
    };
    let mut map = Sparse::identity(n);
    for &i in &units {
        map.rows[basis.pivot_column(i)] =
            terms(&basis.rows()[i][1..]).map(|(j, x)| (j, -x.clone())).collect();
    }
    let images = matrix_product(cx, vectors, &map.into_cols(&columns).into());
    let core = NormalBasis::from_reduced(rows(&heavy).into_cols(&columns));
    let remainders =
        Some(core.reduce(cx, &images).without_zero_rows()).filter(|r| !r.rows.is_empty())?;
    let core = enlarged(cx, core, remainders).into_sparse().spread(n, &columns);
    Some(NormalBasis::new(cx, Staircase::new(Sparse::stack(n, [core, rows(&units)]))))
}

fn enlarged(cx: Context, basis: NormalBasis, vectors: Sparse) -> NormalBasis {
    if vectors.rows.len() <= MERGED_VECTORS && !is_sparse(cx, &basis.to_matrix()) {
        return vectors.into_grid().iter().fold(basis, |basis, v| merge(cx, basis, v.to_vec()));
    }
    form(cx, &Sparse::stack(vectors.cols, [basis.into_sparse(), vectors]).into())
}

/// Adds one vector by an extended gcd at each pivot, as in Nguyen's incremental form.
fn merge(cx: Context, basis: NormalBasis, mut v: Vec<Int>) -> NormalBasis {
    let (pivots, mut rows) = (basis.pivot_columns(), basis.into_sparse().into_grid());
    for (row, &c) in rows.iter_mut().zip(&pivots) {
        cx.checkpoint();
        if v[..c].iter().any(|x| !x.is_zero()) {
            break;
        }
        // Reducing first keeps the cofactors below the pivot.
        let quotient = v[c].div_floor(&row[c]);
        for (x, y) in v[c..].iter_mut().zip(&row[c..]) {
            x.subtract_product(&quotient, y);
        }
        clear_first(&mut row[c..], &mut v[c..]);
    }
    rows.push_row(v);
    NormalBasis::new(cx, Staircase::new(Sparse::from_grid(&rows).without_zero_rows()))
}

/// The form of `a`. If it is a large random square, also what solves A·x = c, which is most of the work for a new
/// coordinate c.
pub fn form_and_solver(cx: Context, a: &Matrix) -> (NormalBasis, Option<Dixon>) {
    let is_for_lifting = a.rows() == a.cols() && a.rows() > cx.tuning.small_rank && looks_full(a);
    if !is_for_lifting || tame::passes_probe(cx, &a.dense()) {
        return (form(cx, a), None);
    }
    let a = densify(a);
    let (description, system) = dense::describe_echelon(cx, &a, Echelon::new(cx, &a));
    let solver = system.into_lifting().filter(|_| description.free.is_empty());
    (description.into_form(cx), solver)
}

/// The form of `generators` = [A C], given `basis` of A, and perhaps a `solver` for A's pivot columns.
///
/// The old columns of the form stay as they are, and A's pivot columns determine the rest of A. So
/// only those and C are looked at. If they determine C too, its columns take one linear solution.
/// If not, the rank grows, and that solution is the first step of the dense engine.
pub fn add_coordinates(
    cx: Context,
    basis: &NormalBasis,
    generators: &Matrix,
    solver: Option<&Dixon>,
) -> NormalBasis {
    let (rank, n) = (basis.rank(), basis.dimension());
    let updated = match solver {
        Some(solver) => {
            cx.stage("solving with the kept inverse", |cx| solved(cx, basis, generators, solver))
        }
        None => eliminated(cx, basis, generators),
    };
    let mut rows = updated.into_sparse().rows;
    for (i, row) in rows.iter_mut().enumerate() {
        let old = row.partition_point(|(j, _)| *j < rank);
        for (j, _) in &mut row[old..] {
            *j += n - rank;
        }
        row.splice(..old, basis.rows().get(i).into_iter().flatten().cloned());
    }
    NormalBasis::from_reduced(Sparse { cols: generators.cols(), rows })
}

/// The form of the pivot columns and C, for independent generators. The determinant is a denominator.
fn solved(cx: Context, basis: &NormalBasis, generators: &Matrix, solver: &Dixon) -> NormalBasis {
    let (rank, n) = (basis.rank(), basis.dimension());
    let added =
        Grid::from_fn(generators.cols() - n, rank, |j, i| generators.entry(i, n + j).clone());
    let determinant = basis.determinant();
    let longer_by =
        max_bits(added.entries()).saturating_sub(max_bits(generators.row(0).take(rank)));
    let dependencies = solver.solve_over(cx, &added, &determinant, determinant.bits() + longer_by);
    let [pivots, free] = [0..rank, rank..rank + added.rows()].map(Vec::from_iter);
    with_free_columns(cx, on_pivots(basis), &pivots, &free, &dependencies)
}

fn on_pivots(basis: &NormalBasis) -> NormalBasis {
    NormalBasis::from_reduced(basis.to_matrix().into_sparse().into_cols(&basis.pivot_columns()))
}

/// The form of the pivot columns and C, for any generators.
fn eliminated(cx: Context, basis: &NormalBasis, generators: &Matrix) -> NormalBasis {
    let (rank, n) = (basis.rank(), basis.dimension());
    let narrow = match rank == n {
        true => Cow::Borrowed(generators),
        false => {
            let kept: Vec<usize> =
                basis.pivot_columns().into_iter().chain(n..generators.cols()).collect();
            Cow::Owned(generators.select_cols(&kept))
        }
    };
    if is_sparse(cx, &narrow) { form(cx, &narrow) } else { extended(cx, basis, &narrow) }
}

/// The form of `narrow`, which starts with the pivot columns of the matrix of `basis`.
fn extended(cx: Context, basis: &NormalBasis, narrow: &Matrix) -> NormalBasis {
    let narrow = densify(narrow);
    let echelon = Echelon::new(cx, &narrow);
    if echelon.pivots.len() > basis.rank() {
        return dense::describe_echelon(cx, &narrow, echelon).0.into_form(cx);
    }
    with_free_columns(cx, on_pivots(basis), &echelon.pivots, &echelon.free, &echelon.dependencies)
}
