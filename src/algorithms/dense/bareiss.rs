//! Bareiss's fraction-free elimination [Bareiss 1968]. With the pivot a_kk and the previous pivot
//! d,
//!
//! ```text
//! a_ij ← (a_kk·a_ij - a_ik·a_kj) / d.
//! ```
//!
//! By Sylvester's identity the division is exact, and every entry is a minor of the input.
//!
//! It costs n³ long products, each subquadratic, whereas p-adic lifting is quadratic in the length
//! of the entries and has a long set-up. So it wins on matrices of small order. It needs no prime,
//! which makes it the last resort when all primes are unlucky.

use super::rational::Fractions;
use super::tableau::Tableau;
use crate::algorithms::product::product;
use crate::base::grid::{Grid, permutation_sign};
use crate::base::memory::require_integers;
use crate::matrix::{Int, identity, max_bits};
use crate::runtime::tuning::{CHEAP_MINOR_BITS, UNEVEN_LENGTHS, WORD_DIMENSION};
use crate::runtime::{Context, product_work, work};

/// A system of order n is solved through the adjugate if it has more than n/`ADJUGATE_SHARE`
/// right-hand sides, and at least two. Any value from 1 to 8 gives the same time for the kernel of
/// the benchmark `rect 24 16 256`.
const ADJUGATE_SHARE: usize = 2;

/// A fraction-free LU factorisation.
pub struct Bareiss {
    /// U in the pivot rows, and below each pivot the entries that it eliminated.
    factors: Grid<Int>,
    /// The input's row for each pivot, and then the others.
    pub order: Vec<usize>,
    /// The pivot columns.
    pub columns: Vec<usize>,
}

/// How much of the factorisation is stored. Each variant includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kept {
    Pivots,
    Rows,
    Multipliers,
}

/// The matrix under elimination.
enum Entries {
    /// All entries have the same number of limbs.
    Uniform(Tableau),
    /// Each entry has its own length. The second field is the previous pivot.
    Varying(Grid<Int>, Int),
}

impl Entries {
    fn new(a: &Grid<Int>, rows: usize) -> Self {
        let entries = &a.entries()[..rows * a.cols()];
        if has_uniform_length(entries) {
            Self::Uniform(Tableau::new(a, rows, max_bits(entries)))
        } else {
            Self::Varying(Grid::from_vec(rows, a.cols(), entries.to_vec()), Int::ONE)
        }
    }

    /// Swaps a pivot of this column into row `top`, and returns the row that it came from.
    fn raise_pivot(&mut self, top: usize, column: usize) -> Option<usize> {
        match self {
            Self::Uniform(a) => a.pivot_row(top, column).inspect(|&row| a.swap_rows(top, row)),
            Self::Varying(a, _) => {
                let candidates = (top..a.rows()).filter(|&i| !a[i][column].is_zero());
                candidates
                    .min_by_key(|&i| a[i][column].bits())
                    .inspect(|&row| a.swap_rows(top, row))
            }
        }
    }

    fn get(&self, i: usize, j: usize) -> Int {
        match self {
            Self::Uniform(a) => a.get(i, j),
            Self::Varying(a, _) => a[i][j].clone(),
        }
    }

    fn eliminate_below(&mut self, cx: Context, row: usize, column: usize) {
        let (a, previous) = match self {
            Self::Uniform(a) => return a.eliminate_below(cx, row, column),
            Self::Varying(a, previous) => (a, previous),
        };
        let (height, n) = (a.rows() - row - 1, a.cols());
        let (done, below) = a.entries_mut().split_at_mut((row + 1) * n);
        let (pivot, above) = done[row * n + column..].split_first().expect("it is in the row");
        let entry_work = 3 * product_work(pivot.bits(), above.last().map_or(0, Int::bits));
        require_integers(height * above.len(), pivot.bits(), "an elimination");
        cx.map(work([height, above.len(), entry_work]), below.chunks_mut(n), |row| {
            let (head, tail) = row.split_at_mut(column + 1);
            for_each_entry(cx, entry_work, tail, |j, x| {
                eliminate(x, pivot, &head[column], &above[j], previous)
            });
        });
        previous.clone_from(pivot);
    }
}

impl Bareiss {
    /// The estimated work for a matrix of order n whose determinant has about `bits` bits.
    pub fn work(n: usize, bits: usize) -> usize {
        work([n, n, n, product_work(bits / 3, bits / 3).saturating_sub(8)]) / 2
    }

