//! Rigorous bounds on each μ_ij and ‖b*_j‖², from the [`FixedPoint`] factorisation G = M·D·Mᵀ + Δ.
//!
//! Let R bound each 2 + Σ_k |M_ik|, so that |Δ_ij| ≤ 2^-P·R·s_j for j ≤ i. Let K bound the row sums
//! of |M⁻¹|. The vectors M⁻¹·B have the Gram matrix D + F with F = M⁻¹·Δ·M⁻ᵀ. The scales never
//! decrease, so |F_ij| ≤ τ·s_j for j ≤ i, with τ = 2^-P·R·K². Put
//!
//! ```text
//! θ = τ·max(s_j/D_j),   and suppose that 8nθ ≤ 1.
//! ```
//!
//! Gaussian elimination on D + F then keeps all entries within 2τ·s_j of those of D: by induction
//! pivot k is at least D_k/2, so its step changes an entry by at most (2τ·s_k)²·2/D_k ≤ 8θτ·s_k. So
//! D + F = N·D'·Nᵀ, where N is unit lower triangular with |N_ij| ≤ 4θ. The true Gram-Schmidt data
//! are μ = M·N and D'. Hence G is positive definite, and
//!
//! ```text
//! |μ_ij − M_ij| ≤ 4θR,   |‖b*_j‖² − D_j| ≤ 2θ·D_j.
//! ```
//!
//! The same holds for the first i vectors alone, and the μ_ij of the last do not need its pivot.

use super::conditions::Violation;
use super::fixed_point::FixedPoint;
use super::floats::{quotient, scaled};
use crate::algorithms::product::binary::power;
use crate::base::grid::Grid;
use crate::matrix::Int;
use crate::runtime::options::Quality;
use crate::runtime::{Context, Stage};

/// The bits of each |M_ij|, rounded up, that go into R and K.
const MAGNITUDE_BITS: i64 = 10;
/// A bound on the few rounding errors in each comparison in doubles.
const ROUNDING: f64 = 1.0 / (1u64 << 40) as f64;

/// The factorisation is not precise enough to tell, or the basis is at the very edge of a condition.
pub struct Undecided;

/// Upper bounds on base-2 logarithms, over the vectors up to one.
#[derive(Clone, Copy, Default)]
pub struct Growth {
    /// Of R.
    pub row_sum: i64,
    /// Of K.
    pub inverse: i64,
    /// Of max(s_j/D_j).
    pub shortfall: i64,
}

impl Growth {
    /// A b for which 2^b bounds the errors of the μ_ij and the relative ones of the ‖b*_j‖², for n
    /// vectors, if b ≤ 0. It has 2^b ≥ 8nθR.
    pub fn error_bits(self, n: usize, precision: usize) -> i64 {
        let theta = self.row_sum + 2 * self.inverse + self.shortfall - precision as i64;
        3 + i64::from(n.next_power_of_two().ilog2()) + theta + self.row_sum
    }
}

/// A factorisation with the growth up to each of its rows.
pub struct Certificate {
    pub factor: FixedPoint,
    growth: Vec<Growth>,
}

impl Certificate {
    pub fn new(cx: Context, gram: &Grid<Int>, precision: usize) -> Self {
        let factor = FixedPoint::new(cx, gram, precision);
        // Row i of M⁻¹ is e_i − Σ M_ik·(row k), which bounds its sum by the earlier ones.
        let (mut inverse_sums, mut growth, mut own) = (Vec::new(), Vec::new(), Growth::default());
        for (i, row) in factor.mu.iter().enumerate() {
            cx.checkpoint();
            let (mut row_sum, mut inverse_sum) = (Int::ZERO, Int::ZERO);
            for (mu, earlier) in row.iter().zip(&inverse_sums).filter(|(mu, _)| !mu.is_zero()) {
                let magnitude = &mu.shifted(MAGNITUDE_BITS - precision as i64).abs() + &Int::ONE;
                row_sum.add_multiple(1, &magnitude);
                inverse_sum.add_product(&magnitude, earlier);
            }
            let [row_sum, inverse_sum] = [(row_sum, 3), (inverse_sum, 2)]
                .map(|(sum, more)| &sum.shifted(-MAGNITUDE_BITS) + &Int::Small(more));
            own.row_sum = own.row_sum.max(row_sum.bits() as i64);
            own.inverse = own.inverse.max(inverse_sum.bits() as i64);
            if let Some(pivot) = factor.pivots.get(i) {
                own.shortfall = own.shortfall.max(precision as i64 + 1 - pivot.bits() as i64);
            }
            inverse_sums.push(inverse_sum);
            growth.push(own);
        }
        Self { factor, growth }
    }

