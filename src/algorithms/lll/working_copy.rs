//! The leading bits of a basis and their transform, as digits in doubles.
//!
//! Floating-point LLL yields a unimodular matrix every few hundred microseconds. Here applying one is
//! a product in doubles and a vectorised carry, where GMP's integers would cost ten times as much.
//! Both are exact.

use super::scaled::Scaled;
use crate::algorithms::product::binary::{carry_words, power, window};
use crate::base::grid::{Grid, View, pieces};
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, float_work};
use crate::simd::{Simd, gemm, nearest_integer};
use std::ops::Range;

/// The columns that are multiplied together, and by one thread.
const BAND_COLUMNS: usize = 64;
/// The digits that a carry out of a sum below 2^53 can add.
const CARRY_DIGITS: usize = 2;

/// Vector i is 2^`scales[i]` times what the bands hold of it.
pub struct WorkingCopy {
    /// The bits w of a digit. A digit is at most 2^(w − 1), and n products of two add up to at most
    /// 2^51.
    width: i64,
    scales: Vec<i64>,
    vectors: Vec<Band>,
    transform: Vec<Band>,
}

/// Some columns of a matrix. A row of `digits` holds one digit of one column, for all vectors.
struct Band {
    digits: Grid<f64>,
    columns: Vec<Column>,
}

struct Column {
    /// Its digits, from the lowest.
    rows: Range<usize>,
    /// The lowest has the weight 2^`exponent`.
    exponent: i64,
}

impl WorkingCopy {
    pub fn new(cx: Context, basis: &Scaled) -> Self {
        let n = basis.len();
        let width = (53 - i64::from(n.next_power_of_two().ilog2())) / 2;
        let of_vectors = |columns: Range<usize>| {
            let mut band = Band::new(n);
            for j in columns {
                let entries = || basis.entries.iter().map(|row| &row[j]);
                let depth = max_bits(entries()).div_ceil(width as usize);
                band.push(cx.tuning.simd, width, basis.columns[j], depth, |digits| {
                    for (i, x) in entries().enumerate() {
                        write_digits(x, width as usize, digits[i..].iter_mut().step_by(n));
                    }
                });
            }
            band
        };
        let of_identity = |columns: Range<usize>| {
            let mut band = Band::new(n);
            for j in columns {
                band.push(cx.tuning.simd, width, -basis.rows[j], 1, |digits| digits[j] = 1.0);
            }
            band
        };
        let work = 10 * basis.entries.entries().len();
        let vectors = cx.map(work, pieces(basis.columns.len(), BAND_COLUMNS), of_vectors);
        let transform = pieces(n, BAND_COLUMNS).map(of_identity).collect();
        Self { width, scales: basis.rows.clone(), vectors, transform }
    }

    pub fn len(&self) -> usize {
        self.scales.len()
    }

    /// The vectors with column j divided by 2^`shifts[j]`, in doubles and with an exponent for each.
    pub fn to_doubles(&self, cx: Context, shifts: &[i64]) -> (Grid<f64>, &[i64]) {
        let (mut vectors, mut sums) =
            (Grid::zeros(self.len(), shifts.len()), vec![0.0; self.len()]);
        let columns =
            self.vectors.iter().flat_map(|band| band.columns.iter().map(move |c| (band, c)));
        cx.tuning.simd.run(
            #[inline(always)]
            |_| {
                for (j, (band, column)) in columns.enumerate() {
                    sums.fill(0.0);
                    for (k, row) in (0..).zip(column.rows.clone()) {
                        let weight = power(column.exponent + k * self.width - shifts[j]);
                        for (sum, digit) in sums.iter_mut().zip(&band.digits[row]) {
                            *sum += digit * weight;
                        }
                    }
                    for (vector, &sum) in vectors.iter_mut().zip(&sums) {
                        vector[j] = sum;
                    }
                }
            },
        );
        (vectors, &self.scales)
    }

