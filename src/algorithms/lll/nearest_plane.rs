//! Babai's nearest plane [Babai 1986]: in doubles where a [`Frame`] proves it, else in fixed point,
//! and in integers at a tie.
//!
//! Let y be the computed coordinates of a target t, and r = y − x·M what rounding leaves of them. The
//! inner products of t − x·B with the basis are r·D·Mᵀ up to 2^-P·(2 + Σ|y_j| + R·Σ|x_j|)·s_j. So r is
//! one more row of M in the sense of [`certificate`](super::certificate), with that factor for R and
//! at most n times the K. If r is further from 1/2 than the error, x is what exact arithmetic gives.

use super::certificate::{Certificate, Growth};
use super::frame::Frame;
use super::gram_schmidt::{Orthogonalised, gram_determinant, of_gram};
use super::products::gram_matrix;
use crate::algorithms::product::product;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, Stage, product_work, work};

/// A coordinate within 2^-`ACCURACY_BITS` of 1/2 counts as a tie.
const ACCURACY_BITS: usize = 40;
/// Doubles gain about 35 bits of the multipliers in a round. They take targets that are up to
/// `MOST_EXCESS_BITS` longer than the shortest vector, in at most `FLOAT_ROUNDS` rounds.
const MOST_EXCESS_BITS: usize = 300;
const FLOAT_ROUNDS: usize = 12;

/// For each target t, the integer coefficients x such that t - x·`vectors` has every |μ| ≤ 1/2.
/// Halves are rounded towards zero. The vectors must be independent.
pub fn coefficients(cx: Context, vectors: &Grid<Int>, targets: &Grid<Int>) -> Grid<Int> {
    let mut x = Grid::zeros(targets.rows(), vectors.rows());
    let unproven = cx.stage(Stage::ProofInDoubles, |cx| in_doubles(cx, vectors, targets, &mut x));
    if !unproven.is_empty() {
        cx.note(Stage::NearestPlaneInFixedPoint);
        let products = product(cx, &targets.select_rows(&unproven), &vectors.transposed());
        let mut found = of_products(cx, &gram_matrix(cx, vectors), products);
        for (t, row) in unproven.into_iter().zip(found.iter_mut()) {
            x[t].swap_with_slice(row);
        }
    }
    x
}

/// Adds the coefficients to `x`, and returns the targets for which they are not proven. Where the exact
/// difference has every |μ| below 1/2, no other coefficients would do.
fn in_doubles(
    cx: Context,
    vectors: &Grid<Int>,
    targets: &Grid<Int>,
    x: &mut Grid<Int>,
) -> Vec<usize> {
    let (n, mut unproven) = (vectors.rows(), Vec::from_iter(0..targets.rows()));
    let shortest = vectors.iter().map(max_bits).min().unwrap_or(0);
    let is_near = max_bits(targets.entries()) <= shortest + MOST_EXCESS_BITS;
    let Some(frame) = is_near.then(|| Frame::new(cx, vectors)).flatten() else { return unproven };
    let mut rest = targets.clone();
    for _ in 0..FLOAT_ROUNDS {
        let coordinates = frame.coordinates(cx, &rest);
        let open = Vec::from_iter(
            (0..rest.rows()).filter(|&k| !frame.proves_below(0.5, &coordinates, k, n)),
        );
        let step = cx.fill_rows(work([open.len(), n, n]), open.len(), n, |k, row| {
            frame.guess_multipliers(&coordinates, open[k], row);
        });
        unproven = open.iter().map(|&k| unproven[k]).collect();
        if step.entries().iter().all(Int::is_zero) {
            break;
        }
        for (&t, row) in unproven.iter().zip(step.iter()) {
            add(&mut x[t], 1, row);
        }
        rest = rest.select_rows(&open);
        subtract_combinations(cx, &mut rest, &step, vectors);
    }
    unproven
}

/// `sums` += sign·`terms`.
fn add(sums: &mut [Int], sign: i32, terms: &[Int]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        sum.add_multiple(sign, term);
    }
}

