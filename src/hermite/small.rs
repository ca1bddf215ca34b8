//! The engine for small matrices: textbook elimination in the narrowest integers that hold it.
//!
//! Rows join one at a time, and the rows so far are kept in Hermite form, as Kannan and Bachem do.
//! So entries stay about as large as the minors, and products twice as long. On overflow it starts
//! again in a wider type, or gives up.

use crate::grid::Grid;
use crate::matrix::{Int, extended_gcd, max_bits};
use crate::runtime::Context;
use crate::tuning::LONG_ROWS;

/// The Hermite form in the shape of `a`, or `None` if its numbers are too long for this engine.
pub fn form(cx: Context, a: &Grid<Int>) -> Option<Grid<Int>> {
    let rank = a.rows().min(a.cols());
    // Twice the bits of a random minor.
    let product_bits =
        rank * (2 * max_bits(a.entries()) + rank.max(1).ilog2() as usize).saturating_sub(5);
    let narrow = || (product_bits < 64).then(|| eliminate::<i64>(cx, a))?;
    let wide = || (product_bits < 128).then(|| eliminate::<i128>(cx, a))?;
    let long =
        || (a.rows() <= LONG_ROWS && a.cols() <= 2 * LONG_ROWS).then(|| eliminate::<Int>(cx, a))?;
    cx.stage("small elimination", |_| narrow().or_else(wide).or_else(long))
}

/// Integers whose operations give `None` on overflow.
trait Number: Clone + Ord + From<i64> {
    fn from_int(x: &Int) -> Option<Self>;
    fn to_int(&self) -> Int;
    /// `self - a·b`.
    fn minus_product(&self, a: &Self, b: &Self) -> Option<Self>;
    /// The quotient by a positive number, rounded down.
    fn floor_quotient(&self, divisor: &Self) -> Self;
    /// (g, s, t) with g = s·self + t·other, for positive numbers.
    fn bezout(&self, other: &Self) -> (Self, Self, Self);

    fn is(&self, value: i64) -> bool {
        *self == value.into()
    }

    fn negated(&self) -> Option<Self> {
        Self::from(0).minus_product(&1.into(), self)
    }
}

impl Number for i64 {
    fn from_int(x: &Int) -> Option<Self> {
        x.to_i64()
    }
    fn to_int(&self) -> Int {
        (*self).into()
    }
    fn minus_product(&self, a: &Self, b: &Self) -> Option<Self> {
        self.checked_sub(a.checked_mul(*b)?)
    }
    fn floor_quotient(&self, divisor: &Self) -> Self {
        self.div_euclid(*divisor)
    }
    fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        extended_gcd(*self, *other)
    }
}

/// Both numbers in 64 bits, whose arithmetic is several times as fast.
#[inline]
fn narrowed(a: &i128, b: &i128) -> Option<(i64, i64)> {
    i64::try_from(*a).ok().zip(i64::try_from(*b).ok())
}

impl Number for i128 {
    fn from_int(x: &Int) -> Option<Self> {
        x.to_i64().map(Self::from).or_else(|| x.with_gmp(rug::Integer::to_i128))
    }
    fn to_int(&self) -> Int {
        (*self).into()
    }
    fn minus_product(&self, a: &Self, b: &Self) -> Option<Self> {
        self.checked_sub(
            narrowed(a, b)
                .map_or_else(|| a.checked_mul(*b), |(a, b)| Some(Self::from(a) * Self::from(b)))?,
        )
    }
    fn floor_quotient(&self, divisor: &Self) -> Self {
        narrowed(self, divisor)
            .map_or_else(|| self.div_euclid(*divisor), |(a, b)| a.div_euclid(b).into())
    }
    fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        narrowed(self, other).map_or_else(
            || extended_gcd(*self, *other),
            |(a, b)| <[i64; 3]>::from(a.bezout(&b)).map(Self::from).into(),
        )
    }
}

