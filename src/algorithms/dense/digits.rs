//! The p-adic expansion A = Σ A_d·p^d of a square matrix, packed for the products of lifting. The
//! matrices A_d are its *slices*.

use super::radix::{Radix, digits_for_bits};
use crate::base::grid::{Grid, View, ViewMut, pieces};
use crate::matrix::Int;
use crate::runtime::Context;
use crate::runtime::tuning::{CACHED_WORDS, PACKED_SPEED};
use crate::simd::{FloatModulus, PANEL_ROWS, Packed, Simd, gemm};
use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The cost of a [`Tail`] in each step, and that of each of its digits, in multiplications of a
/// dense slice. A quarter of either, or four times it, gives the same time on the benchmark
/// `uneven 200 2 2 2000`.
const TAIL_COST: usize = 120;
const TAIL_DIGIT_COST: usize = 6;

/// A matrix of digits with n rows and a multiple of n columns.
pub struct DigitMatrix {
    rows: usize,
    cols: usize,
    /// The number of products with residues whose sum is still exact in doubles.
    float_depth: usize,
    packed: Packed,
    goes_backwards: AtomicBool,
    floats: OnceBox<Grid<f64>>,
}

impl DigitMatrix {
    pub fn new(entries: Grid<i32>, p: u32) -> Self {
        let largest = entries.entries().iter().map(|x| x.unsigned_abs()).max().unwrap_or(0).max(1);
        let term = f64::from(largest) * FloatModulus::new(p).largest_residue();
        let float_depth = ((1u64 << 53) / term.ceil() as u64) as usize;
        Self {
            packed: Packed::new(entries.view(), largest, entries.entries().len() > CACHED_WORDS),
            rows: entries.rows(),
            cols: entries.cols(),
            float_depth,
            goes_backwards: AtomicBool::new(false),
            floats: OnceBox::new(),
        }
    }

    pub fn rows(&self) -> Grid<i32> {
        let mut grid = Grid::zeros(self.rows, self.cols);
        for (panel, rows) in grid.entries_mut().chunks_mut(PANEL_ROWS * self.cols).enumerate() {
            let columns = Vec::from_iter((0..self.cols).map(|j| self.packed.column(panel, j)));
            for (l, row) in rows.chunks_mut(self.cols).enumerate() {
                for (x, column) in row.iter_mut().zip(&columns) {
                    *x = column[l];
                }
            }
        }
        grid
    }

    pub fn transposed<T: From<i32> + Clone + Default>(&self) -> Grid<T> {
        let mut transposed = Grid::zeros(self.cols, self.rows);
        for (j, column) in transposed.iter_mut().enumerate() {
            for (panel, part) in column.chunks_mut(PANEL_ROWS).enumerate() {
                for (x, entry) in part.iter_mut().zip(self.packed.column(panel, j)) {
                    *x = entry.into();
                }
            }
        }
        transposed
    }

    /// Adds `sign`·M·x to `sums` for several vectors x. Each x comes in blocks of n residues:
    /// `blocks` holds the first block of every vector, then the second, and so on.
    pub fn add_products(&self, cx: Context, blocks: &[i32], sign: i64, sums: &mut [i64]) {
        let (n, simd) = (self.rows, cx.tuning.simd);
        if sums.len() == n {
            let work = self.rows * self.cols / PACKED_SPEED;
            let height = n.div_ceil(cx.threads_for(work)).next_multiple_of(PANEL_ROWS);
            let backwards = self.goes_backwards.fetch_not(Relaxed);
            cx.map(work, sums.chunks_mut(height).enumerate(), |(k, sums)| {
                self.packed.add_product(simd, blocks, sign, (k * height, backwards), sums);
            });
        } else if self.takes_doubles() {
            self.add_in_doubles(simd, blocks, sign, sums);
        } else {
            self.packed.add_products(simd, View::new(blocks, sums.len() / n, n), sign, sums);
        }
    }

    /// Whether products with several vectors are computed in doubles.
    fn takes_doubles(&self) -> bool {
        self.cols > self.rows || !self.packed.is_narrow()
    }

    fn floats(&self) -> &Grid<f64> {
        self.floats.get_or_init(|| Box::new(self.transposed()))
    }

    /// Converts to doubles now, if products with several vectors need them. Otherwise each thread
    /// would make its own copy, since none may wait for another.
    pub fn prepare_blocks(&self) {
        if self.takes_doubles() {
            self.floats();
        }
    }

