//! Echelon form over Z/q with Howell's property [Howell 1986], for any q.
//!
//! Each pivot g divides q. When a row P with pivot g leaves the working rows, (q/g)·P, which is
//! zero in that column, takes its place. Invariant (Howell's property): the working rows span all
//! vectors of the row module that vanish on the columns done. Their number never grows.
//!
//! Updates are delayed for a panel of columns: the true working row i is the stored one minus
//! Σ multiplier[t][i] · P_t over the panel's pivot rows P_t. That is linear in the stored row and
//! its multipliers together, so swapping, adding and replacing rows all act on both, and the panel
//! ends with one matrix product even when q is composite.

use super::ring::{FloatRing, LimbRing, Ring, WordRing};
use crate::base::grid::{Grid, View, complement, pieces};
use crate::matrix::Int;
use crate::runtime::{float_work, product_work, work};
use std::mem::take;
use std::ops::Range;

/// Nanoseconds for the residue of an entry. It decides only whether threads share the work; a
/// quarter of it or four times it makes no measurable difference.
const RESIDUE_WORK: usize = 10;

/// The estimated work of one elimination modulo a small number, including the reduction of the
/// input.
pub fn elimination_work(rows: usize, cols: usize) -> usize {
    float_work(rows, cols, cols) + RESIDUE_WORK * rows * cols
}

/// The same for a square matrix of order n and any modulus.
pub fn elimination_work_modulo(n: usize, q: &Int) -> usize {
    let each_product = if FloatRing::holds(q) {
        0
    } else if WordRing::holds(q) {
        1
    } else if LimbRing::holds(q) {
        LimbRing::term_work(q)
    } else {
        product_work(q.bits(), q.bits())
    };
    elimination_work(n, n).saturating_add(work([n, n, n, each_product]) / 2)
}

pub struct Howell<T> {
    /// Row k is zero before `columns[k]`, where it holds `pivots[k]`.
    pub rows: Grid<T>,
    pub columns: Vec<usize>,
    /// The pivots: proper divisors of q.
    pub pivots: Vec<Int>,
    /// Modulo a prime, row `order[i]` of the input is Σ `lower[i][k]` · `rows[k]` over k ≤ i.
    pub order: Vec<usize>,
    pub lower: Grid<T>,
}

impl<T: Clone + Default + PartialEq + Send + Sync> Howell<T> {
    pub fn new<R: Ring<Elem = T>>(ring: &R, work: Grid<T>) -> Self {
        let columns = work.cols();
        Self::up_to(ring, work, columns)
    }

    /// Eliminates only the first `columns` columns. Beyond them, `lower` then holds what is left of
    /// the working rows, perhaps unreduced.
    ///
    /// Rows at the end that the others span on those columns are never chosen as pivots, and so
    /// keep their places.
    pub fn up_to<R: Ring<Elem = T>>(ring: &R, work: Grid<T>, columns: usize) -> Self {
        let (m, n) = (work.rows(), work.cols());
        // A panel's products and one row addition must fit between two reductions.
        let width = ring.context().tuning.panel_for(m.min(n)).min(ring.depth() - 1).min(n);
        let form = Self {
            rows: Grid::with_capacity(m.min(n), n),
            columns: Vec::new(),
            pivots: Vec::new(),
            order: (0..m).collect(),
            lower: work,
        };
        let panel = Grid::zeros(width, m);
        let mut state =
            PanelElimination { ring, form, panel, span: 0..0, first: 0, top: 0, absorbed: 0 };
        for span in pieces(columns, width) {
            if state.top < m {
                state.eliminate_panel(span);
            }
        }
        state.form
    }

    /// Makes the entries above each pivot 1 zero, a panel of rows at a time from the bottom up.
    pub fn clear_above_units<R: Ring<Elem = T>>(&mut self, ring: &R) {
        let rank = self.pivots.len();
        let units = (0..rank).filter(|&k| self.pivots[k].is_one()).map(|k| self.columns[k]);
        let units = Vec::from_iter(units);
        // Only the other columns need arithmetic.
        let others = complement(self.rows.cols(), &units);
        let mut rest = self.rows.select_cols(&others);
        // The rows below are cleared already, so a row's own entries are its multipliers for them.
        let weight = |i: usize, k: usize| {
            if self.pivots[k].is_one() {
                self.rows[i][self.columns[k]].clone()
            } else {
                T::default()
            }
        };
        let height = ring.context().tuning.panel.min(ring.depth());
        for panel in pieces(if others.is_empty() { 0 } else { rank }, height).rev() {
            let weights = Grid::from_fn(panel.len(), rank - panel.end, |i, k| {
                weight(panel.start + i, panel.end + k)
            });
            // These rows, and those below, are zero before their first pivot.
            let columns = others.partition_point(|&j| j < self.columns[panel.start])..others.len();
            let (upper, below) =
                rest.part_mut(panel.start..rank, columns.clone()).split_rows(panel.len());
            ring.subtract_product(upper, weights.view(), below.view());
            for i in panel.clone().rev() {
                let weights = Vec::from_iter((i + 1..panel.end).map(|k| weight(i, k)));
                let (mut row, below) = rest.part_mut(i..panel.end, columns.clone()).split_rows(1);
                ring.subtract_combination(row.row(0), &weights, below.view());
            }
        }
        for ((row, i), &own) in self.rows.iter_mut().zip(0..).zip(&self.columns) {
            for &j in units.iter().filter(|&&j| j > own) {
                row[j] = T::default();
            }
            for (&j, x) in others.iter().zip(&mut rest[i]) {
                row[j] = take(x);
            }
        }
    }

