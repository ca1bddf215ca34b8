//! Matrix times vector for entries of 8 or 16 bits, by the instruction that multiplies pairs of
//! 16-bit numbers and adds each pair. The vector is split as x = low + 2^12·high, with both halves
//! at most 2^11.

use super::Simd;
use super::panels::{PANEL_ROWS, panels};
use crate::grid::{Grid, View};

const HALF_BITS: u32 = 12;

/// Two columns of a panel, the two entries of each row side by side.
type Pairs<T> = [T; 2 * PANEL_ROWS];

/// The low halves of two entries of x in one word, and their high halves in another.
pub type Halves = [i32; 2];

pub trait Entry: Copy + Into<i16> {
    /// The largest absolute value that is stored in this type.
    const LARGEST: u32;
    fn truncate(x: i32) -> Self;
}

impl Entry for i8 {
    const LARGEST: u32 = 1 << 7;
    fn truncate(x: i32) -> Self {
        x as Self
    }
}

impl Entry for i16 {
    /// Beyond this the 32-bit sums fill up so soon that plain words are as fast.
    const LARGEST: u32 = 1 << 14;
    fn truncate(x: i32) -> Self {
        x as Self
    }
}

pub struct Narrow<T> {
    pairs: Grid<Pairs<T>>,
    /// The pairs whose products fit a 32-bit sum.
    run: usize,
}

pub fn split_halves(simd: Simd, x: &[i32]) -> Vec<Halves> {
    let pack = |[a, b]: [i32; 2]| {
        let high = |x: i32| (x + (1 << (HALF_BITS - 1))) >> HALF_BITS;
        let low = |x: i32| x - (high(x) << HALF_BITS);
        [low(a) & 0xffff | low(b) << 16, high(a) & 0xffff | high(b) << 16]
    };
    let (pairs, odd) = x.as_chunks();
    let mut halves = vec![pack([odd.first().copied().unwrap_or(0), 0]); x.len().div_ceil(2)];
    simd.run(
        #[inline(always)]
        |_| halves.iter_mut().zip(pairs).for_each(|(packed, &pair)| *packed = pack(pair)),
    );
    halves
}

impl<T: Entry> Narrow<T> {
    /// `None` unless all entries fit.
    pub fn new(a: View<i32>, largest: u32) -> Option<Self> {
        let fits = |x: &i32| i32::from(T::truncate(*x).into()) == *x;
        // At the limit, the negative value fits and the positive one may not.
        if largest > T::LARGEST
            || largest == T::LARGEST
                && !(0..a.rows).all(|i| a.row(i).iter().fold(true, |all, x| all & fits(x)))
        {
            return None;
        }
        Some(Self::of_parts(a, largest, |x| x))
    }

    /// Holds `part` of each entry, which fits, is at most `largest`, and is zero for zero.
    pub fn of_parts(a: View<i32>, largest: u32, part: impl Fn(i32) -> i32) -> Self {
        let mut pairs = Grid::with_capacity(a.rows.div_ceil(PANEL_ROWS), a.cols.div_ceil(2));
        for rows in panels(a, &vec![0; a.cols]) {
            let entry = |j: usize, k: usize| {
                T::truncate(part(rows[k / 2].get(j + k % 2).copied().unwrap_or(0)))
            };
            pairs.push_row((0..a.cols).step_by(2).map(|j| std::array::from_fn(|k| entry(j, k))));
        }
        Self { pairs, run: (i32::MAX as u32 / (largest.max(1) << HALF_BITS)) as usize }
    }

    #[inline]
    pub fn entry(&self, panel: usize, row: usize, column: usize) -> i16 {
        self.pairs[panel][column / 2][2 * row + column % 2].into()
    }

    pub fn panel_product(&self, simd: Simd, panel: usize, x: &[Halves]) -> [i64; PANEL_ROWS] {
        assert_eq!(self.pairs.cols(), x.len());
        let mut sums = [0; PANEL_ROWS];
        for (pairs, x) in self.pairs[panel].chunks(self.run).zip(x.chunks(self.run)) {
            let [low, high] = run_product(simd, pairs, x);
            for l in 0..PANEL_ROWS {
                sums[l] += i64::from(low[l]) + (i64::from(high[l]) << HALF_BITS);
            }
        }
        sums
    }
}

#[inline(always)]
fn widen<T: Entry>(pairs: &Pairs<T>) -> Pairs<i16> {
    let mut wide = [0; 2 * PANEL_ROWS];
    for (wide, &x) in wide.iter_mut().zip(pairs) {
        *wide = x.into();
    }
    wide
}

/// The products with the low and with the high halves.
fn run_product<T: Entry>(simd: Simd, run: &[Pairs<T>], x: &[Halves]) -> [[i32; PANEL_ROWS]; 2] {
    match simd {
        Simd::Portable => {
            let mut sums = [[0; PANEL_ROWS]; 2];
            for (pairs, halves) in run.iter().map(widen).zip(x) {
                for (sums, &half) in sums.iter_mut().zip(halves) {
                    for (sum, pair) in sums.iter_mut().zip(pairs.chunks(2)) {
                        *sum += i32::from(pair[0]) * i32::from(half as i16)
                            + i32::from(pair[1]) * (half >> 16);
                    }
                }
            }
            sums
        }
        #[cfg(target_arch = "aarch64")]
        Simd::Neon(_) => super::neon::pair_products(run.iter().map(widen), x),
        #[cfg(target_arch = "x86_64")]
        Simd::Avx2(simd) => simd.vectorize(
            #[inline(always)]
            || {
                let (avx, avx2) = (simd.avx, simd.avx2);
                let mut sums = [[avx._mm256_setzero_si256(); 2]; 2];
                for (pairs, halves) in run.iter().zip(x) {
                    super::panels::prefetch(simd, pairs);
                    let pairs: [_; 2] = pulp::cast(widen(pairs));
                    for (sums, &half) in sums.iter_mut().zip(halves) {
                        for (sum, pairs) in sums.iter_mut().zip(pairs) {
                            *sum = avx2._mm256_add_epi32(
                                *sum,
                                avx2._mm256_madd_epi16(pairs, avx._mm256_set1_epi32(half)),
                            );
                        }
                    }
                }
                pulp::cast(sums)
            },
        ),
        #[cfg(target_arch = "x86_64")]
        Simd::Avx512(simd) => simd.vectorize(
            #[inline(always)]
            || {
                let (avx, words) = (simd.avx512f, simd.avx512bw);
                let mut sums = [avx._mm512_setzero_si512(); 2];
                for (pairs, halves) in run.iter().zip(x) {
                    super::panels::prefetch(*simd, pairs);
                    let pairs = pulp::cast(widen(pairs));
                    for (sum, &half) in sums.iter_mut().zip(halves) {
                        *sum = avx._mm512_add_epi32(
                            *sum,
                            words._mm512_madd_epi16(pairs, avx._mm512_set1_epi32(half)),
                        );
                    }
                }
                pulp::cast(sums)
            },
        ),
    }
}