    fn add_in_doubles(&self, simd: Simd, blocks: &[i32], sign: i64, sums: &mut [i64]) {
        let n = self.rows;
        let (floats, vectors) = (self.floats(), sums.len() / n);
        let mut partial = vec![0.0; sums.len()];
        for (k, block) in blocks.chunks(sums.len()).enumerate() {
            let block: Vec<f64> = block.iter().map(|&x| x.into()).collect();
            for inner in pieces(n, self.float_depth) {
                let slice = floats.part(k * n + inner.start..k * n + inner.end, 0..n);
                let x = View::new(&block, vectors, n).part(0..vectors, inner);
                gemm::set(
                    simd,
                    ViewMut { data: &mut partial, rows: vectors, cols: n, stride: n },
                    x,
                    slice,
                );
                simd.add_floats(sums, &partial, sign as f64);
            }
        }
    }
}

/// The *tail* of a long entry: its digits beyond the dense slices.
pub struct Tail {
    pub column: usize,
    pub digits: Vec<i32>,
}

/// The expansion of A. The first `depth` slices are dense. The few longer entries keep their own
/// tails, so that one long row or column does not make every entry pay for it.
pub struct Slices {
    pub depth: usize,
    /// The lowest slice, A_0.
    pub low: DigitMatrix,
    /// [A_(depth-1) … A_1], in the order that matches the last `depth - 1` digits of x.
    pub high: Option<DigitMatrix>,
    /// The rows that have tails.
    pub tails: Vec<(usize, Vec<Tail>)>,
    /// The work of the tails in one step.
    pub tail_work: usize,
    /// A bound on the number of digits in one row.
    pub row_terms: usize,
}

impl Slices {
    /// The longest entry of `a` has `bits` bits.
    pub fn new(cx: Context, a: &Grid<Int>, p: u32, bits: usize) -> Self {
        let n = a.rows();
        if bits < p.ilog2() as usize {
            let low = DigitMatrix::new(a.map(|x| x.to_i64().map_or(0, |digit| digit as i32)), p);
            return Self {
                depth: 1,
                low,
                high: None,
                tails: Vec::new(),
                tail_work: 0,
                row_terms: n,
            };
        }
        let depth = cheapest_depth(a, p, bits);
        let (mut low, mut high) = (Grid::zeros(n, n), Grid::zeros(n, (depth - 1) * n));
        let high_rows = high.iter_mut().chain(std::iter::repeat_with(Default::default));
        let (rows, radix) = (low.iter_mut().zip(high_rows).enumerate(), Radix::for_bits(p, bits));
        let tails = cx.map(n * n * depth * 15, rows, |(i, (low, high))| {
            (i, cut_row(&radix, &a[i], low, high))
        });
        let tails: Vec<_> = tails.into_iter().filter(|(_, row)| !row.is_empty()).collect();
        let tail_terms =
            tails.iter().map(|(_, row)| row.iter().map(|tail| tail.digits.len()).sum::<usize>());
        Self {
            depth,
            low: DigitMatrix::new(low, p),
            high: (depth > 1).then(|| DigitMatrix::new(high, p)),
            tail_work: tail_terms.clone().sum::<usize>() * TAIL_DIGIT_COST / PACKED_SPEED,
            row_terms: depth * n + tail_terms.max().unwrap_or(0),
            tails,
        }
    }
}

/// Writes a row's dense slices, and returns its tails.
fn cut_row(radix: &Radix, row: &[Int], low: &mut [i32], high: &mut [i32]) -> Vec<Tail> {
    let (n, depth) = (row.len(), 1 + high.len() / row.len());
    let (mut digits, mut tails) = (Vec::new(), Vec::new());
    for (column, x) in row.iter().enumerate() {
        radix.decompose(x, &mut digits);
        low[column] = digits.first().copied().unwrap_or(0);
        for d in 1..depth.min(digits.len()) {
            high[(depth - 1 - d) * n + column] = digits[d];
        }
        if digits.len() > depth {
            tails.push(Tail { column, digits: digits[depth..].to_vec() });
        }
    }
    tails
}

/// The number of dense slices that makes a step of lifting cheapest.
fn cheapest_depth(a: &Grid<Int>, p: u32, bits: usize) -> usize {
    let mut with_bits = vec![0; bits + 1];
    for x in a.entries().iter() {
        with_bits[x.bits()] += 1;
    }
    // A balanced digit string needs one bit more than the absolute value.
    let mut with_length = vec![0; digits_for_bits(p, bits + 1) + 1];
    for (bits, count) in with_bits.iter().enumerate() {
        with_length[digits_for_bits(p, bits + 1)] += count;
    }
    let (mut tails, mut tail_digits, mut best) = (0, 0, (usize::MAX, 1));
    for (depth, count) in with_length.iter().enumerate().skip(1).rev() {
        best = best.min((
            depth * a.entries().len() + TAIL_COST * tails + TAIL_DIGIT_COST * tail_digits,
            depth,
        ));
        tails += count;
        tail_digits += tails;
    }
    best.1
}