    /// The number of vectors that the rows span.
    pub fn order_of_span(&self, modulus: &Int) -> Int {
        self.pivots.iter().map(|g| modulus.div_exact(g)).collect::<Vec<_>>().iter().product()
    }
}

/// A candidate pivot. For the row's value in the current column, gcd = gcd(value,
/// q) ≡ cofactor·value.
struct Candidate {
    row: usize,
    gcd: Int,
    cofactor: Int,
}

struct PanelElimination<'a, R: Ring> {
    ring: &'a R,
    /// `form.lower` holds the working rows, from `top` on, to the right of the panel.
    form: Howell<R::Elem>,
    /// The panel's columns as rows. Row t turns into the multipliers of the panel's pivot t.
    panel: Grid<R::Elem>,
    span: Range<usize>,
    /// The number of pivots before this panel.
    first: usize,
    top: usize,
    /// Products absorbed by the working rows since they were reduced.
    absorbed: usize,
}

impl<R: Ring> PanelElimination<'_, R> {
    fn height(&self) -> usize {
        self.panel.cols()
    }

    fn panel_pivots(&self) -> usize {
        self.form.pivots.len() - self.first
    }

    fn eliminate_panel(&mut self, span: Range<usize>) {
        let start = self.top;
        (self.span, self.first) = (span.clone(), self.form.pivots.len());
        self.load_panel();
        for column in span {
            self.ring.context().progress(column, self.form.rows.cols());
            self.update_column(column);
            if let Some(Candidate { row, gcd, cofactor }) = self.find_pivot() {
                self.swap_rows(self.top, row);
                let unit = normalising_unit(cofactor, &gcd, self.ring.modulus());
                self.emit_pivot_row(column, gcd, &unit);
            }
        }
        self.update_remaining_columns();
        self.store_multipliers(start);
    }

    /// Copies the panel's columns of the working rows, transposed.
    fn load_panel(&mut self) {
        let (span, rows, stored) = (&self.span, self.top..self.height(), &self.form.lower);
        // Eight columns share a cache line.
        let bands = self.panel.part_mut(0..span.len(), 0..rows.end).bands(8);
        self.ring.context().map(2 * span.len() * rows.len(), bands, |(offset, columns)| {
            for i in rows.clone() {
                for (t, x) in stored[i][span.start + offset..][..columns.rows].iter().enumerate() {
                    columns.data[t * rows.end + i].clone_from(x);
                }
            }
        });
    }

    /// Copies the panel's multipliers back, to the rows from `start` on.
    fn store_multipliers(&mut self, start: usize) {
        let (cx, rows, panel) = (self.ring.context(), start..self.height(), &self.panel);
        let (pivots, work) = (self.first..self.form.pivots.len(), 2 * self.span.len() * rows.len());
        let size = cx.piece_size(rows.len(), work);
        cx.map(work, self.form.lower.part_mut(rows, pivots).bands(size), |(top, mut band)| {
            for i in 0..band.rows {
                for (t, x) in band.row(i).iter_mut().enumerate() {
                    x.clone_from(&panel[t][start + top + i]);
                }
            }
        });
    }

    /// Applies the delayed updates to `column`, in the first row of `panel` that holds no
    /// multipliers.
    fn update_column(&mut self, column: usize) {
        let (k, working) = (self.panel_pivots(), self.top..self.height());
        self.panel.swap_rows(k, column - self.span.start);
        let weights: Vec<_> =
            (0..k).map(|t| self.form.rows[self.first + t][column].clone()).collect();
        let (values, multipliers) = self.panel.row_below(k, 0..k, working.clone());
        self.ring.subtract_combination(&mut values[working], &weights, multipliers);
    }

    /// A row whose value generates the same ideal as the whole column.
    fn find_pivot(&mut self) -> Option<Candidate> {
        let (ring, k) = (self.ring, self.panel_pivots());
        let q = ring.modulus();
        let candidate = |row: usize, value: &Int| {
            let (gcd, cofactor, _) = value.extended_gcd(q);
            Candidate { row, gcd, cofactor }
        };
        let mut best: Option<Candidate> = None;
        for i in self.top..self.height() {
            if self.panel[k][i] == R::Elem::default() {
                continue;
            }
            let value = ring.lift(&self.panel[k][i]);
            if best.as_ref().is_some_and(|best| best.gcd.divides(&value)) {
                continue;
            }
            let own = candidate(i, &value);
            best = Some(match best {
                Some(Candidate { row, gcd, .. }) if !own.gcd.divides(&gcd) => {
                    // gcd(a + t·b, q) = gcd(a, b, q) = h when t has just the primes of q that a/h
                    // lacks.
                    let a = ring.lift(&self.panel[k][row]).div_exact(&gcd.gcd(&own.gcd));
                    self.add_row(row, &q.coprime_part(&a), i);
                    candidate(row, &ring.lift(&self.panel[k][row]))
                }
                _ => own,
            });
            if best.as_ref().is_some_and(|best| best.gcd.is_one()) {
                break;
            }
        }
        best
    }

    fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            self.form.lower.swap_rows(i, j);
            self.form.order.swap(i, j);
            for column in self.panel.iter_mut() {
                column.swap(i, j);
            }
        }
    }

    fn add_row(&mut self, target: usize, factor: &Int, source: usize) {
        let ring = self.ring;
        let add = |target: &mut [R::Elem], source: &mut [R::Elem]| {
            ring.reduce(source);
            let weight = ring.residue(&-factor.clone());
            ring.subtract_combination(target, &[weight], View::new(source, 1, source.len()));
        };
        let (to, from) = self.form.lower.row_pair(target, source);
        add(&mut to[self.span.end..], &mut from[self.span.end..]);
        let across =
            |i: usize| self.panel.iter().map(|column| column[i].clone()).collect::<Vec<_>>();
        let (mut to, mut from) = (across(target), across(source));
        add(&mut to, &mut from);
        for (column, x) in self.panel.iter_mut().zip(to) {
            column[target] = x;
        }
    }

    /// Moves the top working row to the result, times the `unit` that makes its pivot `pivot`.
    fn emit_pivot_row(&mut self, column: usize, pivot: Int, unit: &Int) {
        let (ring, k, top) = (self.ring, self.panel_pivots(), self.top);
        let n = self.form.rows.cols();
        let weights: Vec<_> = (0..k).map(|t| self.panel[t][top].clone()).collect();

        let index = self.first + k;
        self.form.rows.push_row(std::iter::repeat_n(R::Elem::default(), n));
        let (row, earlier) = self.form.rows.row_below(index, self.first..index, column + 1..n);
        row[column] = ring.residue(&pivot);
        for (x, j) in row[column + 1..self.span.end].iter_mut().zip(column + 1..) {
            *x = take(&mut self.panel[j - self.span.start][top]);
        }
        row[self.span.end..].swap_with_slice(&mut self.form.lower[top][self.span.end..]);
        ring.subtract_combination(&mut row[column + 1..], &weights, earlier);
        if !unit.is_one() {
            ring.scale(&mut row[column + 1..], &ring.residue(unit));
        }

        if pivot.is_one() {
            self.top += 1;
        } else {
            for x in self.panel[k][top + 1..].iter_mut().filter(|x| **x != R::Elem::default()) {
                *x = ring.residue(&ring.lift(x).div_exact(&pivot));
            }
            // The stored row is now zero, so these multipliers make the true one (q/pivot)·P.
            for t in 0..k {
                self.panel[t][top] = R::Elem::default();
            }
            self.panel[k][top] = ring.residue(&-ring.modulus().div_exact(&pivot));
        }
        self.form.columns.push(column);
        self.form.pivots.push(pivot);
    }

    fn update_remaining_columns(&mut self) {
        let (ring, k) = (self.ring, self.panel_pivots());
        let (rows, cols) = (self.top..self.height(), self.span.end..self.form.rows.cols());
        if k == 0 || rows.is_empty() || cols.is_empty() {
            return;
        }
        self.absorbed += k;
        let reduce = self.absorbed + self.panel.rows() >= ring.depth();
        if reduce {
            self.absorbed = 0;
        }
        let multipliers = self.panel.part(0..k, rows.clone());
        let pivot_rows = self.form.rows.part(self.first..self.first + k, cols.clone());
        let (cx, work) = (ring.context(), ring.work(rows.len(), k, cols.len()));
        let height = cx.piece_size(rows.len(), work);
        cx.map(work, self.form.lower.part_mut(rows, cols).bands(height), |(top, mut band)| {
            let multipliers = multipliers.part(0..k, top..top + band.rows);
            ring.absorb_transposed(band.reborrow(), multipliers, pivot_rows);
            if reduce {
                for i in 0..band.rows {
                    ring.reduce(band.row(i));
                }
            }
        });
    }
}

/// A unit modulo q that is congruent modulo q/g to `cofactor`, which is a unit modulo q/g.
fn normalising_unit(mut cofactor: Int, g: &Int, q: &Int) -> Int {
    if !g.is_one() {
        // Each prime of q divides exactly one of the two terms.
        let missing = g.coprime_part(&cofactor);
        cofactor.add_product(&missing, &q.div_exact(g));
    }
    cofactor
}