    /// Whether factoring `a` is cheaper than even one elimination modulo a prime with its set-up.
    pub fn is_cheap(a: &Grid<Int>) -> bool {
        let rank = a.rows().min(a.cols());
        a.rows().max(a.cols()) <= WORD_DIMENSION
            && rank * (max_bits(a.entries()) + 2) <= CHEAP_MINOR_BITS
    }

    pub fn new(cx: Context, a: &Grid<Int>) -> Self {
        Self::factor(cx, a, a.rows(), a.rows(), Kept::Multipliers)
    }

    /// The determinant of a square matrix.
    pub fn determinant_of(cx: Context, a: &Grid<Int>) -> Int {
        Self::factor(cx, a, a.rows(), a.rows(), Kept::Pivots).determinant()
    }

    /// The determinant of a nonsingular matrix, unless the work would exceed `budget`. The minors
    /// count with their actual lengths, and before the start with `expected_bits`.
    pub fn determinant_within(
        cx: Context,
        a: &Grid<Int>,
        expected_bits: usize,
        budget: usize,
    ) -> Option<Int> {
        let n = a.rows();
        // A third of rest³ steps, each of two products and a division that costs about two more.
        let forecast =
            |rest: usize, bits: usize| work([rest, rest, rest, 4 * product_work(bits, bits)]) / 3;
        if forecast(n, expected_bits) > budget {
            return None;
        }
        let mut entries = Entries::Varying(a.clone(), Int::ONE);
        let (mut spent, mut is_odd) = (0, false);
        for k in 0..n {
            is_odd ^= entries.raise_pivot(k, k)? != k;
            let bits = entries.get(n - 1, n - 1).bits().max(entries.get(k, k).bits());
            if forecast(n - k, bits) > budget.saturating_sub(spent) {
                return None;
            }
            entries.eliminate_below(cx, k, k);
            spent += forecast(n - k, bits) - forecast(n - k - 1, bits);
        }
        let last = entries.get(n - 1, n - 1);
        Some(if is_odd { -last } else { last })
    }

    /// The n cofactors of n - 1 independent rows among the first `rows`, up to a common sign.
    /// `None` if those rows have a lower rank.
    pub fn cofactors(cx: Context, a: &Grid<Int>, rows: usize) -> Option<Vec<Int>> {
        let rank = a.cols() - 1;
        let own = Some(Self::factor(cx, a, rows, rank, Kept::Rows))
            .filter(|own| own.columns.len() == rank)?;
        let free = own.columns.iter().zip(0..).take_while(|(column, k)| *column == k).count();
        let mut cofactors = Vec::with_capacity(a.cols());
        cofactors.extend((0..rank).map(|i| own.factors[i][free].clone()));
        own.substitute_back(cx, &mut cofactors);
        cofactors.insert(free, -own.last_pivot().clone());
        Some(cofactors)
    }

    /// Factors the first `rows` rows, and stops after `pivots` pivots.
    fn factor(cx: Context, a: &Grid<Int>, rows: usize, pivots: usize, kept: Kept) -> Self {
        let (n, pivots) = (a.cols(), pivots.min(rows).min(a.cols()));
        let (mut order, mut columns) = (Vec::from_iter(0..rows), Vec::with_capacity(pivots));
        let (mut entries, mut factors) = (Entries::new(a, rows), Grid::zeros(rows, n));
        for column in 0..n {
            let k = columns.len();
            if k == pivots {
                break;
            }
            let Some(row) = entries.raise_pivot(k, column) else { continue };
            order.swap(k, row);
            factors.swap_rows(k, row);
            for j in column..if kept >= Kept::Rows { n } else { column + 1 } {
                factors[k][j] = entries.get(k, j);
            }
            for i in k + 1..if kept == Kept::Multipliers { rows } else { 0 } {
                factors[i][column] = entries.get(i, column);
            }
            columns.push(column);
            if k + 1 < pivots {
                entries.eliminate_below(cx, k, column);
            }
        }
        Self { factors, order, columns }
    }

    /// The minor on the pivots, with its rows in their order.
    fn last_pivot(&self) -> &Int {
        self.columns.last().map_or(&Int::Small(1), |&c| &self.factors[self.columns.len() - 1][c])
    }

    /// The determinant of the input, which must be square.
    pub fn determinant(&self) -> Int {
        if self.columns.len() == self.order.len() {
            self.last_pivot() * &Int::Small(permutation_sign(self.order.clone()))
        } else {
            Int::ZERO
        }
    }

