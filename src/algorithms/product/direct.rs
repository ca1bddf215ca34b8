//! The product entry by entry, with GMP. It skips zeros, and each term costs only what its own
//! factors do.

use crate::base::grid::{Grid, collect};
use crate::base::memory::require_integers;
use crate::matrix::Int;
use crate::runtime::tuning::SKIPPED_ZEROS;
use crate::runtime::{Context, product_work, work};
use std::borrow::Cow;

pub fn direct_work(a: &Grid<Int>, b: &Grid<Int>) -> usize {
    let tally = |(count, bits): (usize, usize), x: &Int| {
        (count + usize::from(!x.is_zero()), bits + x.bits())
    };
    let mut columns = vec![(0, 0); a.cols()];
    for row in a.iter() {
        for (sum, x) in columns.iter_mut().zip(row) {
            *sum = tally(*sum, x);
        }
    }
    let terms = columns.into_iter().zip(b.iter()).map(|((a_count, a_bits), row)| {
        let (b_count, b_bits) = row.iter().fold((0, 0), tally);
        work([a_count, b_count, product_work(a_bits / a_count.max(1), b_bits / b_count.max(1))])
    });
    terms.fold(0, usize::saturating_add)
}

/// A nonzero entry of a row, as `rest`·2^`zeros`. GMP would multiply a long run of zeros like any
/// other bits.
struct Factor<'a> {
    index: usize,
    rest: Cow<'a, Int>,
    zeros: usize,
}

fn factors(row: &[Int]) -> impl Iterator<Item = Factor<'_>> {
    row.iter().enumerate().filter_map(|(index, x)| {
        Some(match x.trailing_zeros()? {
            ..SKIPPED_ZEROS => Factor { index, rest: Cow::Borrowed(x), zeros: 0 },
            zeros => {
                let zeros = zeros / 64 * 64;
                Factor { index, rest: Cow::Owned(x.shifted(-(zeros as i64))), zeros }
            }
        })
    })
}

pub fn direct_product(cx: Context, a: &Grid<Int>, b: &Grid<Int>, work: usize) -> Grid<Int> {
    let right = collect(b.iter().map(|row| collect(factors(row))));
    let mean_bits =
        |a: &Grid<Int>| a.entries().iter().map(Int::bits).sum::<usize>() / a.entries().len();
    require_integers(a.rows() * b.cols(), mean_bits(a) + mean_bits(b), "a product");
    let mut c = Grid::<Int>::zeros(a.rows(), b.cols());
    cx.map(work, c.iter_mut().zip(a.iter()), |(sums, row)| {
        for x in factors(row) {
            for y in &right[x.index] {
                match x.zeros + y.zeros {
                    0 => sums[y.index].add_product(&x.rest, &y.rest),
                    zeros => sums[y.index].add_shifted_product(&x.rest, &y.rest, zeros),
                }
            }
        }
    });
    c
}
