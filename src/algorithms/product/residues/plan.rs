//! The sizes of a product by residues, and what it costs.

use super::primes::{LEAST_PRIME_BITS, MOST_LAYERS, capacity};
use crate::algorithms::product::shape::Shape;
use crate::runtime::{float_work, work};
use crate::simd::BATCH;

/// For t < 2^b primes, a slice has `SLICE_AND_PRIME_COUNT_BITS` − b bits. A sum of t + 1 products of
/// a slice and a residue, which is at most 2^22 + 3, is then below 2^51.
const SLICE_AND_PRIME_COUNT_BITS: usize = 29;

/// Up to this number of rows are multiplied one at a time, without a copy of the other factor in
/// doubles. A tile of the product in doubles has six rows, and the copy costs about three.
pub const SINGLE_ROWS: usize = 3;

#[derive(Debug, Clone, Copy)]
pub struct Plan {
    /// The polynomials are evaluated at 2^`layers` points.
    pub layers: u32,
    /// The bits of a slice.
    pub slice_bits: usize,
    /// The slices in a coefficient of a factor.
    pub slices: usize,
    /// The product of the primes must be at least 2^`modulus_bits`.
    pub modulus_bits: usize,
}

impl Plan {
    /// The plan for 2^`layers` points, if there are enough primes for it.
    pub fn new(shape: Shape, layers: u32) -> Option<Self> {
        // With coefficients of w ≥ (a + b)/points bits, ⌈a/w⌉ + ⌈b/w⌉ − 1 ≤ points.
        let (a, b) = (shape.a_bits, shape.b_bits);
        let least_width = (a + b).div_ceil(1 << layers).min(a.max(b));
        // A coefficient of the product is a sum of products, and below a quarter of the modulus.
        let modulus_bits = |width: usize| {
            let terms = shape.terms * a.min(b).div_ceil(width);
            a.min(width) + b.min(width) + terms.next_power_of_two().ilog2() as usize + 2
        };
        let most_bits = modulus_bits(least_width) + 2 * SLICE_AND_PRIME_COUNT_BITS;
        if most_bits > capacity(layers) {
            return None;
        }
        let most_primes = most_bits / LEAST_PRIME_BITS + 1;
        let slice_bits = SLICE_AND_PRIME_COUNT_BITS - (most_primes.ilog2() as usize + 1);
        let slices = least_width.div_ceil(slice_bits);
        Some(Self { layers, slice_bits, slices, modulus_bits: modulus_bits(slices * slice_bits) })
    }

    /// The plan for which `cost` is least, and that cost.
    pub fn cheapest(shape: Shape, cost: impl Fn(Self) -> usize) -> Option<(Self, usize)> {
        // Coefficients shorter than a word would leave half of the modulus unused.
        let most_layers = ((shape.a_bits + shape.b_bits) / 64 + 1).ilog2().min(MOST_LAYERS);
        let plans = (0..=most_layers).filter_map(|layers| Self::new(shape, layers));
        plans.map(|plan| (plan, cost(plan))).min_by_key(|&(_, cost)| cost)
    }

    pub fn points(self) -> usize {
        1 << self.layers
    }

    /// The number of coefficients of an entry of `bits` bits.
    pub fn coefficients(self, bits: usize) -> usize {
        bits.div_ceil(self.slices * self.slice_bits).max(1)
    }

    /// About the number of primes.
    fn primes(self) -> usize {
        self.modulus_bits / 23 + 1
    }

    /// About the number of residues of an entry.
    pub fn residues(self) -> usize {
        self.primes() << self.layers
    }

    /// The work of the tables.
    pub fn setup_work(self) -> usize {
        2_000
            + self.primes() * (500 + 12 * self.slices + 250 * self.layers as usize)
            + self.residues()
    }

    /// The work of the residues of `count` entries of `bits` bits.
    pub fn forward_work(self, count: usize, bits: usize) -> usize {
        let slices = bits.div_ceil(self.slice_bits);
        self.batches_work(count, 5, slices, self.residues())
    }

    /// The work of `count` entries from their residues.
    pub fn inverse_work(self, count: usize) -> usize {
        let slices = self.modulus_bits.div_ceil(self.slice_bits) << self.layers;
        self.batches_work(count, 45, slices, self.residues() * 5 / 4)
    }

    /// For entries that each take `fixed` work, a conversion of `slices`, and a transform of `values`.
    fn batches_work(self, count: usize, fixed: usize, slices: usize, values: usize) -> usize {
        let conversion = slices * (self.primes().next_multiple_of(6) + 20) / 20;
        let transform = values * (16 + self.layers as usize) / 10;
        work([count.next_multiple_of(BATCH), fixed + conversion + transform])
    }

    /// The work of the products of all residues.
    pub fn products_work(self, Shape { rows, terms, cols, .. }: Shape) -> usize {
        let each = if rows <= SINGLE_ROWS {
            rows * (20 + terms * (cols + 10) / 6)
        } else {
            let passes = (terms * (rows + 2 * cols) + 2 * rows * cols) / 4;
            150 + passes + float_work(rows.next_multiple_of(6), terms, cols.next_multiple_of(4))
        };
        work([self.residues(), each])
    }

    /// The work of a product whose second factor is prepared.
    pub fn repeated_work(self, shape: Shape) -> usize {
        self.forward_work(shape.rows * shape.terms, shape.a_bits)
            .saturating_add(self.products_work(shape))
            .saturating_add(self.inverse_work(shape.rows * shape.cols))
    }

    /// The work of preparing the second factor.
    pub fn preparation_work(self, shape: Shape) -> usize {
        self.setup_work().saturating_add(self.forward_work(shape.terms * shape.cols, shape.b_bits))
    }
}