    /// Changes the scales, and not the vectors.
    pub fn rescale(&mut self, cx: Context, scales: &[i64]) {
        let excess = Vec::from_iter(self.scales.iter().zip(scales).map(|(old, new)| old - new));
        let least = excess.iter().copied().min().unwrap_or(0);
        let shifts = Vec::from_iter(excess.iter().map(|own| own - least));
        let (width, is_shifted) = (self.width, shifts.iter().any(|&shift| shift > 0));
        self.update(cx, if is_shifted { 30 } else { 0 }, |band| {
            if is_shifted {
                *band = band.shifted(cx.tuning.simd, width, &shifts);
            }
            for column in &mut band.columns {
                column.exponent += least;
            }
        });
        self.scales = scales.to_vec();
    }

    /// Multiplies the vectors, each without its scale, by a matrix of integers below 2^53.
    pub fn apply(&mut self, cx: Context, u: View<f64>) {
        let (slices, width) = (transposed_slices(u, self.width), self.width);
        self.update(cx, slices.len() * (u.rows + 30), |band| {
            *band = band.times(cx.tuning.simd, width, &slices);
        });
    }

    /// Changes each band, at the cost of `terms` products for each digit.
    fn update(&mut self, cx: Context, terms: usize, change: impl Fn(&mut Band) + Sync) {
        let bands = self.vectors.iter().chain(&self.transform);
        let work = float_work(bands.map(|band| band.digits.rows()).sum(), terms, self.len());
        cx.map(work, self.vectors.iter_mut().chain(&mut self.transform), change);
    }

    pub fn vectors(&self) -> Scaled {
        self.to_scaled(&self.vectors)
    }

    /// The product of all matrices that were applied, with their scales.
    pub fn transform(&self) -> Scaled {
        self.to_scaled(&self.transform)
    }

    fn to_scaled(&self, bands: &[Band]) -> Scaled {
        let columns = bands.iter().flat_map(|band| band.columns.iter().map(move |c| (band, c)));
        let exponents = Vec::from_iter(columns.clone().map(|(_, column)| column.exponent));
        let (mut entries, mut limbs) = (Grid::zeros(self.len(), exponents.len()), Vec::new());
        for (j, (band, column)) in columns.enumerate() {
            for (i, row) in entries.iter_mut().enumerate() {
                let digits = column.rows.clone().map(|k| band.digits[k][i] as i64);
                row[j] = if digits.len() <= 2 {
                    Int::Small(digits.rfold(0, |high, digit| (high << self.width) + digit))
                } else {
                    carry_words(digits, self.width as usize, &mut limbs)
                };
            }
        }
        Scaled { entries, rows: self.scales.clone(), columns: exponents }
    }
}

impl Band {
    fn new(n: usize) -> Self {
        Self { digits: Grid::zeros(0, n), columns: Vec::new() }
    }

    /// Adds a column whose `depth` rows of digits `write` adds to zeros. They may be up to
    /// 2^52 + 2^51, and are carried here. Rows of zeros at either end are dropped.
    #[inline(always)]
    fn push(
        &mut self,
        simd: Simd,
        width: i64,
        exponent: i64,
        depth: usize,
        write: impl FnOnce(&mut [f64]),
    ) {
        let (n, start) = (self.digits.cols(), self.digits.rows());
        let rows = self.digits.push_zero_rows(depth + CARRY_DIGITS + 1);
        let (radix, reciprocal) = (power(width), power(-width));
        let is_zero = |row: &&[f64]| row.iter().all(|&digit| digit == 0.0);
        simd.run(
            #[inline(always)]
            |_| {
                write(rows);
                for k in 0..depth + CARRY_DIGITS {
                    let (low, high) = rows[k * n..].split_at_mut(n);
                    if k >= depth && is_zero(&&*low) {
                        break;
                    }
                    for (digit, next) in low.iter_mut().zip(high) {
                        let carry = nearest_integer(*digit * reciprocal);
                        (*digit, *next) = (*digit - carry * radix, *next + carry);
                    }
                }
            },
        );
        let top = rows.len() / n - rows.chunks_exact(n).rev().take_while(is_zero).count();
        let bottom = rows[..top * n].chunks_exact(n).take_while(is_zero).count();
        rows.copy_within(bottom * n..top * n, 0);
        self.digits.keep_rows(0..start + top - bottom);
        let exponent = exponent + bottom as i64 * width;
        self.columns.push(Column { rows: start..self.digits.rows(), exponent });
    }

