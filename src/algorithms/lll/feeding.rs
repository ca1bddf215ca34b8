//! Gradual feeding, after van Hoeij and Novocin [HN 2012]: what doubles cannot reduce at once enters
//! the reduction a few bits at a time.
//!
//! Columns are first scaled down by powers of 2 until the basis is well conditioned, and then scaled
//! back up in steps. The invariant is that the scaled basis is roughly reduced before each step. A
//! step is as long as the rounding errors of the last one allow.
//!
//! A run of steps depends only on the leading bits. So its transform is found on a truncated copy,
//! recursively, as in Lehmer's gcd and after Novocin, Stehlé and Villard [NSV 2011].
//!
//! Where no scaling of its own columns makes a basis B well conditioned, those of the identity are
//! added to it: [2^k·B I] is so for a very negative k. That also serves dependent vectors.

use super::basis::ExactBasis;
use super::echelon::reduce_by_pivots;
use super::passes::{self, Care, Pass, Task, guard_bits};
use super::r_factor::RFactor;
use super::scaled::Scaled;
use super::working_copy::WorkingCopy;
use crate::base::grid::Grid;
use crate::matrix::{Int, column_bits, max_bits};
use crate::runtime::tuning::{FEEDING_RUNS, feeding_delta};
use crate::runtime::{Context, Stage};
use std::ops::Range;

/// The bits of the first step, and of the longest.
const FIRST_STEP_BITS: i64 = 24;
const MOST_STEP_BITS: i64 = 48;
/// Where whole passes allow no step of `LEAST_STEP_BITS`, a step for each turn is faster.
const LEAST_STEP_BITS: i64 = 10;
/// The bits of the first round of [`beside_identity`], which cannot know how many it needs. Each
/// round takes half as many again.
const FIRST_ROUND_BITS: i64 = 48;
/// Vectors are sorted by length if one is longer than a later one by more than `DISORDER_BITS`. Each
/// such bit would be one more of the transform.
const DISORDER_BITS: i64 = 16;

/// A scaling of the columns that changes evenly: after t of `bits` bits, column j is divided by
/// 2^(`end[j]` + `excess[j]`·(1 − t/`bits`)).
struct Feeding {
    excess: Vec<i64>,
    end: Vec<i64>,
    bits: i64,
    /// The length of the next step.
    step_bits: i64,
    care: Care,
}

impl Feeding {
    fn new(excess: Vec<i64>, end: Vec<i64>) -> Self {
        let bits = excess.iter().copied().max().unwrap_or(0);
        Self { excess, end, bits, step_bits: FIRST_STEP_BITS, care: Care::USUAL }
    }

    fn shifts(&self, fed: i64) -> Vec<i64> {
        let shift =
            |(excess, end): (&i64, &i64)| end + excess * (self.bits - fed) / self.bits.max(1);
        self.excess.iter().zip(&self.end).map(shift).collect()
    }

    /// The transform for all bits, of a basis that is well conditioned at the start.
    fn transform(&mut self, cx: Context, basis: &Scaled) -> Scaled {
        self.of_run(cx, basis, 0..self.bits)
    }

    /// The transform for the bits in `run`. A long run is cut into shorter ones.
    fn of_run(&mut self, cx: Context, basis: &Scaled, run: Range<i64>) -> Scaled {
        let [start, end] = [run.start, run.end].map(|fed| self.shifts(fed));
        let mut copy = basis.truncated([&start, &end], guard_bits(basis.len()));
        let (length, longest) = (run.end - run.start, cx.tuning.working_copy_bits);
        if length <= longest {
            return self.by_steps(cx, WorkingCopy::new(cx, &copy), run);
        }
        cx.note(Stage::FeedingTruncatedCopy);
        // Each run of the lowest level should be as long as it may be.
        let leaves = (length + longest - 1) / longest;
        let parts = FEEDING_RUNS.min(leaves);
        let bound = |k: i64| run.start + length * (leaves * k / parts) / leaves;
        let mut transform = None;
        for k in 0..parts {
            let u = self.of_run(cx.untraced(), &copy, bound(k)..bound(k + 1));
            if k + 1 < parts {
                copy = u.times(cx, copy);
            }
            transform = Some(match transform {
                Some(earlier) => u.times(cx, earlier),
                None => u,
            });
        }
        transform.expect("there are parts")
    }

