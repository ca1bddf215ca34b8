//! Fraction-free elimination, after Bareiss: every intermediate entry is a minor of the input.
//!
//! It costs n³ long products, each subquadratic, where lifting is quadratic in the length of the
//! entries. So it wins on a few rows of very long numbers. It also wins when all minors fit 128
//! bits, for then it can work modulo 2^128. And it needs no prime, which makes it the last resort
//! when all primes are unlucky.

use super::rational::Rational;
use crate::grid::{Grid, permutation_sign};
use crate::matrix::{Int, identity, max_bits};
use crate::memory::require_integers;
use crate::runtime::{Context, product_work, work};
use crate::tuning::WORD_DIMENSION;
use std::num::Wrapping;

pub struct Bareiss {
    /// Pivot rows on and above the pivots, and below each pivot the entries that it eliminated.
    factors: Factors,
    /// The input's row for each row of the factors.
    pub order: Vec<usize>,
    pub columns: Vec<usize>,
}

enum Factors {
    Long(Grid<Int>),
    /// Every minor times the number given, and times the power of two in any pivot, is below 2^127.
    Words(Grid<Word>, Int),
}

type Word = Wrapping<i128>;

/// Integers, or their residues modulo 2^128.
trait Entry: Clone + Default + Send + Sync {
    /// A nonzero number, made ready to divide by.
    type Divisor: Sync;
    fn one() -> Self;
    fn bits(&self) -> usize;
    fn divisor(&self) -> Self::Divisor;
    fn times(&self, other: &Self) -> Self;
    fn subtract_product(&mut self, a: &Self, b: &Self);
    fn over(self, divisor: &Self::Divisor) -> Self;

    /// `self = (pivot·self - multiplier·above) / previous`, which is exact by Sylvester's identity.
    #[inline]
    fn eliminate(
        &mut self,
        pivot: &Self,
        multiplier: &Self,
        above: &Self,
        previous: &Self::Divisor,
    ) {
        let mut cross = self.times(pivot);
        cross.subtract_product(multiplier, above);
        *self = cross.over(previous);
    }
}

impl Entry for Int {
    type Divisor = Self;
    fn one() -> Self {
        Self::ONE
    }
    fn bits(&self) -> usize {
        self.bits()
    }
    fn divisor(&self) -> Self {
        self.clone()
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        self.subtract_product(a, b);
    }
    fn over(self, divisor: &Self) -> Self {
        if divisor.is_one() { self } else { self.div_exact(divisor) }
    }
}

impl Entry for Word {
    /// The inverse of the odd part, and the exponent of two.
    type Divisor = (Self, usize);
    fn one() -> Self {
        Self(1)
    }
    fn bits(&self) -> usize {
        128 - self.0.unsigned_abs().leading_zeros() as usize
    }
    fn divisor(&self) -> (Self, usize) {
        let twos = self.0.trailing_zeros() as usize;
        let odd = *self >> twos;
        // Newton's iteration: an odd number is its own inverse modulo 8, and each round doubles the bits.
        ((0..6).fold(odd, |x, _| x * (Self(2) - odd * x)), twos)
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
    /// Right if the quotient times the power of two fits.
    fn over(self, (inverse, twos): &(Self, usize)) -> Self {
        (self * inverse) >> *twos
    }
}

impl Bareiss {
    /// The work on a square matrix whose determinant has about `bits` bits.
    pub fn work(n: usize, bits: usize) -> usize {
        work([n, n, n, product_work(bits / 4, bits / 4)])
    }

    pub fn new(cx: Context, a: &Grid<Int>) -> Self {
        Self::in_words(cx, a).unwrap_or_else(|| {
            let mut factors = a.clone();
            let (order, columns) = factor(cx, &mut factors);
            Self { factors: Factors::Long(factors), order, columns }
        })
    }

    /// `None` unless the matrix is small and its minors fit.
    pub fn in_words(cx: Context, a: &Grid<Int>) -> Option<Self> {
        if a.rows().max(a.cols()) > WORD_DIMENSION || max_bits(a.entries()) > 60 {
            return None;
        }
        let mut factors = a.map(|x| Wrapping(x.to_i64().unwrap_or(0).into()));
        // Hadamard's bound, and a bit for its rounding.
        let square =
            |row: &[Word]| row.iter().map(|x| (x.0 as i64 as f64).powi(2)).sum::<f64>().max(1.0);
        let minor_bits = (factors.iter().map(square).product::<f64>().log2() / 2.0 + 2.0) as usize;
        let spare = 127usize.checked_sub(minor_bits)?;
        let (order, columns) = factor(cx, &mut factors);
        // The first wrong entry would follow a right pivot with too many twos, which is seen here.
        let twos = columns.iter().enumerate().map(|(k, &c)| factors[k][c].0.trailing_zeros()).max();
        let room = Int::from(1i128 << spare.checked_sub(twos.unwrap_or(0) as usize)?);
        Some(Self { factors: Factors::Words(factors, room), order, columns })
    }

