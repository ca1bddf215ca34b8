//! The order of the steps: feed, polish, prove, and if that fails reduce exactly.

use super::integral::Integral;
use crate::grid::Grid;
use crate::lll::basis::Basis;
use crate::lll::conditions::Fault;
use crate::lll::feeding::feed;
use crate::lll::frame::Frame;
use crate::lll::passes::{self, Goal};
use crate::lll::products::gram_matrix;
use crate::lll::sketch::Sketch;
use crate::matrix::Int;
use crate::memory::require_integers;
use crate::options::Quality;
use crate::runtime::Context;
use crate::tuning::{CHECK_GROWTH, DELTA_MARGINS, FIRST_CHECKED_VECTORS};

/// Nearer to 1, noise would swap two vectors of one length back and forth. The rest is left to integers.
const LARGEST_FLOAT_DELTA: f64 = 0.999_999;

/// With larger tilts a frame is too poor to take multipliers from.
const USABLE_TILT: f64 = 1.0 / 1024.0;

/// Refuses early what the proof would have no room for.
pub fn require_room(vectors: usize, dimension: usize) {
    require_integers(
        vectors.saturating_mul(vectors.saturating_add(dimension)).saturating_mul(4),
        64,
        "lattice reduction",
    );
}

/// Reduces independent vectors.
pub fn reduce(cx: Context, basis: &mut Basis, quality: Quality) {
    reduce_by(cx, basis, quality, |basis| gram_matrix(cx, &basis.vectors));
}

/// Reduces what `gram_of` gives the Gram matrix of. The vectors of `basis` need only be near to that.
pub fn reduce_by(
    cx: Context,
    basis: &mut Basis,
    quality: Quality,
    gram_of: impl Fn(&Basis) -> Grid<Int>,
) {
    require_room(basis.len(), basis.vectors.cols());
    let prove = |basis: &mut Basis| {
        cx.stage("proof of the reduction", |cx| is_proven(cx, gram_of(basis), basis, quality))
    };
    let shifts = vec![0; basis.vectors.cols()];
    let sketch = Sketch::new(cx, basis, &shifts);
    let needs_feeding = sketch.condition_bits() > cx.tuning.feeding_bits as i64;
    if sketch.seems_reduced(quality) && prove(basis) {
        return;
    }
    if needs_feeding {
        feed(cx, basis);
    }
    for margin in DELTA_MARGINS.into_iter().take(cx.tuning.float_reductions) {
        let delta = (quality.delta + (1.0 - quality.delta) * margin).min(LARGEST_FLOAT_DELTA);
        cx.stage("reduction in doubles", |cx| {
            passes::run(cx, basis, &shifts, delta, Goal::Polished)
        });
        if prove(basis) {
            return;
        }
    }
    cx.stage("reduction in integers", |cx| {
        let u = Integral::new(cx, &gram_of(basis), quality).reduce(cx);
        basis.apply(cx, &u);
    });
}

/// Finishes the size reduction, and tells whether the basis is then reduced.
fn is_proven(cx: Context, gram: Grid<Int>, basis: &mut Basis, quality: Quality) -> bool {
    let mut frame = Frame::new(gram);
    for round in 1..=cx.tuning.frame_rounds {
        cx.stage(format_args!("frame of precision {round}"), |cx| frame.refine(cx));
        if !frame.is_within(USABLE_TILT) {
            continue;
        }
        if let Some(u) = frame.size_reduce(cx, quality.eta) {
            cx.stage("size reduction of long vectors", |cx| basis.apply(cx, &u));
        }
        if let Ok(fault) = frame.first_fault(quality) {
            return fault.is_none();
        }
    }
    false
}

/// The first condition that any vectors fail. Ever more of them are looked at, since those that are far
/// from reduced are costly to look at, and fail early.
pub fn first_fault(cx: Context, vectors: &Grid<Int>, quality: Quality) -> Option<Fault> {
    let mut count = FIRST_CHECKED_VECTORS;
    loop {
        let leading = Vec::from_iter(0..count.min(vectors.rows()));
        require_room(leading.len(), vectors.cols());
        let gram = gram_matrix(cx, &vectors.select_rows(&leading));
        let mut frame = Frame::new(gram.clone());
        let decided = (1..=cx.tuning.frame_rounds).find_map(|round| {
            cx.stage(format_args!("frame of precision {round}"), |cx| frame.refine(cx));
            frame.first_fault(quality).ok()
        });
        let exactly =
            || cx.stage("check in integers", |cx| Integral::new(cx, &gram, quality).first_fault());
        match decided.unwrap_or_else(exactly) {
            None if count < vectors.rows() => count *= CHECK_GROWTH,
            fault => return fault,
        }
    }
}
