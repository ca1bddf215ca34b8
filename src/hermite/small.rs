//! The engine for small matrices: elimination in checked machine words.
//!
//! Rows join one at a time, and the rows so far are kept in Hermite form, as Kannan and Bachem do.
//! So entries stay about as large as the minors, and products twice as long. On overflow the engine
//! gives up.

use crate::grid::Grid;
use crate::matrix::{Int, Layout, Matrix, extended_gcd, max_bits};
use crate::runtime::Context;
use num_traits::{PrimInt, Signed};

trait Word: PrimInt + Signed + From<i64> + Into<Int> {}
impl Word for i64 {}
impl Word for i128 {}

/// Rows that a sparse input may have: it is made dense here.
const SPARSE_ENTRIES: usize = 1 << 10;

/// The Hermite form in the shape of `a`, or `None` if it is not for machine words.
pub fn form(cx: Context, a: &Matrix) -> Option<Grid<Int>> {
    let rank = a.rows().min(a.cols());
    let wide_and_sparse = matches!(a.0, Layout::Sparse(_)) && a.rows() * a.cols() > SPARSE_ENTRIES;
    if rank > cx.tuning.small_rank || wide_and_sparse {
        return None;
    }
    let a = a.dense();
    // Twice the size of a random minor; structured ones are smaller, hence the allowance.
    let product_bits = 2 * rank * max_bits(a.entries()).saturating_sub(1);
    let fits = |bits: u32| product_bits <= bits as usize * 5 / 4;
    fits(i128::BITS).then(|| {
        cx.stage("machine words", |cx| {
            let narrow = fits(i64::BITS * 3 / 4).then(|| in_words::<i64>(cx, &a)).flatten();
            narrow.or_else(|| in_words::<i128>(cx, &a))
        })
    })?
}

fn in_words<W: Word>(cx: Context, a: &Grid<Int>) -> Option<Grid<Int>> {
    let mut words = Vec::with_capacity(a.entries().len());
    for x in a.entries() {
        words.push(<W as From<i64>>::from(x.to_i64()?));
    }
    let mut h = Grid::from_vec(a.rows(), a.cols(), words);
    let mut pivots = Vec::with_capacity(a.rows().min(a.cols()));
    for i in 0..h.rows() {
        cx.checkpoint();
        h.swap_rows(pivots.len(), i);
        if let Some(first_changed) = insert(&mut h, &mut pivots)? {
            reduce(&mut h, &pivots, first_changed)?;
        }
    }
    Some(h.map(|&x| x.into()))
}

/// Merges the row below the form into it. Gives the first row that changed, if any.
fn insert<W: Word>(h: &mut Grid<W>, pivots: &mut Vec<usize>) -> Option<Option<usize>> {
    let (new, mut k, mut first_changed) = (pivots.len(), 0, None);
    for c in 0..h.cols() {
        if pivots.get(k) == Some(&c) {
            let (row, v) = h.row_pair(k, new);
            reduce_by(&mut v[c..], &row[c..])?;
            if !v[c].is_zero() {
                merge(&mut row[c..], &mut v[c..])?;
                first_changed.get_or_insert(k);
            }
            k += 1;
        } else if !h[new][c].is_zero() {
            if h[new][c].is_negative() {
                h[new][c..].iter_mut().try_for_each(|x| W::zero().checked_sub(x).map(|negated| *x = negated))?;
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
fn reduce<W: Word>(h: &mut Grid<W>, pivots: &[usize], first_changed: usize) -> Option<()> {
    for i in (0..pivots.len()).rev() {
        for (k, &c) in pivots.iter().enumerate().skip(first_changed.max(i + 1)) {
            let (row, below) = h.row_pair(i, k);
            reduce_by(&mut row[c..], &below[c..])?;
        }
    }
    Some(())
}

/// Brings `v[0]` into `[0, row[0])`.
#[inline]
fn reduce_by<W: Word>(v: &mut [W], row: &[W]) -> Option<()> {
    let (x, pivot) = (v[0], row[0]);
    if x.is_negative() || x >= pivot {
        let quotient = match () {
            () if pivot.is_one() => x,
            () if x.is_negative() => (x + W::one()) / pivot - W::one(),
            () => x / pivot,
        };
        for (x, y) in v.iter_mut().zip(row).filter(|(_, y)| !y.is_zero()) {
            *x = x.checked_sub(&quotient.checked_mul(y)?)?;
        }
    }
    Some(())
}

/// A unimodular change of two rows with positive first entries, which leaves their gcd and 0.
fn merge<W: Word>(row: &mut [W], v: &mut [W]) -> Option<()> {
    let (g, s, t) = match (row[0].to_i64(), v[0].to_i64()) {
        (Some(a), Some(b)) => <[i64; 3]>::from(extended_gcd(a, b)).map(<W as From<i64>>::from).into(),
        _ => extended_gcd(row[0], v[0]),
    };
    let (a, b) = if g.is_one() { (row[0], v[0]) } else { (row[0] / g, v[0] / g) };
    (row[0], v[0]) = (g, W::zero());
    for (x, y) in row[1..].iter_mut().zip(&mut v[1..]) {
        let sum = s.checked_mul(x)?.checked_add(&t.checked_mul(y)?)?;
        (*x, *y) = (sum, a.checked_mul(y)?.checked_sub(&b.checked_mul(x)?)?);
    }
    Some(())
}
