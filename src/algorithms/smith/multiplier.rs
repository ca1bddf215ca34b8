//! The right transform V of a Smith form S = U·A·V, for a lattice L(A) of full rank.
//!
//! The forms w_j of the summands of Z^n/L, modulo their orders s_j, are a *Smith massager* in the
//! words of Birmpilis, Labahn and Storjohann [BLS 2023]. Any unimodular V whose columns are such
//! forms will do, and the rows of S·V⁻¹ are then a basis of L. The forms stay a massager if
//!
//! - w_j is multiplied by a unit modulo s_j, or reduced modulo s_j,
//! - a multiple of a later form is added to w_j, or
//! - s_j/s_i times an earlier form w_i is added to w_j.
//!
//! From the last form down, a few small row operations E give w_j a unit entry, and the first two
//! steps then make the columns a unit upper triangular T. The third brings entry (i, j) of T below
//! s_j/s_i. These ratios telescope, so that T⁻¹ is hardly longer. Then V = E⁻¹·T.

use super::cyclic::Cyclic;
use crate::algorithms::hermite::EchelonBasis;
use crate::algorithms::modular::summands::unit_combination;
use crate::algorithms::product::matrix_product;
use crate::base::grid::complement;
use crate::matrix::sparse::{Accumulator, combination, terms};
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::runtime::Context;

pub struct Multiplier {
    /// The diagonal of S.
    pub invariants: Vec<Int>,
    pub v: Sparse,
    /// S·V⁻¹.
    pub basis: Sparse,
}

/// One coordinate of Z^n during the elimination.
#[derive(Clone)]
struct Coordinate {
    /// Its entries in the forms that are still to come.
    pending: SparseRow,
    /// Its entries in the finished columns of T.
    finished: SparseRow,
    /// The multiples of other coordinates that were added to it.
    additions: Vec<(usize, Int)>,
}

impl Multiplier {
    /// From the summands of Z^n/L, each of whose orders divides the next.
    pub fn new(cx: Context, summands: Vec<Cyclic>, n: usize) -> Self {
        let (orders, forms): (Vec<Int>, _) =
            summands.into_iter().map(|summand| (summand.order, summand.form)).unzip();
        let (coordinates, order) = eliminate(cx, Sparse { cols: n, rows: forms }, &orders);
        let ones = n - orders.len();
        let invariants = [vec![Int::ONE; ones], orders].concat();

        let row_of_t = |(at, &i): (usize, &usize)| {
            let finished = terms(&coordinates[i].finished).map(|(j, x)| (ones + j, x.clone()));
            std::iter::once((at, Int::ONE)).chain(finished).collect()
        };
        let t = Sparse { cols: n, rows: order.iter().enumerate().map(row_of_t).collect() };
        let columns = reduced(cx, t.transposed().reversed(), &invariants);
        let inverse = columns.inverse(cx).0.reversed().transposed();

        // A coordinate takes additions only from those before it.
        let (mut v, mut e) = (Sparse::zeros(n, n), Sparse::zeros(0, n));
        for (&i, mut row) in order.iter().zip(columns.into_sparse().reversed().transposed().rows) {
            for (source, weight) in terms(&coordinates[i].additions) {
                row = combination(&Int::ONE, &row, &-weight.clone(), &v.rows[source]);
            }
            v.rows[i] = row;
            e.rows.push(combination(
                &Int::ONE,
                &[(i, Int::ONE)],
                &Int::ONE,
                &coordinates[i].additions,
            ));
        }
        let mut basis = matrix_product(cx, &inverse.into(), &Matrix::from(e)).into_sparse();
        for (row, invariant) in basis.rows.iter_mut().zip(&invariants).skip(ones) {
            for (_, x) in row {
                *x = &*x * invariant;
            }
        }
        Self { invariants, v, basis }
    }
}

/// Makes the forms triangular. Returns the coordinates, and their order as rows of T: last those
/// that hold the pivots of the forms.
fn eliminate(cx: Context, forms: Sparse, orders: &[Int]) -> (Vec<Coordinate>, Vec<usize>) {
    let start = |pending| Coordinate { pending, finished: Vec::new(), additions: Vec::new() };
    let mut coordinates = Vec::from_iter(forms.transposed().rows.into_iter().map(start));
    // For each form, the coordinates whose last pending entry is in it.
    let mut waiting = vec![Vec::new(); orders.len()];
    let enqueue = |waiting: &mut [Vec<usize>], i: usize, own: &Coordinate| {
        if let Some((j, _)) = own.pending.last() {
            waiting[*j].push(i);
        }
    };
    for (i, own) in coordinates.iter().enumerate() {
        enqueue(&mut waiting, i, own);
    }
    let mut pivots = vec![0; orders.len()];
    for (j, order) in orders.iter().enumerate().rev() {
        let rows = std::mem::take(&mut waiting[j]);
        let last = |&i: &usize| coordinates[i].pending.pop().expect("it waits for this form").1;
        let values = Vec::from_iter(rows.iter().map(last));
        let (mut weights, value) = unit_combination(&values, order);
        pivots[j] = rows[weights.remove(0).0];
        let mut pivot = coordinates[pivots[j]].clone();
        for (at, weight) in weights {
            let source = &coordinates[rows[at]];
            pivot.pending = combination(&Int::ONE, &pivot.pending, &weight, &source.pending);
            pivot.finished = combination(&Int::ONE, &pivot.finished, &weight, &source.finished);
            pivot.additions.push((rows[at], weight));
        }
        let inverse = value.inverse_mod(order);
        for (&i, value) in rows.iter().zip(values).filter(|(i, _)| **i != pivots[j]) {
            cx.progress(orders.len() - j, orders.len());
            let (own, entry) = (&mut coordinates[i], value.product_modulo(&inverse, order));
            own.pending = combination(&Int::ONE, &own.pending, &-entry.clone(), &pivot.pending);
            own.pending.retain_mut(|(l, x)| {
                *x = x.modulo(&orders[*l]);
                !x.is_zero()
            });
            own.finished.insert(0, (j, entry));
            enqueue(&mut waiting, i, own);
        }
        coordinates[pivots[j]] = pivot;
    }
    let order = [complement(coordinates.len(), &pivots), pivots].concat();
    (coordinates, order)
}

/// Brings entry (i, j) of T into `[0, s_j/s_i)`. `columns` holds the columns of T as rows, with
/// both kinds of index reversed, so that it is upper triangular too.
fn reduced(cx: Context, mut columns: Sparse, invariants: &[Int]) -> EchelonBasis {
    let (n, mut sum) = (columns.cols, Accumulator::new(columns.cols));
    for j in (0..n).rev() {
        cx.checkpoint();
        sum.add_multiple(&Int::ONE, terms(&columns.rows[j].split_off(1)));
        while let Some((i, x)) = sum.pop() {
            let rest = x.modulo(&invariants[n - 1 - j].div_exact(&invariants[n - 1 - i]));
            if rest != x {
                sum.add_multiple(&(&rest - &x), terms(&columns.rows[i][1..]));
            }
            columns.rows[j].extend((!rest.is_zero()).then_some((i, rest)));
        }
    }
    EchelonBasis::new(columns)
}