impl Number for Int {
    fn from_int(x: &Int) -> Option<Self> {
        Some(x.clone())
    }
    fn to_int(&self) -> Int {
        self.clone()
    }
    fn minus_product(&self, a: &Self, b: &Self) -> Option<Self> {
        Some(self - &(a * b))
    }
    fn floor_quotient(&self, divisor: &Self) -> Self {
        self.div_floor(divisor)
    }
    fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        self.extended_gcd(other)
    }
}

fn eliminate<N: Number>(cx: Context, a: &Grid<Int>) -> Option<Grid<Int>> {
    let mut numbers = Vec::with_capacity(a.entries().len());
    for x in a.entries() {
        numbers.push(N::from_int(x)?);
    }
    let mut h = Grid::from_vec(a.rows(), a.cols(), numbers);
    let mut pivots = Vec::with_capacity(a.rows().min(a.cols()));
    for i in 0..h.rows() {
        h.swap_rows(pivots.len(), i);
        if let Some(first_changed) = insert(cx, &mut h, &mut pivots)? {
            reduce(cx, &mut h, &pivots, first_changed)?;
        }
    }
    Some(h.map(N::to_int))
}

/// Merges the row below the form into it. Gives the first row that changed, if any.
fn insert<N: Number>(
    cx: Context,
    h: &mut Grid<N>,
    pivots: &mut Vec<usize>,
) -> Option<Option<usize>> {
    let (new, mut k, mut first_changed) = (pivots.len(), 0, None);
    for c in 0..h.cols() {
        if pivots.get(k) == Some(&c) {
            cx.checkpoint();
            let (row, v) = h.row_pair(k, new);
            reduce_by(&mut v[c..], &row[c..])?;
            if !v[c].is(0) {
                merge(&mut row[c..], &mut v[c..])?;
                first_changed.get_or_insert(k);
            }
            k += 1;
        } else if !h[new][c].is(0) {
            if h[new][c] < 0.into() {
                h[new][c..].iter_mut().try_for_each(|x| x.negated().map(|negated| *x = negated))?;
            }
            (k..new).rev().for_each(|i| h.swap_rows(i, i + 1));
            pivots.insert(k, c);
            first_changed.get_or_insert(k);
            break;
        }
    }
    Some(first_changed)
}

/// Reduces each row by those below it, which before `first_changed` it already is.
fn reduce<N: Number>(
    cx: Context,
    h: &mut Grid<N>,
    pivots: &[usize],
    first_changed: usize,
) -> Option<()> {
    for i in (0..pivots.len()).rev() {
        for (k, &c) in pivots.iter().enumerate().skip(first_changed.max(i + 1)) {
            cx.checkpoint();
            let (row, below) = h.row_pair(i, k);
            reduce_by(&mut row[c..], &below[c..])?;
        }
    }
    Some(())
}

/// Brings `v[0]` into `[0, row[0])`.
#[inline]
fn reduce_by<N: Number>(v: &mut [N], row: &[N]) -> Option<()> {
    if v[0] < 0.into() || v[0] >= row[0] {
        let quotient = if row[0].is(1) { v[0].clone() } else { v[0].floor_quotient(&row[0]) };
        for (x, y) in v.iter_mut().zip(row).filter(|(_, y)| !y.is(0)) {
            *x = x.minus_product(&quotient, y)?;
        }
    }
    Some(())
}

/// A unimodular change of two rows with positive first entries, which leaves their gcd and 0.
fn merge<N: Number>(row: &mut [N], v: &mut [N]) -> Option<()> {
    let ((g, s, t), zero) = (row[0].bezout(&v[0]), N::from(0));
    let [a, b] = [&row[0], &v[0]].map(|x| if g.is(1) { x.clone() } else { x.floor_quotient(&g) });
    let (minus_s, minus_t, minus_a) = (s.negated()?, t.negated()?, a.negated()?);
    (row[0], v[0]) = (g, zero.clone());
    for (x, y) in row[1..].iter_mut().zip(&mut v[1..]) {
        let sum = zero.minus_product(&minus_s, x)?.minus_product(&minus_t, y)?;
        (*x, *y) = (sum, zero.minus_product(&minus_a, y)?.minus_product(&b, x)?);
    }
    Some(())
}