    /// For the nonsingular input `a`, the x with a·x = b for each row b of `rhs`.
    pub fn solve(&self, cx: Context, a: &Grid<Int>, rhs: &Grid<Int>) -> Fractions {
        let (n, scale) = (self.order.len(), self.last_pivot());
        if ADJUGATE_SHARE * rhs.rows() > n.max(ADJUGATE_SHARE) && has_uniform_length(a.entries()) {
            let (scaled, scale) = adjugate(cx, a).expect("it is nonsingular");
            return Fractions::new(product(cx, rhs, &scaled.transposed()), scale);
        }
        if rhs.rows() > n {
            return self.solve(cx, a, &identity(n)).multiplied_by(cx, rhs);
        }
        require_integers(rhs.entries().len(), scale.bits(), "a solution");
        let mut numerators = rhs.select_cols(&self.order);
        let cost = work([rhs.rows(), n, n, product_work(scale.bits(), scale.bits())]);
        cx.map(cost, numerators.iter_mut(), |x| {
            self.substitute_forward(cx, x);
            self.substitute_back(cx, x);
        });
        Fractions::new(numerators, scale.clone())
    }

    /// Repeats the elimination on one more column.
    fn substitute_forward(&self, cx: Context, x: &mut [Int]) {
        let mut previous = &Int::ONE;
        for (k, row) in self.factors.iter().enumerate() {
            let (head, tail) = x.split_at_mut(k + 1);
            for_each_entry(cx, 3 * product_work(row[k].bits(), head[k].bits()), tail, |i, x| {
                eliminate(x, &row[k], &self.factors[k + 1 + i][k], &head[k], previous);
            });
            previous = &row[k];
        }
    }

    /// Turns an eliminated column into the last pivot times its coefficients in the pivot columns.
    /// By Cramer's rule these are integers.
    fn substitute_back(&self, cx: Context, x: &mut [Int]) {
        let (rank, scale) = (x.len(), self.last_pivot());
        let entry_work = product_work(scale.bits(), scale.bits());
        // The last row gives its own coefficient as it is.
        for_each_entry(cx, entry_work, &mut x[..rank.saturating_sub(1)], |_, x| *x = &*x * scale);
        for k in (1..rank).rev() {
            let ((head, tail), c) = (x.split_at_mut(k), self.columns[k]);
            for_each_entry(cx, entry_work, head, |i, x| {
                x.subtract_product(&self.factors[i][c], &tail[0])
            });
            head[k - 1] = head[k - 1].div_exact(&self.factors[k - 1][self.columns[k - 1]]);
        }
    }
}

/// `x = (pivot·x - multiplier·above) / previous`, which is exact by Sylvester's identity.
fn eliminate(x: &mut Int, pivot: &Int, multiplier: &Int, above: &Int, previous: &Int) {
    let mut cross = &*x * pivot;
    cross.subtract_product(multiplier, above);
    *x = if previous.is_one() { cross } else { cross.div_exact(previous) };
}

/// Whether little is lost by giving all entries the length of the longest.
pub fn has_uniform_length(entries: &[Int]) -> bool {
    let (bits, total) =
        (max_bits(entries), || entries.iter().map(|x| x.bits() + 32).sum::<usize>());
    bits < 64 || bits * entries.len() <= UNEVEN_LENGTHS * total()
}

/// (d·B⁻¹, d) with d = ±det B, for a square B, or `None` if that is singular.
pub fn adjugate(cx: Context, a: &Grid<Int>) -> Option<(Grid<Int>, Int)> {
    let n = a.cols();
    let (mut tableau, mut order) =
        (Tableau::new(a, n, max_bits(a.entries())), Vec::from_iter(0..n));
    let mut pivot = Int::ONE;
    for k in 0..n {
        let row = tableau.pivot_row(k, k)?;
        tableau.swap_rows(k, row);
        order.swap(k, row);
        pivot = tableau.get(k, k);
        tableau.exchange(cx, k);
    }
    let mut scaled = Grid::zeros(n, n);
    for (i, row) in scaled.iter_mut().enumerate() {
        for (k, &j) in order.iter().enumerate() {
            row[j] = tableau.get(i, k);
        }
    }
    Some((scaled, pivot))
}

/// Calls `step` on each entry. Only long entries are shared among the threads, one by one, since
/// that would double the time for short ones.
#[inline]
fn for_each_entry(
    cx: Context,
    entry_work: usize,
    entries: &mut [Int],
    step: impl Fn(usize, &mut Int) + Sync,
) {
    if entry_work > cx.tuning.task_work {
        cx.map(entry_work * entries.len(), entries.iter_mut().enumerate(), |(j, x)| step(j, x));
    } else {
        for (j, x) in entries.iter_mut().enumerate() {
            step(j, x);
        }
    }
}
