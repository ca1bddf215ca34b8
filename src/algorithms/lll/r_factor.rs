//! The floating-point R factor of a basis B. Since vectors are rows, it is stored as the lower
//! triangular L = Rᵀ with B = LQ, in doubles with a separate exponent for each row.
//!
//! Where the Gram-Schmidt profile rises steeply, LLL does not swap. The vectors after such a *rise*
//! are divided by a power 2^k, to keep the transform in the range of doubles, and only multiples of
//! 2^k times the earlier vectors are subtracted from them. That keeps them nearly orthogonal, though
//! not size-reduced.

use super::fixed_point::FixedPoint;
use super::floats::{largest, scaled};
use super::householder::triangular_factor;
use super::products::gram_matrix;
use super::scaled::Scaled;
use super::segments::satisfies_lovasz;
use super::triangle::Triangle;
use super::working_copy::WorkingCopy;
use crate::algorithms::product::binary::{exponent, power};
use crate::base::grid::Grid;
use crate::runtime::Context;
use crate::runtime::options::Quality;

/// The floor of the factorisation is ε = 2^-`FLOOR_BITS`, for a vector whose largest entry is about
/// 1. That is 8 times the unit roundoff.
const FLOOR_BITS: i64 = 50;
/// A Gram-Schmidt length above 2^`ACCURATE_BITS`·ε is changed by the floor by less than 1 part in
/// 8,000.
const ACCURATE_BITS: i64 = 6;
/// The bits that every pivot of [`RFactor::precise`] must keep: those of a double, and twice as many
/// as the condition number of the μ_ij has after Seysen's reduction.
const PRECISE_PIVOT_BITS: usize = 128;
/// A rise of more than `RISE_BITS` is rescaled. Each bit of one that is not lengthens the entries of
/// U by one.
const RISE_BITS: i64 = 12;
/// A profile that has climbed by `CLIMB_BITS` without a gap is cut at its next rise all the same.
const CLIMB_BITS: i64 = 24;

pub struct RFactor {
    /// Vector i is about 2^`exponents[i]` times row i of `l`, up to a rotation.
    pub exponents: Vec<i64>,
    l: Grid<f64>,
    /// Whether every Gram-Schmidt length is well above the floor.
    pub is_accurate: bool,
}

impl RFactor {
    /// The R factor of the basis whose column j is divided by 2^`shifts[j]`.
    pub fn new(cx: Context, basis: &Scaled, shifts: &[i64]) -> Self {
        let exponents = basis.exponents(shifts);
        let vectors = Grid::from_fn(basis.len(), shifts.len(), |i, j| {
            scaled(
                &basis.entries[i][j],
                exponents[i] + shifts[j] - basis.rows[i] - basis.columns[j],
            )
        });
        Self::of_doubles(cx, &vectors, exponents)
    }

    /// The same for a working copy.
    pub fn of_copy(cx: Context, copy: &WorkingCopy, shifts: &[i64]) -> Self {
        let (mut vectors, scales) = copy.to_doubles(cx, shifts);
        let normalise = |(vector, scale): (&mut [f64], &i64)| {
            let own = exponent(largest(vector)) + 1;
            for x in vector {
                *x *= power(-own);
            }
            scale + own
        };
        let exponents = vectors.iter_mut().zip(scales).map(normalise).collect();
        Self::of_doubles(cx, &vectors, exponents)
    }

    fn of_doubles(cx: Context, vectors: &Grid<f64>, exponents: Vec<i64>) -> Self {
        let n = vectors.rows();
        let l = triangular_factor(cx, vectors.view(), n, power(-FLOOR_BITS));
        let is_accurate = (0..n).all(|i| exponent(l[i][i]) > ACCURATE_BITS - FLOOR_BITS);
        Self { exponents, l, is_accurate }
    }

