//! Floating-point LLL on a working copy, in passes whose precision rises with need.
//!
//! A *pass* computes the [`RFactor`] of the copy, reduces that while recording the unimodular
//! transform U, and multiplies the copy by U. It is *sound* unless U magnifies the rounding errors to
//! the size of a Gram-Schmidt vector, and only then is it applied. So the basis never gets worse.
//! After a pass that is not sound, the next takes more [`Care`]:
//!
//! - It takes a single turn of [`segments`](super::segments), and then of ever shorter segments. Their
//!   U is shorter, and each turn starts from a fresh R factor.
//! - If short segments are not enough, the R factor is computed in fixed point, at whatever precision
//!   it needs.

use super::r_factor::RFactor;
use super::segments::{self, drop_and_potential, satisfies_lovasz, take_turn};
use super::triangle::{OutOfPrecision, Triangle};
use super::working_copy::WorkingCopy;
use crate::runtime::tuning::SEGMENT_TURNS;
use crate::runtime::{Context, Stage};

/// A pass reduces for δ + `PASS_HYSTERESIS`·(1 - δ), so that rounding errors in the next R factor
/// do not undo its work. `lll` of `lwe 256 128` takes about the same time with 1/128 to 1/8.
const PASS_HYSTERESIS: f64 = 1.0 / 32.0;

/// Passes aim to leave `SPARE_BITS` of the allowed growth of errors, which varies from one to the next.
const SPARE_BITS: i64 = 6;

/// The leading bits of each of n vectors that determine a reduction: those of a double with some to
/// spare, and n/4 for the drop of the Gram-Schmidt profile of a reduced basis.
pub fn guard_bits(n: usize) -> i64 {
    80 + n as i64 / 4
}

/// A basis whose column j is divided by 2^`shifts[j]`, to be reduced for `delta`.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub shifts: &'a [i64],
    pub delta: f64,
}

/// How much a pass takes on.
#[derive(Clone, Copy)]
pub struct Care {
    /// For h > 0, a pass is one turn on 2^h segments.
    pub halvings: u32,
    /// Whether its R factor is computed in fixed point.
    pub is_precise: bool,
    /// The passes so far, by which the segments alternate.
    turn: usize,
}

/// Why a pass is not sound.
#[derive(Clone, Copy, PartialEq)]
pub enum Unsound {
    /// Doubles do not resolve some Gram-Schmidt vector.
    RFactor,
    /// The transform is too long.
    Transform,
}

impl Care {
    pub const USUAL: Self = Self { halvings: 0, is_precise: false, turn: 0 };
    pub const PRECISE: Self = Self { halvings: 1, is_precise: true, turn: 0 };

    /// The care after a pass on n vectors that was not sound, or `None` if there is no more.
    pub fn raised(self, cx: Context, n: usize, cause: Unsound) -> Option<Self> {
        cx.note(Stage::MoreCare);
        let is_short = self.halvings > 0 && n >> self.halvings <= cx.tuning.segment_rows;
        if !self.is_precise && (cause == Unsound::RFactor || is_short) {
            return Some(Self { halvings: self.halvings.max(1), is_precise: true, ..self });
        }
        let may_halve =
            cause == Unsound::Transform && (self.halvings == 0 || n >> self.halvings > 2);
        may_halve.then_some(Self { halvings: self.halvings + 1, ..self })
    }

    /// The care after a sound pass: less of it, if the pass shows that this would have been enough.
    fn after(self, cx: Context, growth: Growth) -> Self {
        let limit = cx.tuning.error_growth_bits - SPARE_BITS;
        let mut next = Self { turn: self.turn + 1, ..self };
        if self.is_precise && growth.overall <= limit {
            next.is_precise = false;
        } else if self.halvings > u32::from(self.is_precise)
            && growth.of(self) + growth.in_segments <= limit
        {
            // Segments of twice the length magnify errors by up to twice as many bits.
            next.halvings -= 1;
        }
        next
    }
}