/// As [`coefficients`], from the Gram matrix and the inner `products` of the targets with the vectors.
pub fn of_products(cx: Context, gram: &Grid<Int>, products: Grid<Int>) -> Grid<Int> {
    let (n, count) = (gram.rows(), products.rows());
    let mut x = Grid::<Int>::zeros(count, n);
    if n == 0 || count == 0 {
        return x;
    }
    // Each round gains as many bits of x as the accuracy has to spare. A higher accuracy makes the
    // factorisation dearer, at n³, but saves rounds, at n² for each target.
    let gain = apparent_bits(gram, &products).max().unwrap_or(0) * count.min(n).isqrt() / n.isqrt();
    let mut accuracy = ACCURACY_BITS + gain + n / 4 + 5 * n.ilog2() as usize + 16;
    let certify = |accuracy| {
        Certificate::with_accuracy(cx, gram, accuracy, usize::MAX).expect("there is no limit")
    };
    let (mut certificate, mut left, mut last_bits) =
        (certify(accuracy), products.clone(), usize::MAX);
    loop {
        let (step, ties) = round(cx, &certificate, &left);
        add(x.entries_mut(), 1, step.entries());
        if let Some(ties) = ties {
            break_ties(cx, gram, &products, &ties, &mut x);
            return x;
        }
        cx.note(Stage::FarTargets);
        subtract_combinations(cx, &mut left, &step, gram);
        // A tie can flip back and forth, with long multipliers each time. So that the loop ends, a
        // round that gains nothing doubles the accuracy.
        let bits = max_bits(step.entries());
        if std::mem::replace(&mut last_bits, bits) <= bits {
            accuracy *= 2;
            certificate = certify(accuracy);
        }
    }
}

/// For each row of inner `products`, about the bits of its longest multiplier in a reduced basis.
pub fn apparent_bits<'a>(
    gram: &'a Grid<Int>,
    products: &'a Grid<Int>,
) -> impl Iterator<Item = usize> + 'a {
    products.iter().map(|row| {
        let excess = |(j, x): (usize, &Int)| x.bits().saturating_sub(gram[j][j].bits());
        row.iter().enumerate().map(excess).max().unwrap_or(0)
    })
}

/// The multipliers in fixed point. If their error is below 2^-`ACCURACY_BITS`, also the index of each
/// target's last tie.
fn round(
    cx: Context,
    certificate: &Certificate,
    products: &Grid<Int>,
) -> (Grid<Int>, Option<Vec<Option<usize>>>) {
    let (factor, growth, n) = (&certificate.factor, certificate.growth(), products.cols());
    let (precision, order_bits) = (factor.precision, i64::from(n.ilog2() + 1));
    let mut rest = factor.coordinates(cx, products);
    let coordinate_bits = max_bits(rest.entries()).saturating_sub(precision) as i64;
    let x = factor.round(cx, &mut rest);
    let factor_bits =
        coordinate_bits.max(growth.row_sum + max_bits(x.entries()) as i64) + order_bits + 2;
    let row_sum = growth.row_sum.max(order_bits + 1);
    let with_targets = Growth { row_sum, inverse: growth.inverse + order_bits, ..growth };
    let error_bits = with_targets.error_bits(n + 1, precision) + factor_bits - row_sum;
    let half = Int::ONE.shifted(precision as i64 - 1);
    let limit = &half - &Int::ONE.shifted((precision - ACCURACY_BITS) as i64);
    let last_tie =
        |row: &[Int]| row.iter().rposition(|r| r.bits() + 1 >= precision && r.abs() >= limit);
    (x, (error_bits + ACCURACY_BITS as i64 <= 0).then(|| rest.iter().map(last_tie).collect()))
}

/// `sums` −= x·A.
fn subtract_combinations(cx: Context, sums: &mut Grid<Int>, x: &Grid<Int>, a: &Grid<Int>) {
    add(sums.entries_mut(), -1, product(cx.untraced(), x, a).entries());
}

/// Finds the coefficients up to the last tie again, in integers. The later ones are proven. Ties are
/// mostly among the first vectors, whose Gram determinants are small.
fn break_ties(
    cx: Context,
    gram: &Grid<Int>,
    products: &Grid<Int>,
    ties: &[Option<usize>],
    x: &mut Grid<Int>,
) {
    let Some(count) = ties.iter().flatten().max().map(|last| last + 1) else { return };
    cx.note(Stage::TiesInIntegers);
    let tied = Vec::from_iter((0..ties.len()).filter(|&t| ties[t].is_some()));
    let [leading, later] = [0..count, count..gram.rows()].map(Vec::from_iter);
    let mut left = products.select(&tied, &leading);
    subtract_combinations(cx, &mut left, &x.select(&tied, &later), &gram.select(&later, &leading));
    let lambda = of_gram(cx, &gram.select(&leading, &leading)).expect("it is definite");
    let bits = gram_determinant(&lambda, count).bits();
    let basis = Orthogonalised { vectors: Vec::new(), lambda };
    let own = x.iter_mut().zip(ties).filter(|(_, tie)| tie.is_some()).zip(left.iter());
    cx.map(
        work([tied.len(), count, count, product_work(bits, bits)]),
        own,
        |((x, _), products)| {
            // The last entry stands for the target's own length, which plays no part.
            let mut row = basis.next_row(cx, products.iter().cloned().chain([Int::ZERO]).collect());
            x[..count].fill(Int::ZERO);
            basis.reduce_row(count, &mut row, |j, factor| x[j] = factor);
        },
    );
}
