//! Gradual feeding, after van Hoeij and Novocin [HN 2012]: long columns enter the reduction a few
//! bits at a time.
//!
//! Each column is first scaled down by a power of 2 to the bit length of the shortest, and then
//! scaled back up in steps. The invariant is that the scaled basis is roughly reduced before each
//! step, so that doubles suffice for the step. A run of steps depends only on the leading bits, so
//! its transform is found on a truncated copy, as in Lehmer's gcd and after Novocin, Stehlé and
//! Villard [NSV 2011].

use super::basis::ExactBasis;
use super::echelon::reduce_by_pivots;
use super::passes::{self, Goal};
use super::r_factor::RFactor;
use crate::base::grid::{Grid, pieces};
use crate::matrix::{Int, Matrix, column_bits, identity, max_bits};
use crate::runtime::Context;
use crate::runtime::Stage;
use crate::runtime::tuning::{FEEDING_RUNS, feeding_delta};
use std::ops::Range;

/// In a truncated copy, the scale of each vector is a multiple of `SCALE_BITS`, so that vectors of
/// similar length share one. `lll` of `coppersmith 2048 12` takes about the same time with 4 to 64.
const SCALE_BITS: i64 = 16;
/// The number of steps in the first round of [`feed_beside_identity`], which cannot know how many
/// it needs. Each round takes half as many again. `lll` of `unimodular 50 2000` takes about the
/// same time with 1 to 8.
const FIRST_STEPS_BESIDE_IDENTITY: usize = 2;

/// How the columns are scaled at each step: their excess falls linearly to zero in `steps` steps.
struct Schedule {
    /// The bits by which each column is scaled down at step 0.
    excess: Vec<i64>,
    steps: usize,
}

impl Schedule {
    /// The bits by which each column is scaled down at `step`, if column j has already lost its
    /// lowest `dropped[j]` bits.
    fn shifts(&self, step: usize, dropped: &[i64]) -> Vec<i64> {
        let left = |excess: i64| excess * (self.steps - step) as i64 / self.steps as i64;
        self.excess.iter().zip(dropped).map(|(&excess, dropped)| left(excess) - dropped).collect()
    }

    /// Performs `steps` on a basis that is well conditioned at their start, and whose column j has
    /// lost its lowest `dropped[j]` bits. Many steps on long entries are cut into runs, each done
    /// recursively on a truncated copy.
    fn run(&self, cx: Context, basis: &mut ExactBasis, steps: Range<usize>, dropped: &[i64]) {
        let entries = basis.vectors.entries();
        let bits = entries.iter().map(Int::bits).sum::<usize>() / entries.len().max(1);
        if steps.len() <= FEEDING_RUNS || bits <= cx.tuning.copied_bits {
            for step in steps {
                cx.progress(step, self.steps);
                passes::run(
                    cx.untraced(),
                    basis,
                    &self.shifts(step + 1, dropped),
                    feeding_delta(basis.len()),
                    Goal::WellConditioned,
                );
            }
            return;
        }
        cx.note(Stage::FeedingTruncatedCopy);
        for run in pieces(steps.len(), steps.len().div_ceil(FEEDING_RUNS)) {
            let run = steps.start + run.start..steps.start + run.end;
            // Columns only grow, so no vector will be much shorter than it is now.
            let exponents = basis.exponents(&self.shifts(run.start, dropped));
            let shortest = exponents.iter().copied().min().unwrap_or(0);
            let scales: Vec<i64> =
                exponents.iter().map(|own| (own - shortest) / SCALE_BITS * SCALE_BITS).collect();
            let noise = shortest - basis.guard_bits();
            let cuts: Vec<i64> =
                self.shifts(run.end, dropped).iter().map(|shift| shift + noise).collect();
            let leading = |i: usize, j: usize| {
                basis.vectors[i][j].shifted(basis.scales[i] - scales[i] - cuts[j])
            };
            let vectors = Grid::from_fn(basis.len(), cuts.len(), leading);
            let dropped: Vec<i64> =
                dropped.iter().zip(cuts).map(|(before, cut)| before + cut).collect();
            let mut copy = ExactBasis::truncated(scales, vectors);
            self.run(cx.untraced(), &mut copy, run, &dropped);
            basis.apply(cx, &copy.transform());
        }
    }
}

