//! The product of matrices with short entries, in doubles.
//!
//! Entries are cut into *slices* of bits, A = Σ A_i·2^(w·i) and B = Σ B_j·2^(w·j), narrow enough
//! for each A_i·B_j to be exact. Then A·B = Σ A_i·B_j·2^(w·(i + j)).

use super::binary::{carry_words, window};
use super::shape::Shape;
use crate::base::grid::{Grid, pieces};
use crate::base::memory::require_integers;
use crate::matrix::Int;
use crate::runtime::tuning::TILE_SLICES;
use crate::runtime::{Context, float_work, work};
use crate::simd::gemm;
use std::ops::Range;

/// A double holds every integer of up to `EXACT_BITS` bits.
const EXACT_BITS: usize = f64::MANTISSA_DIGITS as usize;
/// The products of slices that may add up within a word.
const MOST_PAIRS: usize = 1 << (62 - EXACT_BITS);
/// Sums shifted by at most `WORD_SHIFT` bits add up within an `i128`: the top one is a single entry
/// of a product of slices, below 2^53, and the others add less than that again.
const WORD_SHIFT: usize = 70;

#[derive(Clone, Copy)]
pub struct Slicing {
    pub width: usize,
    pub count: usize,
}

impl Slicing {
    /// Writes the slices of x, which all have its sign.
    #[inline]
    pub fn write(self, x: &Int, mut put: impl FnMut(usize, f64)) {
        if let (Int::Small(x), 1) = (x, self.count) {
            return put(0, *x as f64);
        }
        let sign = if x.is_negative() { -1 } else { 1 };
        x.with_limbs(|limbs| {
            for slice in 0..x.bits().div_ceil(self.width) {
                let bits = window(limbs, slice * self.width);
                put(slice, (sign * (bits as i64 & ((1 << self.width) - 1))) as f64);
            }
        });
    }
}

/// How both factors are sliced. Slices i of a and j of b contribute their product times
/// 2^(step·(i + j)).
#[derive(Clone, Copy)]
pub struct SlicePlan {
    a: Slicing,
    b: Slicing,
    step: usize,
}

impl SlicePlan {
    /// The slicing with the fewest pairs of slices. The two widths add up to at most
    /// 53 - log₂(terms).
    pub fn new(Shape { a_bits, b_bits, terms, .. }: Shape) -> Self {
        let budget = EXACT_BITS - terms.next_power_of_two().ilog2() as usize;
        let slicing = |bits: usize, width: usize| Slicing { width, count: bits.div_ceil(width) };
        let cut = |a, b, step| Self { a: slicing(a_bits, a), b: slicing(b_bits, b), step };
        let whole_a = (a_bits < budget).then(|| cut(a_bits, budget - a_bits, budget - a_bits));
        let whole_b = (b_bits < budget).then(|| cut(budget - b_bits, b_bits, budget - b_bits));
        let even = cut(budget / 2, budget / 2, budget / 2);
        let pairs = |cut: &Self| cut.a.count * cut.b.count;
        [whole_a, whole_b]
            .into_iter()
            .flatten()
            .fold(even, |best, cut| std::cmp::min_by_key(best, cut, pairs))
    }

    /// Whether no entry is cut.
    pub fn is_whole(self) -> bool {
        self.a.count * self.b.count == 1
    }

    /// `None` if the entries are too long for this method.
    pub fn work(self, shape: Shape) -> Option<usize> {
        if self.a.count.min(self.b.count) >= MOST_PAIRS {
            return None;
        }
        let (left, right) = (shape.rows * self.a.count, shape.cols * self.b.count);
        let joining = if self.is_whole() { 0 } else { 20 + 3 * (self.a.count + self.b.count) };
        let passes = [
            work([left, right]),
            work([shape.rows, shape.cols, joining]),
            2 * shape.terms * (left + right),
        ];
        Some(passes.into_iter().fold(float_work(left, shape.terms, right), usize::saturating_add))
    }
}

/// The given rows of `a`, each expanded into one row for each slice.
fn sliced_rows(a: &Grid<Int>, rows: Range<usize>, slicing: Slicing) -> Grid<f64> {
    let mut slices = Grid::zeros(rows.len() * slicing.count, a.cols());
    for (at, i) in rows.enumerate() {
        for (t, x) in a[i].iter().enumerate() {
            slicing.write(x, |s, value| slices[at * slicing.count + s][t] = value);
        }
    }
    slices
}

/// `b` with each column expanded into one column for each slice.
fn sliced_columns(cx: Context, b: &Grid<Int>, slicing: Slicing) -> Grid<f64> {
    let width = b.cols() * slicing.count;
    cx.fill_rows(2 * b.rows() * width, b.rows(), width, |t, slices| {
        cx.checkpoint();
        for (j, x) in b[t].iter().enumerate() {
            slicing.write(x, |s, value| slices[j * slicing.count + s] = value);
        }
    })
}

pub fn sliced_product(
    cx: Context,
    a: &Grid<Int>,
    b: &Grid<Int>,
    cut: SlicePlan,
    work: usize,
) -> Grid<Int> {
    let (m, k, n) = (a.rows(), a.cols(), b.cols());
    require_integers(m * n, (cut.a.count + cut.b.count - 1) * cut.step, "a product");
    let right = sliced_columns(cx, b, cut.b);
    let height = cx.piece_size(m, work).min(TILE_SLICES.div_ceil(cut.a.count));
    let mut c = Grid::zeros(m, n);
    cx.map(work, c.view_mut().bands(height), |(top, mut band)| {
        let left = sliced_rows(a, top..top + band.rows, cut.a);
        let width = TILE_SLICES.div_ceil(cut.b.count).min(n);
        let mut tile = Grid::zeros(left.rows(), width * cut.b.count);
        let (mut sums, mut limbs) = (vec![0; cut.a.count + cut.b.count - 1], Vec::new());
        for columns in pieces(n, width) {
            cx.checkpoint();
            let slices = columns.start * cut.b.count..columns.end * cut.b.count;
            gemm::set(
                cx.tuning.simd,
                tile.part_mut(0..left.rows(), 0..slices.len()),
                left.view(),
                right.part(0..k, slices),
            );
            for i in 0..band.rows {
                for (j, entry) in band.row(i)[columns.clone()].iter_mut().enumerate() {
                    if sums.len() == 1 {
                        *entry = Int::Small(tile[i][j] as i64);
                        continue;
                    }
                    sums.fill(0);
                    for s in 0..cut.a.count {
                        let partial = &tile[i * cut.a.count + s][j * cut.b.count..][..cut.b.count];
                        for (sum, &x) in sums[s..].iter_mut().zip(partial) {
                            *sum += x as i64;
                        }
                    }
                    *entry = join(&sums, cut.step, &mut limbs);
                }
            }
        }
    });
    c
}

/// Σ sums[s]·2^(step·s). `limbs` is scratch space.
fn join(sums: &[i64], step: usize, limbs: &mut Vec<u64>) -> Int {
    if (sums.len() - 1) * step <= WORD_SHIFT {
        return sums.iter().rev().fold(0, |high, &sum| (high << step) + i128::from(sum)).into();
    }
    carry_words(sums.iter().copied(), step, limbs)
}
