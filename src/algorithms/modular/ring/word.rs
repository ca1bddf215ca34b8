//! Z/q as residues in `[0, q)` in machine words. Sums of products are kept in 192 bits and reduced
//! once.

use super::Ring;
use crate::base::grid::View;
use crate::matrix::Int;
use crate::runtime::{Context, work};
use std::iter::Zip;
use std::slice::{ChunksExact, Iter};

/// The columns whose sums stay in registers together.
const STRIP: usize = 3;

/// Remainders modulo a word by two products, after Möller and Granlund [MG 2011].
#[derive(Clone, Copy)]
struct Divisor {
    /// d = q·2^`shift`, whose top bit is set.
    normalised: u64,
    shift: u32,
    /// ⌊(2^128 − 1)/d⌋ − 2^64.
    reciprocal: u64,
}

impl Divisor {
    fn new(q: u64) -> Self {
        let (shift, normalised) = (q.leading_zeros(), q << q.leading_zeros());
        Self { normalised, shift, reciprocal: (u128::MAX / u128::from(normalised)) as u64 }
    }

    /// high·2^64 + low modulo q, for high < q.
    #[inline]
    fn remainder(self, high: u64, low: u64) -> u64 {
        let (x, d) = ((u128::from(high) << 64 | u128::from(low)) << self.shift, self.normalised);
        let estimate = ((x >> 64) * u128::from(self.reciprocal)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(d));
        let rest = if rest > estimate as u64 { rest.wrapping_add(d) } else { rest };
        rest.min(rest.wrapping_sub(d)) >> self.shift
    }
}

pub struct WordRing<'a> {
    cx: Context<'a>,
    /// q modulo 2^64.
    q: u64,
    /// `None` for q = 2^64.
    divisor: Option<Divisor>,
    modulus: Int,
}

impl<'a> WordRing<'a> {
    pub fn holds(modulus: &Int) -> bool {
        modulus.with_gmp(|q| *q <= 1u128 << 64)
    }

    pub fn holding(cx: Context<'a>, modulus: &Int) -> Option<Self> {
        let q = modulus.to_i128().filter(|_| Self::holds(modulus))? as u64;
        Some(Self { cx, q, divisor: (q > 0).then(|| Divisor::new(q)), modulus: modulus.clone() })
    }

    /// The residue of the number with the limb `top` < q above the limbs `lower`.
    #[inline]
    fn reduced(&self, top: u64, lower: &[u64]) -> u64 {
        match self.divisor {
            Some(divisor) => lower.iter().rfold(top, |rest, &limb| divisor.remainder(rest, limb)),
            None => lower.first().copied().unwrap_or(top),
        }
    }

    #[inline]
    fn difference(&self, x: u64, y: u64) -> u64 {
        x.wrapping_sub(y).wrapping_add(if x < y { self.q } else { 0 })
    }

    /// `target -= Σ weights[t] · rows[t]` in the `WIDTH` columns from `at` on. The `last` term comes
    /// apart, since its row may be short of a whole stride.
    #[inline(always)]
    fn subtract_strip<const WIDTH: usize>(
        &self,
        target: &mut [u64],
        at: usize,
        terms: Zip<Iter<u64>, ChunksExact<u64>>,
        last: (&u64, &[u64]),
    ) {
        let mut sums = [(0u128, 0u64); WIDTH];
        let mut add = |(&weight, row): (&u64, &[u64])| {
            for ((sum, carries), &x) in sums.iter_mut().zip(&row[at..at + WIDTH]) {
                let (next, carry) = sum.overflowing_add(u128::from(weight) * u128::from(x));
                (*sum, *carries) = (next, *carries + u64::from(carry));
            }
        };
        terms.for_each(&mut add);
        add(last);
        // Fewer than 2^64 products, each below q·2^64, leave the top limb below q.
        for (x, (sum, carries)) in target[at..].iter_mut().zip(sums) {
            *x = self.difference(*x, self.reduced(carries, &[sum as u64, (sum >> 64) as u64]));
        }
    }
}

impl Ring for WordRing<'_> {
    type Elem = u64;

    fn context(&self) -> Context<'_> {
        self.cx
    }

    fn modulus(&self) -> &Int {
        &self.modulus
    }

    #[inline]
    fn residue(&self, x: &Int) -> u64 {
        let magnitude = x.with_limbs(|limbs| self.reduced(0, limbs));
        if x.is_negative() { self.difference(0, magnitude) } else { magnitude }
    }

    fn lift(&self, x: &u64) -> Int {
        Int::from_limbs(false, &[*x])
    }

    fn work(&self, m: usize, k: usize, n: usize) -> usize {
        work([m, k, n])
    }

    fn scale(&self, row: &mut [u64], factor: &u64) {
        for x in row.iter_mut() {
            let product = u128::from(*x) * u128::from(*factor);
            *x = self.reduced((product >> 64) as u64, &[product as u64]);
        }
    }

    fn subtract_combination(&self, target: &mut [u64], weights: &[u64], rows: View<u64>) {
        if target.is_empty() || weights.iter().all(|&weight| weight == 0) {
            return;
        }
        let count = weights.len() - 1;
        let terms = weights[..count].iter().zip(rows.data.chunks_exact(rows.stride));
        let (last, whole) = ((&weights[count], rows.row(count)), target.len() / STRIP * STRIP);
        for at in (0..whole).step_by(STRIP) {
            self.subtract_strip::<STRIP>(target, at, terms.clone(), last);
        }
        for at in whole..target.len() {
            self.subtract_strip::<1>(target, at, terms.clone(), last);
        }
    }
}
