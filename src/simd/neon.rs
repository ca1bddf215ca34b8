//! The integer products of lifting on AArch64, by the instructions that widen, multiply and add.

use super::panels::PANEL_ROWS;
use std::arch::aarch64::*;

const _: () = assert!(cfg!(target_feature = "neon"), "every AArch64 target with doubles has NEON");

/// The products of a panel with the low and with the high halves of x. Each of `pairs` holds two columns,
/// the two entries of each row side by side, and each word of x two halves of 16 bits.
#[inline(always)]
pub fn pair_products(
    pairs: impl Iterator<Item = [i16; 2 * PANEL_ROWS]>,
    x: &[[i32; 2]],
) -> [[i32; PANEL_ROWS]; 2] {
    // SAFETY: the target has NEON, and these instructions touch no memory.
    unsafe {
        let mut sums = [[[vdupq_n_s32(0); 2]; 2]; 2];
        for (pairs, halves) in pairs.zip(x) {
            let eights: [[int16x8_t; 2]; 2] = pulp::cast(pairs);
            for (k, [first, second]) in eights.into_iter().enumerate() {
                let (left, right) = (vuzp1q_s16(first, second), vuzp2q_s16(first, second));
                for (sums, &half) in sums.iter_mut().zip(halves) {
                    let [upper, lower] = &mut sums[k];
                    for (column, factor) in [(left, half as i16), (right, (half >> 16) as i16)] {
                        *upper = vmlal_n_s16(*upper, vget_low_s16(column), factor);
                        *lower = vmlal_high_n_s16(*lower, column, factor);
                    }
                }
            }
        }
        pulp::cast(sums)
    }
}

/// The product of a panel with x. Word l of each column holds row l in its low half, and row l + 8 in its
/// high half.
#[inline(always)]
pub fn word_products(
    columns: impl Iterator<Item = [i64; PANEL_ROWS / 2]>,
    x: &[i32],
) -> [i64; PANEL_ROWS] {
    // SAFETY: the target has NEON, and these instructions touch no memory.
    unsafe {
        let mut sums = [[vdupq_n_s64(0); 4]; 2];
        for (column, &factor) in columns.zip(x) {
            let pairs: [int64x2_t; 4] = pulp::cast(column);
            for (k, pair) in pairs.into_iter().enumerate() {
                sums[0][k] = vmlal_n_s32(sums[0][k], vmovn_s64(pair), factor);
                sums[1][k] = vmlal_n_s32(sums[1][k], vshrn_n_s64::<32>(pair), factor);
            }
        }
        pulp::cast(sums)
    }
}
