//! What the cost of a product depends on.

use crate::matrix::Int;

/// The product of a `rows` × `terms` matrix with entries below 2^`a_bits` and a `terms` × `cols`
/// matrix with entries below 2^`b_bits`. All are positive.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub rows: usize,
    pub terms: usize,
    pub cols: usize,
    pub a_bits: usize,
    pub b_bits: usize,
}

impl Shape {
    /// Each entry of the product is below 2^`product_bits`.
    pub fn product_bits(self) -> usize {
        self.a_bits + self.b_bits + self.terms.next_power_of_two().ilog2() as usize
    }

    /// The bytes of both factors and the product.
    pub fn bytes(self) -> usize {
        let of = |count: usize, bits: usize| count.saturating_mul(size_of::<Int>() + bits / 8);
        of(self.rows * self.terms, self.a_bits)
            .saturating_add(of(self.terms * self.cols, self.b_bits))
            .saturating_add(of(self.rows * self.cols, self.product_bits()))
    }
}
