//! Cutting [`BATCH`] integers into slices side by side, and joining slices again. All shift by the
//! same amounts, so the loops over them are vectorised.

use super::plan::Plan;
use crate::algorithms::product::binary::from_twos_complement;
use crate::base::grid::{Grid, View};
use crate::matrix::Int;
use crate::simd::{BATCH, Line, Simd, integer_of};

/// Room for the limbs of a batch.
#[derive(Default)]
pub struct Limbs {
    side_by_side: Vec<Line<u64>>,
    single: Vec<u64>,
}

impl Limbs {
    /// Writes slice i of coefficient j of each value to line j of row i of `slices`. A slice has the
    /// sign of its value, and `slices` must have room for all that are not zero.
    pub fn cut(&mut self, simd: Simd, plan: Plan, values: &[Int], slices: &mut Grid<f64>) {
        let (width, coefficients) = (plan.slice_bits, slices.cols() / BATCH);
        let (limbs, mut signs) = (&mut self.side_by_side, [1.0; BATCH]);
        limbs.clear();
        limbs.resize(
            ((coefficients - 1) * plan.slices + slices.rows()) * width / 64 + 2,
            [0; BATCH],
        );
        for (lane, x) in values.iter().enumerate() {
            signs[lane] = if x.is_negative() { -1.0 } else { 1.0 };
            x.with_limbs(|own| {
                for (line, &limb) in limbs.iter_mut().zip(own) {
                    line[lane] = limb;
                }
            });
        }
        simd.run(
            #[inline(always)]
            |_| {
                for (i, row) in slices.iter_mut().enumerate() {
                    for (j, line) in row.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
                        let at = (j * plan.slices + i) * width;
                        let (low, high, shift) = (limbs[at / 64], limbs[at / 64 + 1], at % 64);
                        for lane in 0..BATCH {
                            let bits = low[lane] >> shift | high[lane] << 1 << (63 - shift);
                            line[lane] =
                                f64::from((bits & ((1 << width) - 1)) as i32) * signs[lane];
                        }
                    }
                }
            },
        );
    }

    /// The inverse of [`Limbs::cut`], for slices below 2^51 and coefficients that overlap. The values
    /// must be below 2^`bits`.
    pub fn join(
        &mut self,
        simd: Simd,
        plan: Plan,
        slices: View<f64>,
        bits: usize,
        out: &mut [Int],
    ) {
        let (width, coefficients) = (plan.slice_bits, slices.cols / BATCH);
        let limbs = &mut self.side_by_side;
        limbs.clear();
        // Two's complement, with room for the sign and for the last slice.
        limbs.resize(bits / 64 + 2, [0; BATCH]);
        simd.run(
            #[inline(always)]
            |_| {
                let (mut carries, mut latest, mut row) = ([0i64; BATCH], 0, 0);
                for at in (0..64 * (limbs.len() - 1)).step_by(width) {
                    // Row `row` of coefficient `latest` has the weight 2^at, and so has a later row
                    // of each coefficient before it.
                    let (mut j, mut i) = (latest, row);
                    while i < slices.rows {
                        let line = &slices.row(i)[j * BATCH..][..BATCH];
                        for lane in 0..BATCH {
                            carries[lane] += integer_of(line[lane]);
                        }
                        let Some(earlier) = j.checked_sub(1) else { break };
                        (j, i) = (earlier, i + plan.slices);
                    }
                    let (shift, mut low, mut high) = (at % 64, limbs[at / 64], [0; BATCH]);
                    for lane in 0..BATCH {
                        let digit = carries[lane] as u64 & ((1 << width) - 1);
                        low[lane] |= digit << shift;
                        high[lane] = digit >> 1 >> (63 - shift);
                        carries[lane] >>= width;
                    }
                    (limbs[at / 64], limbs[at / 64 + 1]) = (low, high);
                    row += 1;
                    if row == plan.slices && latest + 1 < coefficients {
                        (latest, row) = (latest + 1, 0);
                    }
                }
            },
        );
        for (lane, x) in out.iter_mut().enumerate() {
            self.single.clear();
            self.single.extend(limbs[..limbs.len() - 1].iter().map(|line| line[lane]));
            *x = from_twos_complement(&mut self.single);
        }
    }
}
