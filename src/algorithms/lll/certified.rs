//! LLL reduction with a proof. Floating point does the work, and exact arithmetic the checking:
//!
//! 1. [`feeding`] makes an ill-conditioned basis well conditioned.
//! 2. [`passes::run`] reduces it in doubles, for a δ slightly above the one asked for.
//! 3. [`is_proven`] finishes the size reduction, and verifies every condition: by a [`Frame`] if the
//!    basis is well conditioned, and else by a [`Certificate`].
//! 4. If that fails, steps 2 and 3 are repeated in higher precision. What then remains is a tie,
//!    which [`IntegralLll`] decides.

use super::basis::ExactBasis;
use super::certificate::Certificate;
use super::conditions::Violation;
use super::feeding;
use super::frame::Frame;
use super::integral::IntegralLll;
use super::passes::{self, Care, Task, guard_bits};
use super::products::gram_matrix;
use super::r_factor::RFactor;
use super::scaled::Scaled;
use super::size_reduction::{self, multiplier_bits};
use super::working_copy::WorkingCopy;
use crate::base::grid::Grid;
use crate::base::memory::require_integers;
use crate::matrix::Int;
use crate::runtime::options::Quality;
use crate::runtime::{Context, Stage};

/// The number of leading vectors that [`first_fault`] checks first. Eight cost microseconds, even
/// in integers. `lll` of `dense 200 8` takes about the same time with 2 to 32.
const FIRST_CHECKED_VECTORS: usize = 8;
/// The factor by which that number then grows. The same input takes about the same time with 2 to
/// 16.
const CHECK_GROWTH: usize = 4;
/// Doubles reduce for δ + margin·(1 - δ), which leaves the proof room for rounding errors. The second
/// attempt has a wider margin, and starts with more care.
const MARGINS: [f64; 2] = [1.0 / 16.0, 1.0 / 2.0];

/// The largest δ used in doubles. Nearer to 1, rounding errors would swap two vectors of equal
/// length back and forth. A larger δ is left to LLL in integers.
const LARGEST_FLOAT_DELTA: f64 = 0.999_999;

/// The bits of each μ_ij that a certificate aims for at first. The margins of δ and η take about 12.
const ACCURACY_BITS: usize = 24;
/// With a multiplier of more than `SHORT_MULTIPLIER_BITS` bits in view, size reduction comes before the
/// first certificate. In a reduced basis, inner products exceed a squared length by a few bits at most.
const SHORT_MULTIPLIER_BITS: usize = 16;
/// The checks, each after a size reduction, after which a μ_ij above η must be a tie with η = 1/2.
const MOST_CHECKS: usize = 4;

/// Fails early if the matrices of the proof would not fit in memory.
pub fn require_room(vectors: usize, dimension: usize) {
    require_integers(
        vectors.saturating_mul(vectors.saturating_add(dimension)).saturating_mul(4),
        64,
        "lattice reduction",
    );
}

/// What the lengths of vectors are measured by.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    Euclidean,
    /// A function that gives the exact Gram matrix of a basis. The vectors guide the floating-point
    /// steps, so their own Gram matrix need only approximate it.
    Gram(&'a dyn Fn(&ExactBasis) -> Grid<Int>),
}

impl Form<'_> {
    fn gram(self, cx: Context, basis: &ExactBasis) -> Grid<Int> {
        match self {
            Self::Euclidean => gram_matrix(cx, &basis.vectors),
            Self::Gram(gram_of) => gram_of(basis),
        }
    }
}

/// LLL-reduces linearly independent vectors.
pub fn reduce(cx: Context, basis: &mut ExactBasis, quality: Quality, form: Form) {
    require_room(basis.len(), basis.vectors.cols());
    let prove = |basis: &mut ExactBasis| {
        cx.stage(Stage::ReductionProof, |cx| is_proven(cx, basis, quality, form))
    };
    let r_factor = RFactor::new(cx, &basis.to_scaled(), &vec![0; basis.vectors.cols()]);
    let (condition_bits, exponents) = (r_factor.condition_bits(), r_factor.exponents.clone());
    if r_factor.seems_reduced(quality) {
        let mut own = basis.clone();
        if prove(&mut own) {
            *basis = own;
            return;
        }
    }
    let cares = [feeding::prepare(cx, basis, condition_bits, &exponents), Care::PRECISE];
    let mut candidate = basis.clone();
    for (margin, care) in MARGINS.into_iter().zip(cares).take(cx.tuning.float_reductions) {
        let delta = (quality.delta + (1.0 - quality.delta) * margin).min(LARGEST_FLOAT_DELTA);
        let [reducing, size_reducing] = cx
            .stage(Stage::ReductionInDoubles, |cx| in_doubles(cx, &basis.to_scaled(), delta, care));
        // Size reduction makes a basis ill-conditioned in high dimension, so a retry starts before it.
        basis.apply(cx, &reducing);
        candidate = basis.clone();
        candidate.apply(cx, &size_reducing);
        if prove(&mut candidate) {
            *basis = candidate;
            return;
        }
    }
    *basis = candidate;
    cx.stage(Stage::ReductionInIntegers, |cx| {
        let u = IntegralLll::new(cx, &form.gram(cx, basis), quality).reduce(cx);
        basis.apply(cx, &u.into());
    });
}

