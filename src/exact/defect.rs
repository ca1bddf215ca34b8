//! The defect R of an inverse C modulo p: the integer matrix with C·A = I − p·R.
//!
//! A·x = b has the same solution as (I − p·R)·x = C·b, and a matrix that is the identity modulo p needs no
//! inverse. So a step of lifting takes one product with R in place of one with C and one with A. The entries of R
//! are about √n times those of A, whatever p is: for 8-bit entries a step reads two bytes in place of five.
//! Finding R takes one matrix product.

use super::digits::Multiplier;
use super::two_adic::invert_word;
use crate::grid::Grid;
use crate::runtime::{Context, float_work};
use crate::simd::PANEL_ROWS;
use crate::tuning::BLOCK_VECTORS;

/// Whether R fits 31 bits, and a row's products with digits 61, if the row sums of |A| and of |Aᵀ| are below
/// 2^`norm_bits`. No entry of R exceeds half of that.
pub fn fits(n: usize, norm_bits: usize) -> bool {
    norm_bits <= 31 && norm_bits + n.next_power_of_two().ilog2() as usize <= 39
}

/// R, for an A of order n that [`fits`].
pub fn defect(cx: Context, n: usize, p: u32, a: &Multiplier, inverse: &Multiplier) -> Multiplier {
    let transposed = Multiplier::new(a.transposed(), p);
    let reciprocal = invert_word(p.into()).cast_signed();
    let (mut defect, work) = (Grid::zeros(n, n), float_work(n, n, n / 2));
    let height = cx.piece_size(n, work).min(BLOCK_VECTORS).next_multiple_of(PANEL_ROWS);
    cx.map(work, defect.entries_mut().chunks_mut(height * n).enumerate(), |(k, band)| {
        let (top, mut sums) = (k * height, vec![0; band.len()]);
        inverse.write_rows(top, band);
        for one in sums[top..].iter_mut().step_by(n + 1) {
            *one = 1;
        }
        transposed.add_products(cx, band, -1, &mut sums);
        // The division by p is exact, so it is a product modulo 2^64.
        for (x, sum) in band.iter_mut().zip(sums) {
            *x = sum.wrapping_mul(reciprocal) as i32;
        }
    });
    Multiplier::new(defect, p)
}
