//! The number-theoretic transform modulo a prime below 2^23, of [`BATCH`] polynomials side by side.
//!
//! A block of 2h coefficients stands for a polynomial modulo X^2h − r². A layer of butterflies
//! splits it into those modulo X^h − r and X^h + r. Block k of any layer has r = `roots[k]`, where
//! `roots[0]` = 1, `roots[2k]`² = `roots[k]` and `roots[2k + 1]`² = −`roots[k]`.

use super::{FloatModulus, Simd};
use std::sync::atomic::{Ordering::SeqCst, compiler_fence};

/// The polynomials, or the integers, that are worked on together. Their residues in single
/// precision fill a cache line.
pub const BATCH: usize = 16;

/// One coefficient of each polynomial.
pub type Line<T> = [T; BATCH];

/// A block of at most `CACHED_LINES` lines fits a first-level cache of 32 kB, and is transformed
/// layer by layer. A longer one is split first.
const CACHED_LINES: usize = 128;

/// What a transform multiplies by: the roots of unity, or for the inverse their reciprocals.
#[derive(Clone, Copy)]
pub struct Roots<'a> {
    pub modulus: FloatModulus,
    pub roots: &'a [f64],
}

impl Simd {
    /// Replaces the reduced coefficients of `block`, whose number is a power of 2, by their values.
    ///
    /// Those are not reduced. Each layer adds a residue to them, so after 500 layers their products
    /// with a root would still be exact.
    pub fn transform(self, lines: &mut [Line<f64>], roots: Roots, block: usize) {
        let len = lines.len();
        let last = if len > CACHED_LINES { 1 } else { len.ilog2() };
        self.run(
            #[inline(always)]
            |arithmetic| {
                for layer in 0..last {
                    butterflies(lines, layer, &roots.roots[block << layer..], |x, y, root| {
                        let product = roots.modulus.residue(arithmetic, y * root);
                        (x + product, x - product)
                    });
                }
            },
        );
        if len > CACHED_LINES {
            for (k, half) in lines.chunks_exact_mut(len / 2).enumerate() {
                self.transform(half, roots, 2 * block + k);
            }
        }
    }

    /// Undoes [`Simd::transform`], up to the factor `lines.len()`. Values and coefficients are
    /// reduced.
    pub fn inverse_transform(self, lines: &mut [Line<f64>], reciprocals: Roots, block: usize) {
        let (len, Roots { modulus, roots }) = (lines.len(), reciprocals);
        if len > CACHED_LINES {
            for (k, half) in lines.chunks_exact_mut(len / 2).enumerate() {
                self.inverse_transform(half, reciprocals, 2 * block + k);
            }
        }
        let last = if len > CACHED_LINES { 1 } else { len.ilog2() };
        self.run(
            #[inline(always)]
            |arithmetic| {
                for layer in (0..last).rev() {
                    butterflies(lines, layer, &roots[block << layer..], |x, y, root| {
                        let difference = modulus.residue(arithmetic, (x - y) * root);
                        (modulus.residue(arithmetic, x + y), difference)
                    });
                }
            },
        );
    }
}

/// Applies `butterfly` to the two halves of each of 2^`layer` blocks.
#[inline(always)]
fn butterflies(
    lines: &mut [Line<f64>],
    layer: u32,
    roots: &[f64],
    butterfly: impl Fn(f64, f64, f64) -> (f64, f64),
) {
    let half = lines.len() >> (layer + 1);
    let mut rest = lines;
    for &root in &roots[..1 << layer] {
        let (low, high);
        (low, rest) = rest.split_at_mut(half);
        (high, rest) = rest.split_at_mut(half);
        for (low, high) in low.iter_mut().zip(high) {
            // The copies tell the compiler that the two lines do not overlap.
            let (mut x, mut y) = (*low, *high);
            for lane in 0..BATCH {
                (x[lane], y[lane]) = butterfly(x[lane], y[lane], root);
            }
            (*low, *high) = (x, y);
            // Vectorising across lines would take a shuffle for each entry.
            compiler_fence(SeqCst);
        }
    }
}