    /// With vector i multiplied by 2^`shifts[i]`.
    fn shifted(&self, simd: Simd, width: i64, shifts: &[i64]) -> Self {
        let (n, mut band) = (shifts.len(), self.with_room());
        let split =
            |(i, shift): (usize, &i64)| ((shift / width) as usize * n + i, power(shift % width));
        let places = Vec::from_iter(shifts.iter().enumerate().map(split));
        let further = places.iter().map(|(at, _)| at / n).max().unwrap_or(0);
        for Column { rows, exponent } in &self.columns {
            band.push(simd, width, *exponent, rows.len() + further, |digits| {
                for (k, row) in rows.clone().enumerate() {
                    for (digit, (at, factor)) in self.digits[row].iter().zip(&places) {
                        digits[k * n + at] = digit * factor;
                    }
                }
            });
        }
        band
    }

    fn times(&self, simd: Simd, width: i64, slices: &[Grid<f64>]) -> Self {
        let (n, mut band) = (self.digits.cols(), self.with_room());
        let multiply = |slice: &Grid<f64>| {
            let mut product = Grid::zeros(self.digits.rows(), n);
            gemm::set(simd, product.view_mut(), self.digits.view(), slice.view());
            product
        };
        let products = Vec::from_iter(slices.iter().map(multiply));
        for Column { rows, exponent } in &self.columns {
            band.push(
                simd,
                width,
                *exponent,
                rows.len() + slices.len() - 1,
                #[inline(always)]
                |digits| {
                    for (k, product) in products.iter().enumerate() {
                        let terms = &product.entries()[rows.start * n..rows.end * n];
                        for (sum, term) in digits[k * n..].iter_mut().zip(terms) {
                            *sum += term;
                        }
                    }
                },
            );
        }
        band
    }

    fn with_room(&self) -> Self {
        let rows = self.digits.rows() + 2 * self.columns.len() + CARRY_DIGITS;
        Self { digits: Grid::with_capacity(rows, self.digits.cols()), columns: Vec::new() }
    }
}

/// Writes the digits of x, which all have its sign.
fn write_digits<'a>(x: &Int, width: usize, digits: impl Iterator<Item = &'a mut f64>) {
    let sign = if x.is_negative() { -1 } else { 1 };
    x.with_limbs(|limbs| {
        for (at, digit) in (0..x.bits()).step_by(width).zip(digits) {
            *digit = (sign * (window(limbs, at) as i64 & ((1 << width) - 1))) as f64;
        }
    });
}

/// Uᵀ = Σ U_k·2^(w·k), in at most three slices. The product of each with digits is at most 2^51.
fn transposed_slices(u: View<f64>, width: i64) -> Vec<Grid<f64>> {
    let row_sum = |i: usize| u.row(i).iter().map(|x| x.abs()).sum::<f64>();
    let mut norm = (0..u.rows).map(row_sum).fold(0.0, f64::max);
    let (mut rest, mut slices) = (Grid::from_fn(u.cols, u.rows, |j, i| u.row(i)[j]), Vec::new());
    // Half of the limit leaves room for the rounding of the norm.
    while norm > power(51 - width) {
        let high = rest.map(|x| nearest_integer(x * power(-width)));
        for (x, high) in rest.entries_mut().iter_mut().zip(high.entries()) {
            *x -= high * power(width);
        }
        slices.push(std::mem::replace(&mut rest, high));
        norm = norm * power(-width) + u.cols as f64;
    }
    slices.push(rest);
    slices
}
