//! Conversions between long integers and doubles scaled by a power of 2, and two loops on doubles.

use crate::algorithms::product::binary::{power, window};
use crate::matrix::Int;

/// x / 2^shift, with a relative error below 2^-52 or an absolute one below 2^-950.
#[inline]
pub fn scaled(x: &Int, shift: i64) -> f64 {
    match x {
        Int::Small(0) => 0.0,
        Int::Small(x) => *x as f64 * power(-shift),
        Int::Large(_) => {
            let dropped = x.bits() - 64;
            let top = x.with_limbs(|limbs| window(limbs, dropped));
            let magnitude = top as f64 * power(dropped as i64 - shift);
            if x.is_negative() { -magnitude } else { magnitude }
        }
    }
}

/// a / (b·2^shift), with the errors of two calls of [`scaled`] and one division. It is not finite
/// for b = 0.
pub fn quotient(a: &Int, b: &Int, shift: i64) -> f64 {
    let bits = b.bits() as i64;
    scaled(a, bits + shift) / scaled(b, bits)
}

/// The largest absolute value, ignoring NaNs. Several are kept side by side, for vectorisation.
#[inline(always)]
pub fn largest(values: &[f64]) -> f64 {
    let larger = |largest: f64, x: &f64| if x.abs() > largest { x.abs() } else { largest };
    let ((groups, rest), mut lanes) = (values.as_chunks::<8>(), [0.0; 8]);
    for group in groups {
        lanes = std::array::from_fn(|lane| larger(lanes[lane], &group[lane]));
    }
    lanes.iter().chain(rest).fold(0.0, larger)
}

/// `row -= factor·other`.
#[inline(always)]
pub fn subtract_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    for (x, y) in row.iter_mut().zip(other) {
        *x -= factor * y;
    }
}
