//! Z/q as residues in `[0, q)` in a few limbs. A sum of products is formed in registers and reduced
//! once. At these lengths a call of GMP would cost several times its arithmetic.

use super::{Ring, absorb_by_product};
use crate::base::gmp::divide;
use crate::base::grid::{View, ViewMut};
use crate::matrix::Int;
use crate::runtime::{Context, work};

/// Five limbs hold the moduli of cryptography, and a power of 2 that is a little above 2^256.
const LIMBS: usize = 5;

type Limbs = [u64; LIMBS];
/// A sum of fewer than 2^64 products.
type Sum = [u64; 2 * LIMBS + 1];

pub struct LimbRing<'a> {
    cx: Context<'a>,
    q: Sum,
    /// The limbs of q.
    length: usize,
    /// q - 1, if q is a power of 2. Then the upper half of a sum is not needed, nor a division.
    mask: Option<Limbs>,
    modulus: Int,
}

/// A comparison with zeros would call `memcmp`.
fn is_zero(limbs: &[u64]) -> bool {
    limbs.iter().all(|&limb| limb == 0)
}

fn padded<const N: usize>(limbs: &[u64]) -> [u64; N] {
    std::array::from_fn(|k| limbs.get(k).copied().unwrap_or(0))
}

/// The lowest `LENGTH` limbs of Σ weight·row[j] over `terms`, whose numbers have N limbs. The
/// products of each weight 2^(64k) are summed apart, so that carries travel only once.
fn dot<const N: usize, const LENGTH: usize>(terms: &[(&Limbs, &[Limbs])], j: usize) -> Sum {
    let mut columns = [(0u128, 0u64); LENGTH];
    for (weight, row) in terms {
        let entry = &row[j];
        for (i, &x) in weight[..N].iter().enumerate() {
            for ((low, high), &y) in columns[i..].iter_mut().zip(&entry[..N]) {
                let (next, carry) = low.overflowing_add(u128::from(x) * u128::from(y));
                (*low, *high) = (next, *high + u64::from(carry));
            }
        }
    }
    let (mut sum, mut carried) = (Sum::default(), 0);
    for (limb, (low, high)) in sum.iter_mut().zip(columns) {
        let (low, carry) = low.overflowing_add(carried);
        (*limb, carried) = (low as u64, low >> 64 | u128::from(high + u64::from(carry)) << 64);
    }
    sum
}

/// x = x ± y modulo the base to the power `LIMBS`, and whether that wrapped around.
fn add_or_subtract(x: &mut Limbs, y: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    x.iter_mut().zip(y).fold(false, |carry, (x, &y)| {
        let (partial, first) = step(*x, y);
        let (total, second) = step(partial, carry.into());
        *x = total;
        first | second
    })
}

impl<'a> LimbRing<'a> {
    pub fn holds(modulus: &Int) -> bool {
        modulus.bits() <= 64 * LIMBS
    }

    /// The estimated work of one term of a sum.
    pub fn term_work(modulus: &Int) -> usize {
        modulus.bits().div_ceil(64).pow(2)
    }

    pub fn holding(cx: Context<'a>, modulus: &Int) -> Option<Self> {
        Self::holds(modulus).then(|| {
            let (q, length) = modulus.with_limbs(|limbs| (padded(limbs), limbs.len()));
            let is_power = modulus.trailing_zeros() == Some(modulus.bits() - 1);
            let mask = is_power.then(|| (modulus - &Int::ONE).with_limbs(padded));
            Self { cx, q, length, mask, modulus: modulus.clone() }
        })
    }

    fn reduced_dot(&self, terms: &[(&Limbs, &[Limbs])], j: usize) -> Limbs {
        if let Some(mask) = &self.mask {
            let sum = match self.length {
                ..=2 => dot::<2, 2>(terms, j),
                3 => dot::<3, 3>(terms, j),
                4 => dot::<4, 4>(terms, j),
                _ => dot::<5, 5>(terms, j),
            };
            return std::array::from_fn(|k| sum[k] & mask[k]);
        }
        let sum = match self.length {
            ..=2 => dot::<2, 5>(terms, j),
            3 => dot::<3, 7>(terms, j),
            4 => dot::<4, 9>(terms, j),
            _ => dot::<5, 11>(terms, j),
        };
        self.remainder(&sum)
    }

    fn remainder(&self, sum: &Sum) -> Limbs {
        let (mut quotient, mut remainder) = (Sum::default(), Sum::default());
        if !is_zero(sum) {
            divide(sum, &self.q, &mut quotient, &mut remainder);
        }
        padded(&remainder)
    }

    fn subtract(&self, x: &mut Limbs, y: &Limbs) {
        if add_or_subtract(x, y, u64::overflowing_sub) {
            add_or_subtract(x, &self.q, u64::overflowing_add);
        }
    }
}

impl Ring for LimbRing<'_> {
    type Elem = Limbs;

    fn context(&self) -> Context<'_> {
        self.cx
    }

    fn modulus(&self) -> &Int {
        &self.modulus
    }

    fn residue(&self, x: &Int) -> Limbs {
        if x.bits() > 8 * size_of::<Sum>() {
            return x.modulo(&self.modulus).with_limbs(padded);
        }
        let (magnitude, mut negative) = (self.remainder(&x.with_limbs(padded)), Limbs::default());
        if !x.is_negative() {
            return magnitude;
        }
        self.subtract(&mut negative, &magnitude);
        negative
    }

    fn lift(&self, x: &Limbs) -> Int {
        Int::from_limbs(false, &x[..x.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)])
    }

    fn work(&self, m: usize, k: usize, n: usize) -> usize {
        work([m, k, n, Self::term_work(&self.modulus)])
    }

    fn scale(&self, row: &mut [Limbs], factor: &Limbs) {
        for x in row {
            *x = self.reduced_dot(&[(factor, &[*x])], 0);
        }
    }

    fn absorb(&self, c: ViewMut<Limbs>, a: View<Limbs>, b: View<Limbs>) {
        absorb_by_product(self, c, [a, b], |x, product| self.subtract(x, &self.residue(product)));
    }

    fn subtract_combination(&self, target: &mut [Limbs], weights: &[Limbs], rows: View<Limbs>) {
        let nonzero = weights.iter().enumerate().filter(|(_, weight)| !is_zero(*weight));
        let terms = Vec::from_iter(nonzero.map(|(t, weight)| (weight, rows.row(t))));
        if terms.is_empty() {
            return;
        }
        for (j, x) in target.iter_mut().enumerate() {
            self.subtract(x, &self.reduced_dot(&terms, j));
        }
    }
}