/// The bits by which a pass has magnified errors.
#[derive(Clone, Copy)]
struct Growth {
    /// Errors relative to the vectors, which an R factor in doubles has.
    overall: i64,
    /// Errors relative to the projections of the vectors in their segments.
    in_segments: i64,
}

impl Growth {
    fn of(self, care: Care) -> i64 {
        if care.is_precise { self.in_segments } else { self.overall }
    }
}

/// A sound pass that has been applied.
pub struct Pass {
    /// The reduced R factor.
    pub triangle: Triangle,
    /// Whether Lovász's condition held at the start, so that there was nothing to swap.
    pub needed_no_swap: bool,
    /// The bits by which errors could have been magnified further, and still leave `SPARE_BITS`.
    pub spare_bits: i64,
}

/// Makes one pass, and adapts the `care` to it. Unless the pass is sound, nothing changes.
pub fn make(
    cx: Context,
    copy: &mut WorkingCopy,
    task: Task,
    care: &mut Care,
) -> Result<Pass, Unsound> {
    let (n, Task { shifts, delta }) = (copy.len(), task);
    let r_factor = if care.is_precise {
        let precise =
            |cx: Context| RFactor::precise(cx.untraced(), &copy.vectors(), shifts, guard_bits(n));
        cx.stage(Stage::PreciseRFactor, precise)
    } else {
        Some(RFactor::of_copy(cx, copy, shifts)).filter(|own| own.is_accurate)
    };
    let mut triangle = r_factor.ok_or(Unsound::RFactor)?.into_triangle();
    let (needed_no_swap, lengths) = (satisfies_lovasz(&triangle, 0..n, delta), triangle.lengths());
    let stricter = delta + (1.0 - delta) * PASS_HYSTERESIS;
    let in_segments = match care.halvings {
        _ if needed_no_swap => triangle.seysen_reduce(cx, 0).map(|()| 0),
        0 => segments::reduce_with_progress(cx, &mut triangle, stricter).map(|()| 0),
        halvings => {
            let stage = Stage::Turn { drop: drop_and_potential(&triangle.profile()).0 };
            cx.stage(stage, |cx| take_turn(cx, &mut triangle, stricter, 1 << halvings, care.turn))
        }
    };
    let in_segments = in_segments.map_err(|OutOfPrecision| Unsound::Transform)?;
    let growth = Growth { overall: triangle.error_growth_bits(&lengths), in_segments };
    let spare_bits = cx.tuning.error_growth_bits - growth.of(*care);
    if spare_bits < 0 {
        return Err(Unsound::Transform);
    }
    // No swap has crossed a change of scale, so U is block triangular, and the scales never decrease.
    // With them undone it is therefore integral, and has the same determinant.
    if triangle.scales().first() != triangle.scales().last() {
        cx.note(Stage::ProfileGap);
    }
    copy.rescale(cx, triangle.scales());
    copy.apply(cx, triangle.transform());
    *care = care.after(cx, growth);
    Ok(Pass { triangle, needed_no_swap, spare_bits: spare_bits - SPARE_BITS })
}

/// Makes passes until a fresh R factor satisfies Lovász's condition, and returns that. `None` if no
/// care is enough.
pub fn run(cx: Context, copy: &mut WorkingCopy, task: Task, mut care: Care) -> Option<Triangle> {
    let mut passes = 0;
    while !has_stalled(passes, care) {
        passes += 1;
        match make(cx, copy, task, &mut care) {
            Ok(pass) if pass.needed_no_swap => return Some(pass.triangle),
            Ok(_) => {}
            Err(cause) => care = care.raised(cx, copy.len(), cause)?,
        }
    }
    None
}

/// Whether rounding errors must be preventing convergence after so many passes. The turns needed grow
/// with the square of the number of segments.
pub fn has_stalled(passes: usize, care: Care) -> bool {
    passes > SEGMENT_TURNS << (2 * care.halvings)
}
