//! AddRow of Micciancio and Warinschi [MW 2001]: the new column of the form when B gains a column
//! a.
//!
//! H = UB, so the column is Ua = H·B⁻¹a. It is found without U, which takes n times the space of H.

use crate::algorithms::dense::{Fractions, Minor};
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::modular::{ChineseRemainders, elimination_work};
use crate::algorithms::primes;
use crate::algorithms::product::product;
use crate::base::grid::Grid;
use crate::matrix::{Int, max_bits};
use crate::runtime::Context;

/// The new column, by Chinese remaindering. `augmented` is [B a], and `h` the Hermite form of B.
///
/// By Cramer's rule the entries of B⁻¹a are minors over det H, and a row of H adds up to at most
/// n·det H. So the result is at most n times Hadamard's bound: about the square root of the
/// published bound.
pub fn by_remainders(cx: Context, augmented: &Grid<Int>, h: &Grid<Int>) -> Vec<Int> {
    let n = h.rows();
    let log = (n + 1).next_power_of_two().ilog2() as usize;
    let bits = augmented.iter().map(|row| max_bits(row) + log.div_ceil(2)).sum::<usize>() + log + 1;
    let determinant: Int = (0..n).map(|i| &h[i][i]).product();
    let Some(primes) = primes::covering(cx.tuning.prime_limit, bits, &determinant) else {
        // Only numbers of millions of digits use up the word-size primes.
        return by_lifting(cx, augmented, h);
    };
    let rows: Vec<usize> = (0..n).collect();
    let residues = cx.map(primes.len() * elimination_work(n, n), &primes, |&p| {
        let (y, p) = (Lu::new(cx, augmented, &rows, p).into_last_column(), Int::Small(p.into()));
        let entry = |row: &[Int]| {
            let mut sum = Int::ZERO;
            for (x, y) in row.iter().zip(&y).filter(|(x, _)| !x.is_zero()) {
                sum.add_product(&x.modulo(&p), y);
            }
            sum.modulo(&p)
        };
        h.iter().map(entry).collect::<Vec<_>>()
    });
    let mut column = ChineseRemainders::new(n);
    for (&p, residues) in primes.iter().zip(residues) {
        column.add(cx, &residues, &Int::Small(p.into()));
    }
    column.centred()
}

/// The new column, by p-adic lifting [Dixon 1982], which saves a factor of n.
pub fn by_lifting(cx: Context, augmented: &Grid<Int>, h: &Grid<Int>) -> Vec<Int> {
    let n = h.rows();
    let (b, a) = (
        super::minors::corner(augmented, n, n),
        Grid::from_fn(1, n, |_, i| augmented[i][n].clone()),
    );
    let Fractions { numerators, denominator } = Minor::of_size(cx, &b, n).system.solve(cx, &a);
    product(cx, h, &numerators.transposed())
        .entries()
        .iter()
        .map(|x| x.div_exact(&denominator))
        .collect()
}