    /// The precision that gives `accuracy` bits on a typical reduced basis of n vectors. Its |μ_ij|
    /// average over 1/4, so K is about 1.3^n, and its squared Gram-Schmidt lengths fall by n/9 bits.
    pub fn usual_precision(n: usize, accuracy: usize) -> usize {
        accuracy + 7 * n / 8 + 3 * (n + 1).ilog2() as usize + 16
    }

    /// A certificate with errors below 2^-`accuracy`, at a precision that rises until it suffices.
    /// That proves `gram` to be positive definite. `None` if the precision would pass `limit`.
    pub fn with_accuracy(
        cx: Context,
        gram: &Grid<Int>,
        accuracy: usize,
        limit: usize,
    ) -> Option<Self> {
        let mut precision = Self::usual_precision(gram.rows(), accuracy);
        while precision <= limit {
            let own = Self::new(cx, gram, precision);
            if own.factor.is_complete() && own.error_bits() + accuracy as i64 <= 0 {
                return Some(own);
            }
            precision = own.next_precision(cx, accuracy);
        }
        None
    }

    /// The precision to try for `accuracy` bits, after this one has fallen short.
    pub fn next_precision(&self, cx: Context, accuracy: usize) -> usize {
        cx.note(Stage::HigherPrecision);
        let precision = self.factor.precision;
        let missing = (self.error_bits() + accuracy as i64).max(0) as usize;
        // Bounds from a factorisation with few correct bits say little about the next.
        let is_telling = self.factor.is_complete() && missing < precision;
        precision + if is_telling { missing + accuracy / 2 } else { precision / 2 }
    }

    pub fn growth(&self) -> Growth {
        self.growth.last().copied().unwrap_or_default()
    }

    /// [`Growth::error_bits`] for all rows.
    pub fn error_bits(&self) -> i64 {
        self.growth().error_bits(self.factor.scales.len(), self.factor.precision)
    }

    /// The first condition that fails, with all before it proven.
    pub fn first_fault(&self, quality: Quality) -> Result<Option<Violation>, Undecided> {
        let FixedPoint { precision, scales, mu, pivots, .. } = &self.factor;
        for (i, (row, growth)) in mu.iter().zip(&self.growth).enumerate() {
            let error_bits = Some(growth.error_bits(i + 1, *precision)).filter(|&bits| bits < 0);
            let (error, mut neighbour) =
                (power(error_bits.ok_or(Undecided)?) + ROUNDING, (0.0, 0.0));
            for (j, mu) in row[..i].iter().enumerate() {
                let mu = scaled(mu, *precision as i64).abs();
                neighbour = ((mu - error).max(0.0), mu + error);
                if !is_at_most(neighbour, quality.eta)? {
                    return Ok(Some(Violation::Size { i, j }));
                }
            }
            let pivot = pivots.get(i).ok_or(Undecided)?;
            if i > 0 {
                let ratio = quotient(pivot, &pivots[i - 1], scales[i - 1] - scales[i]);
                let stretch = (1.0 + error) / (1.0 - error);
                let low = ratio / stretch + neighbour.0 * neighbour.0;
                let high = ratio * stretch + neighbour.1 * neighbour.1;
                if is_at_most((low, high), quality.delta)? {
                    return Ok(Some(Violation::Lovasz { i }));
                }
            }
        }
        Ok(None)
    }
}

/// Whether a number in [`low`, `high`] is below `limit`. Undecided if it could equal `limit`.
fn is_at_most((low, high): (f64, f64), limit: f64) -> Result<bool, Undecided> {
    if high < limit - ROUNDING {
        Ok(true)
    } else if low > limit + ROUNDING {
        Ok(false)
    } else {
        Err(Undecided)
    }
}
