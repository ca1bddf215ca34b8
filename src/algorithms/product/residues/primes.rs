//! The primes for transforms of each length, with their roots of unity.

use crate::algorithms::primes::is_prime;
use crate::simd::{FloatModulus, Simd};
use once_cell::race::OnceBox;

/// A transform has at most 2^`MOST_LAYERS` points. Longer ones have too few primes.
pub const MOST_LAYERS: u32 = 15;

/// The most bits in a product of primes. Conversions are quadratic in them, and from about half of
/// this a longer transform is cheaper whatever the shape.
const MOST_BITS: usize = 12_000;

/// The primes that cover any number of bits have on average at least `LEAST_PRIME_BITS` each.
pub const LEAST_PRIME_BITS: usize = 21;

/// The bits that the primes for 2^`layers` points can cover. About one in eight numbers
/// k·2^`layers` + 1 below 2^23 is a prime, so they have nearly 2^(24.4 − `layers`) in all.
pub fn capacity(layers: u32) -> usize {
    MOST_BITS.min(1 << (23 - layers))
}

/// A prime p ≡ 1 modulo the number of points.
#[derive(Clone, Copy)]
pub struct FourierPrime {
    pub p: u32,
    /// A root of unity whose order is the number of points.
    root: u32,
}

/// The largest primes for 2^`layers` points: enough for their [`capacity`].
pub fn for_layers(layers: u32) -> &'static [FourierPrime] {
    static KNOWN: [OnceBox<Vec<FourierPrime>>; MOST_LAYERS as usize + 1] =
        [const { OnceBox::new() }; MOST_LAYERS as usize + 1];
    KNOWN[layers as usize].get_or_init(|| {
        let step = 1 << layers.max(1);
        let primes = (1..FloatModulus::MAX / step).rev().map(|k| k * step + 1);
        let primes = primes.filter(|&p| is_prime(p)).map(|p| FourierPrime::new(p, layers));
        Box::new(primes.take(capacity(layers) / LEAST_PRIME_BITS + 1).collect())
    })
}

impl FourierPrime {
    fn new(p: u32, layers: u32) -> Self {
        // The order of a quadratic non-residue has all the twos of p − 1.
        let non_residue = (2..p).find(|&x| power(x, p / 2, p) == p - 1).expect("p is an odd prime");
        Self { p, root: power(non_residue, (p - 1) >> layers, p) }
    }

    /// 1/x modulo p.
    pub fn reciprocal(self, x: u32) -> u32 {
        power(x, self.p - 2, self.p)
    }

    /// Fills in the roots for a transform of twice as many points, and their reciprocals.
    pub fn write_roots(self, simd: Simd, roots: &mut [f64], reciprocals: &mut [f64]) {
        let (len, modulus) = (roots.len(), FloatModulus::new(self.p));
        for (table, root) in [(roots, self.root), (reciprocals, self.reciprocal(self.root))] {
            table[0] = 1.0;
            for known in (0..len.ilog2()).map(|k| 1 << k) {
                table.copy_within(..known, known);
                // This root has the order 4·known.
                let factor = power(root, (len / known / 2) as u32, self.p);
                simd.scale_mod(&mut table[known..2 * known], factor.into(), modulus);
            }
        }
    }
}

fn power(x: u32, exponent: u32, p: u32) -> u32 {
    let p = u64::from(p);
    let bits = (0..u32::BITS - exponent.leading_zeros()).rev().map(|k| exponent >> k & 1 == 1);
    bits.fold(1, |y, bit| y * y % p * if bit { u64::from(x) } else { 1 } % p) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Integer;

    #[test]
    fn the_primes_of_every_length_are_long_enough_and_have_primitive_roots() {
        for layers in 0..=MOST_LAYERS {
            let mut product = Integer::from(1);
            for (count, &FourierPrime { p, root }) in (1..).zip(for_layers(layers)) {
                product *= p;
                assert!(product.significant_bits() as usize > count * LEAST_PRIME_BITS);
                assert!(layers == 0 || power(root, 1 << (layers - 1), p) == p - 1);
            }
            assert!(product.significant_bits() as usize > capacity(layers));
        }
    }
}