    /// The last pivot of a nonsingular input.
    fn last_pivot(&self) -> Int {
        match (self.order.len().checked_sub(1), &self.factors) {
            (None, _) => Int::ONE,
            (Some(k), Factors::Long(factors)) => factors[k][k].clone(),
            (Some(k), Factors::Words(factors, _)) => factors[k][k].0.into(),
        }
    }

    /// The determinant of a nonsingular input.
    pub fn determinant(&self) -> Int {
        &self.last_pivot() * &Int::Small(permutation_sign(self.order.clone()))
    }

    /// For a nonsingular input A, the x with A·x = b for each row b of `rhs`.
    pub fn solve(&self, cx: Context, rhs: &Grid<Int>) -> Rational {
        let (n, denominator) = (self.order.len(), self.last_pivot().abs());
        // By Cramer's rule every number below is a sum of minors, weighted by the entries of b.
        let fits = |room: &Int| {
            rhs.iter().all(|b| b.iter().fold(Int::ZERO, |sum, x| &sum + &x.abs()) <= *room)
        };
        let word = |x: &Int| Wrapping(x.with_gmp(rug::Integer::to_i128_wrapping));
        let numerators = match &self.factors {
            Factors::Long(factors) if rhs.rows() <= n => {
                substitute(cx, factors, &denominator, rhs.select_cols(&self.order))
            }
            Factors::Words(factors, room) if rhs.rows() <= n && fits(room) => {
                substitute(cx, factors, &word(&denominator), rhs.select_cols(&self.order).map(word))
                    .map(|x| x.0.into())
            }
            _ => return self.solve(cx, &identity(n)).multiplied_by(cx, rhs),
        };
        Rational { numerators, denominator }.lowest_terms()
    }
}

/// Long entries are shared among the threads one by one, which would double the time for words.
#[inline]
fn each<T: Send>(
    cx: Context,
    entry_work: usize,
    entries: &mut [T],
    step: impl Fn(usize, &mut T) + Sync,
) {
    if entry_work > cx.tuning.task_work {
        cx.map(entry_work * entries.len(), entries.iter_mut().enumerate(), |(j, x)| step(j, x));
    } else {
        entries.iter_mut().enumerate().for_each(|(j, x)| step(j, x));
    }
}

/// Returns the order of the rows, and the pivot columns.
fn factor<T: Entry>(cx: Context, a: &mut Grid<T>) -> (Vec<usize>, Vec<usize>) {
    let (m, n) = (a.rows(), a.cols());
    let (mut order, mut columns) = ((0..m).collect::<Vec<_>>(), Vec::with_capacity(m.min(n)));
    let mut previous = T::one().divisor();
    for c in 0..n {
        let k = columns.len();
        let Some((_, row)) =
            (k..m).map(|i| (a[i][c].bits(), i)).filter(|&(bits, _)| bits > 0).min()
        else {
            continue;
        };
        a.swap_rows(k, row);
        order.swap(k, row);
        let (done, below) = a.entries_mut().split_at_mut((k + 1) * n);
        let (pivot, above) = done[k * n + c..].split_first().expect("the pivot is in the row");
        let entry_work = 3 * product_work(pivot.bits(), above.last().map_or(0, T::bits));
        require_integers((m - k - 1) * above.len(), pivot.bits(), "an elimination");
        cx.map(
            work([m - k, n - c, entry_work]),
            below.chunks_mut(n).map(|row| row.split_at_mut(c + 1)),
            |(head, tail)| {
                each(cx, entry_work, tail, |j, x| {
                    x.eliminate(pivot, &head[c], &above[j], &previous)
                });
            },
        );
        previous = pivot.divisor();
        columns.push(c);
    }
    (order, columns)
}

/// Turns each row b into `denominator`·A⁻¹b.
fn substitute<T: Entry>(
    cx: Context,
    factors: &Grid<T>,
    denominator: &T,
    mut rhs: Grid<T>,
) -> Grid<T> {
    let n = factors.rows();
    let divisors: Vec<_> =
        [T::one().divisor()].into_iter().chain((0..n).map(|k| factors[k][k].divisor())).collect();
    require_integers(rhs.entries().len(), denominator.bits(), "a solution");
    let entry_work = product_work(denominator.bits(), denominator.bits());
    cx.map(work([rhs.rows(), n, n, entry_work]), rhs.iter_mut(), |x| {
        for k in 0..n {
            let (head, tail) = x.split_at_mut(k + 1);
            each(cx, entry_work, tail, |i, x| {
                x.eliminate(&factors[k][k], &factors[k + 1 + i][k], &head[k], &divisors[k])
            });
        }
        each(cx, entry_work, x, |_, x| *x = x.times(denominator));
        for j in (0..n).rev() {
            let (head, tail) = x.split_at_mut(j);
            tail[0] = std::mem::take(&mut tail[0]).over(&divisors[j + 1]);
            each(cx, entry_work, head, |i, x| x.subtract_product(&factors[i][j], &tail[0]));
        }
    });
    rhs
}