/// A transform that seems to give Lovász's condition for `delta`, and one that then size-reduces.
fn in_doubles(cx: Context, basis: &Scaled, delta: f64, care: Care) -> [Scaled; 2] {
    let (n, shifts) = (basis.len(), &vec![0; basis.columns.len()]);
    let mut copy = WorkingCopy::new(cx, &basis.truncated([shifts, shifts], guard_bits(n)));
    let last = passes::run(cx, &mut copy, Task { shifts, delta }, care);
    let size_reducing = last.and_then(|triangle| triangle.size_reduction(cx));
    [copy.transform(), size_reducing.unwrap_or_else(|| Scaled::identity(n))]
}

/// Finishes the size reduction, and returns whether the basis is then proven to be reduced.
fn is_proven(cx: Context, basis: &mut ExactBasis, quality: Quality, form: Form) -> bool {
    for _ in 0..MOST_CHECKS {
        if matches!(form, Form::Euclidean) && is_proven_in_doubles(cx, &basis.vectors, quality) {
            return true;
        }
        let gram = form.gram(cx, basis);
        let bits = multiplier_bits(&gram);
        let short = bits.iter().take_while(|&&bits| bits <= SHORT_MULTIPLIER_BITS).count();
        if short == bits.len() {
            let fault = decided(cx, &gram, quality);
            if !matches!(fault, Some(Some(Violation::Size { .. }))) {
                return fault == Some(None);
            }
        }
        cx.stage(Stage::SizeReductionOfLongVectors, |cx| {
            let longest = bits.iter().copied().max().unwrap_or(0);
            basis.apply(cx, &size_reduction::transform(cx, &gram, short, longest).into());
        });
    }
    false
}

fn is_proven_in_doubles(cx: Context, vectors: &Grid<Int>, quality: Quality) -> bool {
    cx.stage(Stage::ProofInDoubles, |cx| {
        Frame::new(cx, vectors).is_some_and(|frame| frame.proves_reduced(quality))
    })
}

/// The first fault by certificates of rising precision, or `None` if those do not decide.
fn decided(cx: Context, gram: &Grid<Int>, quality: Quality) -> Option<Option<Violation>> {
    let mut precision = Certificate::usual_precision(gram.rows(), ACCURACY_BITS);
    for _ in 0..cx.tuning.certificates {
        let certificate =
            cx.stage(Stage::Certificate { precision }, |cx| Certificate::new(cx, gram, precision));
        if let Ok(fault) = certificate.first_fault(quality) {
            return Some(fault);
        }
        // Comparisons in doubles cannot use more than twice the first accuracy.
        if certificate.factor.is_complete()
            && certificate.error_bits() + 2 * ACCURACY_BITS as i64 <= 0
        {
            break;
        }
        precision = certificate.next_precision(cx, 2 * ACCURACY_BITS);
    }
    None
}

/// The first LLL condition that `vectors` violate, if any. They may be dependent. Ever longer
/// prefixes are checked, since a basis that is far from reduced is costly to check whole, and fails
/// early.
pub fn first_fault(cx: Context, vectors: &Grid<Int>, quality: Quality) -> Option<Violation> {
    let mut count = FIRST_CHECKED_VECTORS;
    loop {
        let leading = vectors.select_rows(&Vec::from_iter(0..count.min(vectors.rows())));
        match first_fault_at_once(cx, &leading, quality) {
            None if count < vectors.rows() => count *= CHECK_GROWTH,
            fault => return fault,
        }
    }
}

fn first_fault_at_once(cx: Context, vectors: &Grid<Int>, quality: Quality) -> Option<Violation> {
    require_room(vectors.rows(), vectors.cols());
    if is_proven_in_doubles(cx, vectors, quality) {
        return None;
    }
    let gram = gram_matrix(cx, vectors);
    let exactly = |cx: Context| IntegralLll::new(cx, &gram, quality).first_fault();
    decided(cx, &gram, quality).unwrap_or_else(|| cx.stage(Stage::CheckInIntegers, exactly))
}