    fn by_steps(&mut self, cx: Context, mut copy: WorkingCopy, run: Range<i64>) -> Scaled {
        let (n, delta) = (copy.len(), feeding_delta(copy.len()));
        // More care may have been needed only for a while.
        self.care.halvings = self.care.halvings.saturating_sub(1).max(self.care.is_precise.into());
        // Before the first bit, the basis is well conditioned but not yet reduced.
        let (mut fed, mut is_ready, mut idle_passes) = (run.start, run.start > 0, 0);
        while (fed < run.end || !is_ready) && !passes::has_stalled(idle_passes, self.care) {
            cx.progress(fed as usize, self.bits as usize);
            let (fed_before, left, is_whole) = (fed, run.end - fed, self.care.halvings == 0);
            // The steps that remain are made equal, so that the last is no waste.
            let step = if is_ready {
                left / (left as u64).div_ceil(self.step_bits as u64) as i64
            } else {
                0
            };
            let task = Task { shifts: &self.shifts(fed + step), delta };
            match passes::make(cx.untraced(), &mut copy, task, &mut self.care) {
                Ok(Pass { triangle, spare_bits, .. }) => {
                    fed += step;
                    // A turn leaves the basis unreduced, but more bits can follow while errors allow.
                    is_ready =
                        triangle.satisfies_lovasz_unscaled(delta) || !is_whole && spare_bits > 1;
                    if !is_whole {
                        self.step_bits = (spare_bits / 2).clamp(1, MOST_STEP_BITS);
                    } else if step > 0 {
                        let longer = (self.step_bits + 1).min(step + spare_bits);
                        self.step_bits = longer.clamp(LEAST_STEP_BITS, MOST_STEP_BITS);
                    }
                }
                Err(_) if step > if is_whole { LEAST_STEP_BITS } else { 1 } => {
                    cx.note(Stage::ShorterStep);
                    self.step_bits =
                        if is_whole { (step * 3 / 4).max(LEAST_STEP_BITS) } else { step / 2 };
                }
                Err(cause) => match self.care.raised(cx, n, cause) {
                    Some(care) => self.care = care,
                    None => break,
                },
            }
            idle_passes = if fed > fed_before { 0 } else { idle_passes + 1 };
        }
        copy.transform()
    }
}

/// Feeds [2^k·B D] for growing k, until `is_done` holds of B or k exceeds `most_bits`. Returns
/// whether it did. The columns of B are divided by 2^`shifts`, and the diagonal D has its lengths.
/// `is_done` also gets the least number of bits by which a row of 2^k·B exceeds its part in D's columns.
fn beside_identity(
    cx: Context,
    basis: &mut ExactBasis,
    shifts: &[i64],
    most_bits: i64,
    is_done: impl Fn(&Scaled, i64) -> bool,
) -> bool {
    sort(cx, basis, &basis.to_scaled().exponents(shifts));
    let (n, dimension, lengths) = (basis.len(), shifts.len(), basis.to_scaled().exponents(shifts));
    let entry = |i: usize, j: usize| {
        basis.vectors[i].get(j).cloned().unwrap_or(Int::Small((j == dimension + i).into()))
    };
    let mut both = Scaled::from(Grid::from_fn(n, dimension + n, entry));
    let (mut fed, mut round, mut step_bits) = (0, FIRST_ROUND_BITS, FIRST_STEP_BITS);
    loop {
        fed += round;
        let excess = [vec![round; dimension], vec![0; n]].concat();
        let end =
            shifts.iter().map(|own| own - fed).chain(lengths.iter().map(|own| -own)).collect();
        let mut feeding = Feeding { step_bits, ..Feeding::new(excess, end) };
        both = feeding.transform(cx, &both).times(cx, both);
        let [vectors, u] =
            [0..dimension, dimension..dimension + n].map(|part| both.select_cols(part));
        let left = vectors.exponents(&feeding.end[..dimension]);
        let lead = left
            .iter()
            .zip(u.exponents(&feeding.end[dimension..]))
            .map(|(own, other)| own - other)
            .min();
        let is_done = is_done(&vectors, lead.unwrap_or(0));
        if is_done {
            basis.apply(cx, &u);
        }
        if is_done || fed > most_bits {
            return is_done;
        }
        (round, step_bits) = (round + round / 2, feeding.step_bits);
    }
}

