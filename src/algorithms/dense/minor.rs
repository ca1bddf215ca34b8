//! A nonsingular minor of maximal order, from the rank profile modulo a prime or over Z.

use super::bareiss::Bareiss;
use super::lifting::LiftingMatrices;
use super::system::System;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::primes;
use crate::base::grid::Grid;
use crate::base::memory::require_memory;
use crate::matrix::{Int, max_bits};
use crate::runtime::Stage;
use crate::runtime::tuning::{CONCURRENT_SETUP_ORDER, FIRST_ROWS_PERCENT, SPARE_ROWS};
use crate::runtime::{Context, work};
use std::borrow::Cow;
use std::ops::Range;

/// Short rows are preferred for a minor. They are sorted by ⌊bits/`SAME_LENGTH_BITS`⌋, so that rows
/// of similar length keep their order. Any value from 4 to 64 gives the same time on the benchmark
/// `rect 400 200 8`.
const SAME_LENGTH_BITS: usize = 16;

/// The peak memory for each entry of the minor: for its factors and its inverse, and with its Gram
/// matrix if that is made concurrently.
const WORKING_BYTES: usize = 22;
const CONCURRENT_SETUP_BYTES: usize = 40;

/// A nonsingular minor. Its rows and columns are in increasing order.
pub struct Minor<'a> {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub system: System<'a>,
}

impl<'a> Minor<'a> {
    /// The minors on the rank profile modulo one prime after another, and at last the one over Z. A
    /// small matrix starts with the one over Z.
    pub fn candidates<'c>(
        cx: Context<'c>,
        a: &'a Grid<Int>,
    ) -> impl Iterator<Item = Self> + use<'a, 'c> {
        let is_cheap = cx.tuning.fraction_free != Some(false) && Bareiss::is_cheap(a);
        let first = is_cheap.then(|| Bareiss::new(cx, a));
        let modular = std::iter::once_with(move || Self::modulo_each_prime(cx, a));
        let last = std::iter::once_with(move || {
            cx.stage(Stage::RankProfileOverZ, |cx| Bareiss::new(cx, a))
        });
        let exact = move |factors| Self::exact(cx, a, factors);
        first.map(exact).into_iter().chain(modular.flatten()).chain(last.map(exact))
    }

    fn modulo_each_prime<'c>(
        cx: Context<'c>,
        a: &'a Grid<Int>,
    ) -> impl Iterator<Item = Self> + use<'a, 'c> {
        Self::require_memory(a.rows(), a.cols(), 0);
        let bits_of = |rows: Range<usize>| Vec::from_iter(rows.map(|i| max_bits(&a[i])));
        let bits = cx.map_pieces(a.entries().len(), a.rows(), bits_of).concat();
        // Short rows first, as they make the cheapest minor.
        let mut order = Vec::from_iter((0..a.rows()).filter(|&i| bits[i] > 0));
        order.sort_by_key(|&i| bits[i] / SAME_LENGTH_BITS);
        let limit = LiftingMatrices::prime_limit(
            a.rows().min(a.cols()),
            bits.into_iter().fold(0, usize::max),
        );
        let primes = primes::below(limit.min(cx.tuning.prime_limit)).take(cx.tuning.prime_attempts);
        primes.map(move |p| Self::modulo(cx, a, &order, p))
    }

    /// Abandons the job unless there is memory to work on a matrix of this shape, and for `copies`
    /// copies of it.
    pub fn require_memory(rows: usize, cols: usize, copies: usize) {
        let rank = rows.min(cols);
        let each =
            if rank < CONCURRENT_SETUP_ORDER { CONCURRENT_SETUP_BYTES } else { WORKING_BYTES };
        let bytes =
            work([rows, cols, copies * size_of::<Int>()]).saturating_add(work([rank, rank, each]));
        require_memory(bytes, format_args!("a dense {rows} x {cols} elimination"));
    }

    /// A minor of order `size`, which must be the rank of `a`.
    pub fn of_size(cx: Context, a: &'a Grid<Int>, size: usize) -> Self {
        Self::candidates(cx, a)
            .find(|minor| minor.rows.len() == size)
            .expect("the last candidate has full rank")
    }

    fn modulo(cx: Context, a: &'a Grid<Int>, order: &[usize], p: u32) -> Self {
        let lu = cx.stage(Stage::EliminationModuloPrime, |cx| {
            let enough = a.cols() + SPARE_ROWS;
            let first = (100 * order.len() > FIRST_ROWS_PERCENT * enough)
                .then(|| Lu::new(cx, a, &order[..enough], p));
            first.filter(|lu| lu.rank() == a.cols()).unwrap_or_else(|| Lu::new(cx, a, order, p))
        });
        let (rows, columns) = (lu.rows(), lu.columns().to_vec());
        let system = System::new(cx, submatrix(a, &rows, &columns), p, lu);
        Self { rows, columns, system }
    }

    fn exact(cx: Context, a: &'a Grid<Int>, factors: Bareiss) -> Self {
        let (mut rows, columns) =
            (factors.order[..factors.columns.len()].to_vec(), factors.columns.clone());
        rows.sort_unstable();
        let matrix = submatrix(a, &rows, &columns);
        let factors = matches!(matrix, Cow::Borrowed(_)).then_some(factors);
        Self { system: System::fraction_free(cx, matrix, factors), rows, columns }
    }
}

/// An order of the rows of a nonsingular matrix in which every leading minor is nonsingular.
pub fn leading_order(cx: Context, a: &Grid<Int>) -> Vec<usize> {
    let rows: Vec<usize> = (0..a.rows()).collect();
    let mut orders = primes::below(cx.tuning.prime_limit)
        .take(cx.tuning.prime_attempts)
        .map(|p| Lu::new(cx, a, &rows, p).into_pivot_rows());
    orders.find(|order| order.len() == a.rows()).unwrap_or_else(|| Bareiss::new(cx, a).order)
}

fn submatrix<'a>(a: &'a Grid<Int>, rows: &[usize], columns: &[usize]) -> Cow<'a, Grid<Int>> {
    if rows.len() == a.rows() && columns.len() == a.cols() {
        Cow::Borrowed(a)
    } else {
        Cow::Owned(a.select(rows, columns))
    }
}