    /// Like [`RFactor::new`], but in fixed point, at a precision that rises until it suffices. It
    /// resolves b*_i that are far shorter than b_i, as in a reduced basis of many hundreds of
    /// vectors. `None` if the leading `bits` of the vectors do not.
    pub fn precise(cx: Context, basis: &Scaled, shifts: &[i64], bits: i64) -> Option<Self> {
        let (n, exponents) = (basis.len(), basis.exponents(shifts));
        let leading = Grid::from_fn(n, shifts.len(), |i, j| {
            let shift = basis.rows[i] + basis.columns[j] - exponents[i] - shifts[j];
            basis.entries[i][j].shifted(bits + shift)
        });
        let gram = gram_matrix(cx, &leading);
        let precisions =
            std::iter::successors(Some(2 * PRECISE_PIVOT_BITS), |own| Some(own + own / 2));
        let factor = precisions
            .take_while(|&own| own <= 3 * bits as usize + 2 * PRECISE_PIVOT_BITS)
            .map(|precision| FixedPoint::new(cx, &gram, precision))
            .find(|own| {
                own.is_complete() && own.pivots.iter().all(|d| d.bits() >= PRECISE_PIVOT_BITS)
            })?;
        Some(Self { l: factor.to_doubles(bits), exponents, is_accurate: true })
    }

    /// An estimate of log₂ of the condition number, after Cline, Moler, Stewart and Wilkinson.
    pub fn condition_bits(&self) -> i64 {
        let mut solution: Vec<f64> = Vec::new();
        for (i, row) in self.l.iter().enumerate() {
            let sum: f64 = row.iter().zip(&solution).map(|(x, y)| x * y).sum();
            solution.push(-(sum + 1f64.copysign(sum)) / row[i]);
        }
        exponent(largest(&solution))
    }

    /// Whether the vectors are so nearly dependent that doubles cannot guide their reduction.
    pub fn is_ill_conditioned(&self) -> bool {
        self.condition_bits() > FLOOR_BITS - 2 * ACCURATE_BITS
    }

    /// The exponent of the power of 2 that each vector is divided by, which never decreases.
    ///
    /// The profile is cut into blocks at each *gap*, after which it is higher than anywhere before,
    /// and within a long climb. A block is scaled by its mean, unless that is within [`RISE_BITS`] of
    /// the scale before it, which it then shares. Lovász's condition holds at every cut.
    fn scales(&self) -> Vec<i64> {
        let n = self.l.rows();
        let profile = Vec::from_iter((0..n).map(|i| self.exponents[i] + exponent(self.l[i][i])));
        let mut lowest_from = vec![i64::MAX; n + 1];
        for i in (0..n).rev() {
            lowest_from[i] = profile[i].min(lowest_from[i + 1]);
        }
        let (mut scales, mut highest, mut scale) = (Vec::with_capacity(n), i64::MIN, None);
        for i in 0..n {
            highest = highest.max(profile[i]);
            let has_climbed = profile[i] < lowest_from[i + 1]
                && lowest_from[i + 1] > lowest_from[scales.len()] + CLIMB_BITS;
            if highest < lowest_from[i + 1] || has_climbed {
                let block = &profile[scales.len()..=i];
                let mean = block.iter().sum::<i64>() / block.len() as i64;
                let kept = scale.filter(|scale| mean - scale <= RISE_BITS);
                scales.resize(i + 1, *scale.insert(kept.unwrap_or(mean)));
            }
        }
        scales
    }

    /// The triangular basis to be reduced, with the [`scales`](Self::scales) of its vectors.
    pub fn into_triangle(mut self) -> Triangle {
        let scales = self.scales();
        for ((row, own), scale) in self.l.iter_mut().zip(&self.exponents).zip(&scales) {
            let multiplier = power(own - scale);
            for x in row.iter_mut() {
                *x *= multiplier;
            }
        }
        Triangle::new(self.l.view(), scales)
    }

    /// Whether the basis seems to be reduced already.
    pub fn seems_reduced(self, quality: Quality) -> bool {
        const NOISE: f64 = 1e-9;
        let (is_accurate, triangle) = (self.is_accurate, self.into_triangle());
        is_accurate
            && satisfies_lovasz(&triangle, 0..triangle.len(), quality.delta - NOISE)
            && !(0..triangle.len()).any(|i| triangle.exceeds(i, quality.eta + NOISE))
    }
}