/// Reduces nearly dependent vectors B by feeding [2^k·B I] for growing k, with the columns of B
/// scaled to equal bit length. The right block records the transform. It stops once B is well
/// conditioned, which takes about as many bits k as cancel in combinations of the vectors.
fn feed_beside_identity(cx: Context, basis: &mut ExactBasis) {
    let shifts = &excess(&basis.vectors);
    let (n, dimension) = (basis.len(), shifts.len());
    let mut both = ExactBasis::new(
        Matrix::from(basis.vectors.clone()).beside(&identity(n).into()).dense().into_owned(),
    );
    let step_bits = cx.tuning.feeding_bits_for(n) as i64;
    // The vectors start out no longer than those of the identity.
    let mut growth = -basis.exponents(shifts).into_iter().max().unwrap_or(0);
    // By Hadamard's bound, no more bits than this can cancel.
    let limit = n as i64 * (max_bits(basis.vectors.entries()) as i64 + basis.guard_bits());
    let mut steps = FIRST_STEPS_BESIDE_IDENTITY;
    loop {
        let excess = steps as i64 * step_bits;
        growth += excess;
        let padded = |list: Vec<i64>| [list, vec![0; n]].concat();
        let schedule = Schedule { excess: padded(vec![excess; dimension]), steps };
        schedule.run(
            cx,
            &mut both,
            0..steps,
            &padded(shifts.iter().map(|shift| growth - shift).collect()),
        );

        let [vectors, u] = [0..dimension, dimension..dimension + n]
            .map(|part| both.vectors.select_cols(&Vec::from_iter(part)));
        let fed = ExactBasis::new(vectors);
        let shortest = fed.exponents(shifts).into_iter().min().unwrap_or(0);
        let is_outweighed = shortest + growth > max_bits(u.entries()) as i64 + basis.guard_bits();
        if is_outweighed || growth > limit || !RFactor::new(cx, &fed, shifts).is_ill_conditioned() {
            return basis.apply(cx, &u);
        }
        steps += steps.div_ceil(2);
    }
}

/// The bits by which each column is longer than the shortest.
fn excess(vectors: &Grid<Int>) -> Vec<i64> {
    let bits = column_bits(vectors);
    let shortest = bits.iter().copied().filter(|&bits| bits > 0).min().unwrap_or(0);
    bits.iter().map(|bits| bits.saturating_sub(shortest) as i64).collect()
}

/// Makes linearly independent vectors well conditioned and roughly reduced, without a proof.
pub fn feed(cx: Context, basis: &mut ExactBasis) {
    let is_ill_conditioned =
        |basis: &ExactBasis| RFactor::new(cx, basis, &excess(&basis.vectors)).is_ill_conditioned();
    if is_ill_conditioned(basis) && (!reduce_by_pivots(cx, basis) || is_ill_conditioned(basis)) {
        cx.stage(Stage::FeedingBesideIdentity, |cx| feed_beside_identity(cx, basis));
    }
    let excess = excess(&basis.vectors);
    let most = excess.iter().copied().max().unwrap_or(0) as usize;
    let steps = most.div_ceil(cx.tuning.feeding_bits_for(basis.len())).max(1);
    cx.stage(Stage::Feeding { bits: most, steps }, |cx| {
        passes::run(
            cx.untraced(),
            basis,
            &excess,
            feeding_delta(basis.len()),
            Goal::WellConditioned,
        );
        let whole = vec![0; excess.len()];
        Schedule { excess, steps }.run(cx, basis, 0..steps, &whole);
    });
}
