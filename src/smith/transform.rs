//! The Smith form with transforms of modest size.
//!
//! Column operations first bring A to full column rank. A triangular C with tiny entries then makes
//! the Hermite form of A·C equal to S·W, with W unit upper triangular, as in the work of Villard and
//! of Storjohann. So U is a transform for that form, and V = C·W⁻¹.
//!
//! Entry (i, j) of W is below s_j/s_i. These ratios telescope, so entry (i, j) of W⁻¹ is below
//! 2^k·s_j/s_i, where k counts the distinct invariants between them.

use super::invariants::invariants;
use crate::exact::matrix_product;
use crate::grid::Grid;
use crate::hermite::published::basic::clear_first;
use crate::hermite::reduction::Reducer;
use crate::hermite::route;
use crate::hermite::transform::transform;
use crate::matrix::{Int, Matrix, Sparse};
use crate::runtime::Context;

/// U·A·V is diagonal, and starts with the invariants.
pub struct Decomposition {
    pub invariants: Vec<Int>,
    pub u: Matrix,
    pub v: Matrix,
}

impl Decomposition {
    pub fn new(cx: Context, a: &Matrix) -> Self {
        let transposed = a.transposed();
        if a.rows() < a.cols() {
            let Self { invariants, u, v } = Self::new(cx, &transposed);
            return Self { invariants, u: v.transposed(), v: u.transposed() };
        }
        let form = route::form(cx, a);
        if form.rows.len() == a.cols() {
            return Self::of_full_column_rank(cx, a, &form);
        }
        let columns = route::form(cx, &transposed);
        let first = transform(cx, &transposed, &columns, true).transposed();
        let narrow = Matrix::from(columns.transposed());
        let Self { invariants, u, v } =
            Self::of_full_column_rank(cx, &narrow, &route::form(cx, &narrow));
        let mut second = Sparse::identity(a.cols());
        second.rows.splice(..v.rows(), v.into_sparse().rows);
        Self { invariants, u, v: matrix_product(cx, &first, &second.into()) }
    }

    fn of_full_column_rank(cx: Context, a: &Matrix, form: &Sparse) -> Self {
        let conditioner = Matrix::from(cx.stage("conditioning", |cx| conditioner(cx, form)));
        let conditioned = route::form(cx, &matrix_product(cx, &form.clone().into(), &conditioner));
        let u = transform(cx, &matrix_product(cx, a, &conditioner), &conditioned, true);
        let invariants: Vec<Int> = conditioned.rows.iter().map(|row| row[0].1.clone()).collect();
        let mut w = conditioned;
        for (row, invariant) in w.rows.iter_mut().zip(&invariants) {
            row.iter_mut().for_each(|(_, x)| *x = x.div_exact(invariant));
        }
        // C·W⁻¹ is the coordinates of C's rows in W's.
        Self { invariants, u, v: Reducer::coordinates(cx, &w, &conditioner).into() }
    }
}

/// C for a square form: the columns with pivot 1 go first, and the others are mixed.
fn conditioner(cx: Context, form: &Sparse) -> Sparse {
    let (units, heavy): (Vec<usize>, Vec<usize>) =
        (0..form.cols).partition(|&j| form.rows[j][0].1.is_one());
    let mut c = Sparse::zeros(form.cols, form.cols);
    units.iter().enumerate().for_each(|(at, &j)| c.rows[j].push((at, Int::ONE)));
    let entry =
        |i: usize, j: usize| crate::matrix::sparse::entry(&form.rows[heavy[i]], heavy[j]).cloned();
    let core = Grid::from_fn(heavy.len(), heavy.len(), |i, j| entry(i, j).unwrap_or_default());
    let targets = invariants(cx, &core.clone().into());
    for (row, &j) in mixing(cx, core, &targets).into_iter().zip(&heavy) {
        c.rows[j] = row.into_iter().map(|(at, t)| (units.len() + at, Int::Small(t))).collect();
    }
    c
}

/// The rows of a unit lower triangular C such that the form of core·C has the pivots `targets`.
///
/// Column i gains small multiples of later columns until its gcd is that of all remaining entries,
/// and is then eliminated. The lattice contains the last invariant s times Z^n, so all is modulo s.
fn mixing(cx: Context, mut core: Grid<Int>, targets: &[Int]) -> Vec<Vec<(usize, i64)>> {
    let n = core.rows();
    let mut c = vec![Vec::new(); n];
    for (i, target) in targets.iter().enumerate() {
        cx.progress(i, n);
        c[i].push((i, 1));
        let s = &targets[n - 1];
        if target == s {
            continue;
        }
        let content =
            |core: &Grid<Int>, j: usize| s.gcd_with(core.iter().skip(i).map(|row| &row[j]));
        let mut gcd = content(&core, i);
        for j in (i + 1..n).rev() {
            if gcd == *target {
                break;
            }
            // Each prime of s rules out at most one residue of the multiple, so a small one will do.
            let (wanted, mut multiple) = (gcd.gcd_with(core.iter().skip(i).map(|row| &row[j])), 0);
            while gcd != wanted {
                core.iter_mut().skip(i).for_each(|row| row[i] = &row[i] + &row[j]);
                (gcd, multiple) = (content(&core, i), multiple + 1);
            }
            c[j].extend((multiple > 0).then_some((i, multiple)));
        }
        for k in i + 1..n {
            cx.checkpoint();
            let (pivot_row, row) = core.row_pair(i, k);
            if pivot_row[i].is_zero() {
                pivot_row.swap_with_slice(row);
            } else if !row[i].is_zero() {
                clear_first(&mut pivot_row[i..], &mut row[i..]);
                pivot_row[i..].iter_mut().chain(&mut row[i..]).for_each(|x| *x = x.modulo(s));
            }
        }
    }
    c
}