/// Sorts the vectors by their `exponents`.
fn sort(cx: Context, basis: &mut ExactBasis, exponents: &[i64]) {
    if exponents
        .iter()
        .enumerate()
        .any(|(i, own)| exponents[..i].iter().any(|earlier| earlier - own > DISORDER_BITS))
    {
        cx.note(Stage::SortingByLength);
        let mut order = Vec::from_iter(0..basis.len());
        order.sort_by_key(|&i| exponents[i]);
        basis.select(&order);
    }
}

/// The bits by which each column is longer than the shortest.
fn excess(vectors: &Grid<Int>) -> Vec<i64> {
    let bits = column_bits(vectors);
    let shortest = bits.iter().copied().filter(|&bits| bits > 0).min().unwrap_or(0);
    bits.iter().map(|bits| bits.saturating_sub(shortest) as i64).collect()
}

/// Makes linearly independent vectors well conditioned and roughly reduced, without a proof. Returns
/// the care that the last pass took.
pub fn feed(cx: Context, basis: &mut ExactBasis) -> Care {
    let is_ill_conditioned = |basis: &ExactBasis| {
        RFactor::new(cx, &basis.to_scaled(), &excess(&basis.vectors)).is_ill_conditioned()
    };
    let mut shifts = excess(&basis.vectors);
    if is_ill_conditioned(basis) {
        let is_enough = reduce_by_pivots(cx, basis) && !is_ill_conditioned(basis);
        shifts = excess(&basis.vectors);
        if !is_enough {
            // By Hadamard's bound, no more bits than this can cancel.
            let guard = guard_bits(basis.len());
            let limit = basis.len() as i64 * (max_bits(basis.vectors.entries()) as i64 + guard);
            let is_done = |vectors: &Scaled, lead: i64| {
                lead > guard || !RFactor::new(cx, vectors, &shifts).is_ill_conditioned()
            };
            cx.stage(Stage::FeedingBesideIdentity, |cx| {
                beside_identity(cx, basis, &shifts, limit, is_done)
            });
        }
    }
    sort(cx, basis, &basis.to_scaled().exponents(&shifts));
    let mut feeding = Feeding::new(shifts.clone(), vec![0; shifts.len()]);
    cx.stage(Stage::Feeding { bits: feeding.bits as usize }, |cx| {
        basis.apply(cx, &feeding.transform(cx, &basis.to_scaled()));
    });
    feeding.care
}

/// Prepares independent vectors with this R factor for passes in doubles, and returns the care that
/// those should start with.
pub fn prepare(
    cx: Context,
    basis: &mut ExactBasis,
    condition_bits: i64,
    exponents: &[i64],
) -> Care {
    if condition_bits > cx.tuning.unfed_bits {
        return feed(cx, basis);
    }
    sort(cx, basis, exponents);
    Care::USUAL
}

/// Turns `count` of the vectors into zeros, if relations among them of about `most_bits` bits do
/// that. Returns their indices.
pub fn find_relations(
    cx: Context,
    basis: &mut ExactBasis,
    count: usize,
    most_bits: i64,
) -> Option<Vec<usize>> {
    let zeros =
        |a: &Grid<Int>| Vec::from_iter((0..a.rows()).filter(|&i| a[i].iter().all(Int::is_zero)));
    let shifts = excess(&basis.vectors);
    let is_done = |vectors: &Scaled, _| zeros(&vectors.entries).len() == count;
    let search = |cx: Context| beside_identity(cx, basis, &shifts, most_bits, is_done);
    cx.stage(Stage::FeedingDependentVectors, search).then(|| zeros(&basis.vectors))
}
