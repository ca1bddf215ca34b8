//! Recursive segment LLL on a triangular basis in doubles, after Koy and Schnorr, and Ducas, Pulles
//! and Stevens [DPS 2025].
//!
//! A swap costs time proportional to the dimension. So a large basis is reduced by *segments*:
//! blocks of consecutive vectors, projected orthogonally to the earlier ones. Each *turn*
//! ([`take_turn`]) recursively reduces either the middle half or the first and second halves. Turns
//! alternate until Lovász's condition holds throughout. Small segments get the classical algorithm,
//! [`by_swaps`].

use super::triangle::{OutOfPrecision, Step, Triangle};
use crate::runtime::tuning::{LAZY_MU, SEGMENT_TURNS};
use crate::runtime::{Context, Stage, work};
use std::ops::Range;

/// A segment is reduced for δ + `SEGMENT_HYSTERESIS`·(1 - δ), so that rounding errors in the
/// enclosing basis do not undo its work. `lll` of `lwe 256 128` takes about the same time with
/// 1/256 to 1/16.
const SEGMENT_HYSTERESIS: f64 = 1.0 / 64.0;
/// The limit on the swaps in one small segment, about a second's worth. It ends the loop whatever
/// the rounding errors.
const MOST_SWAPS: usize = 1 << 23;

/// The bits by which the profile of a reduced basis falls from one vector to the next.
const REDUCED_SLOPE: f64 = 0.06;

/// Swaps until Lovász's condition holds everywhere but across changes of scale. The result is
/// reduced in Seysen's sense, and not size-reduced.
fn reduce(cx: Context, triangle: &mut Triangle, delta: f64) -> Step {
    by_turns(cx, triangle, delta, |triangle, turn| take_turn(cx, triangle, delta, 2, turn))
}

/// The same, with a stage for each turn that shows how far the profile has flattened.
pub fn reduce_with_progress(cx: Context, triangle: &mut Triangle, delta: f64) -> Step {
    let mut first = None;
    by_turns(cx, triangle, delta, |triangle, turn| {
        let (drop, potential) = drop_and_potential(&triangle.profile());
        let start = *first.get_or_insert(potential);
        cx.stage(Stage::Turn { drop }, |cx| {
            cx.progress(start.saturating_sub(potential), start);
            take_turn(cx, triangle, delta, 2, turn)
        })
    })
}

fn by_turns(
    cx: Context,
    triangle: &mut Triangle,
    delta: f64,
    mut take_turn: impl FnMut(&mut Triangle, usize) -> Result<i64, OutOfPrecision>,
) -> Step {
    let n = triangle.len();
    if n <= cx.tuning.segment_rows {
        cx.tuning.simd.run(
            #[inline(always)]
            |_| by_swaps(triangle, delta),
        )?;
        // Without this, the enclosing basis would take a far longer transform and then undo it, and
        // keep the rounding errors of both.
        return triangle.seysen_reduce(cx, 0);
    }
    for turn in 0..SEGMENT_TURNS {
        if satisfies_lovasz(triangle, 0..n, delta) {
            return Ok(());
        }
        take_turn(triangle, turn)?;
    }
    Err(OutOfPrecision)
}

/// The most bits by which a profile falls, and about the potential that swaps will still remove.
///
/// The final profile is forecast by pooling adjacent vectors wherever it falls faster than a reduced
/// one. Each swap lowers the potential, the sum of the logarithms of the leading volumes.
pub fn drop_and_potential(profile: &[f64]) -> (usize, usize) {
    let (mut highest, mut drop) = (f64::MIN, 0.0f64);
    let (mut pools, mut moment) = (Vec::<(f64, f64)>::new(), 0.0);
    for (i, &bits) in profile.iter().enumerate() {
        highest = highest.max(bits);
        drop = drop.max(highest - bits);
        let (mut sum, mut count) = (bits - profile[0] + REDUCED_SLOPE * i as f64, 1.0);
        while let Some((own, size)) = pools.pop_if(|(own, size)| *own * count > sum * *size) {
            moment += (own * count - sum * size) / 2.0;
            (sum, count) = (sum + own, count + size);
        }
        pools.push((sum, count));
    }
    (drop.round() as usize, moment as usize)
}

/// Cuts the basis into `parts` segments in an odd turn, and into those between their middles in an
/// even one. Reduces them, and returns the most bits by which one has magnified its own errors.
pub fn take_turn(
    cx: Context,
    triangle: &mut Triangle,
    delta: f64,
    parts: usize,
    turn: usize,
) -> Result<i64, OutOfPrecision> {
    let n = triangle.len();
    let unreduced_in = |turn: usize| {
        let end = |k: usize| (k * n + parts) / (2 * parts);
        let segments = (1 - turn % 2..2 * parts - 1).step_by(2).map(|k| end(k)..end(k + 2));
        Vec::from_iter(segments.filter(|rows| !satisfies_lovasz(triangle, rows.clone(), delta)))
    };
    let unreduced = Some(unreduced_in(turn))
        .filter(|own| !own.is_empty())
        .unwrap_or_else(|| unreduced_in(turn + 1));
    let reduced = cx.map(work([n, n, n]), unreduced, |rows| {
        let mut segment = triangle.segment(rows.clone());
        let lengths = segment.lengths();
        reduce(cx, &mut segment, delta + (1.0 - delta) * SEGMENT_HYSTERESIS)?;
        Ok((rows.start, segment.error_growth_bits(&lengths), segment))
    });
    let (mut first, mut growth_bits) = (n, 0);
    for outcome in reduced {
        let (start, bits, segment) = outcome?;
        triangle.apply_segment(cx, start, &segment)?;
        (first, growth_bits) = (first.min(start), growth_bits.max(bits));
    }
    triangle.seysen_reduce(cx, first)?;
    Ok(growth_bits)
}

/// Whether Lovász's condition holds for all neighbours among `rows`, except across changes of
/// scale.
pub fn satisfies_lovasz(triangle: &Triangle, rows: Range<usize>, delta: f64) -> bool {
    !rows.skip(1).any(|k| triangle.should_swap(k, delta))
}

/// The classical LLL loop, with lazy size reduction.
#[inline(always)]
fn by_swaps(triangle: &mut Triangle, delta: f64) -> Step {
    let (mut k, mut swaps) = (1, 0);
    while k < triangle.len() && swaps < MOST_SWAPS {
        triangle.size_reduce_row(k, k - 1..k)?;
        if triangle.exceeds(k, LAZY_MU) {
            triangle.size_reduce_row(k, 0..k - 1)?;
        }
        if triangle.should_swap(k, delta) {
            triangle.swap(k);
            (k, swaps) = ((k - 1).max(1), swaps + 1);
        } else {
            k += 1;
        }
    }
    if swaps < MOST_SWAPS { Ok(()) } else { Err(OutOfPrecision) }
}
