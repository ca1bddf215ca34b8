//! The product by [`residues`] of factors whose lengths differ, or vary from line to line.
//!
//! All entries take as many residues as the longest entry of the product. So long rows of A and long
//! columns of B are first cut into *segments* of ℓ bits, each of which is a row or a column of its
//! own. Segments s and t contribute their product times 2^(ℓ·(s + t)).

use super::binary::{from_twos_complement, segment};
use super::residues::{self, Plan};
use super::shape::Shape;
use crate::base::grid::Grid;
use crate::base::memory::require_integers;
use crate::matrix::{Int, column_bits, max_bits};
use crate::runtime::{Context, Stage, work};
use std::ops::Range;

/// Shorter segments would spend most of their time on being integers of their own.
const LEAST_SEGMENT_LIMBS: usize = 4;
/// The work of cutting out a segment, or of adding one to its entry, besides one for each limb.
const SEGMENT_WORK: usize = 40;

pub struct SegmentPlan {
    /// ℓ/64.
    limbs: usize,
    /// The segments of each row of A, and of each column of B.
    rows: Vec<Range<usize>>,
    columns: Vec<Range<usize>>,
    /// Those of the product of the segments.
    shape: Shape,
    plan: Plan,
    pub work: usize,
}

impl SegmentPlan {
    /// The cheapest plan with segments of all, half, a quarter, … of the longest entry.
    pub fn cheapest(a: &Grid<Int>, b: &Grid<Int>, whole: Shape) -> Option<Self> {
        let (rows, columns) = (Vec::from_iter(a.iter().map(max_bits)), column_bits(b));
        let longest = whole.a_bits.max(whole.b_bits).div_ceil(64);
        let halved = |limbs: &usize| Some(limbs.div_ceil(2)).filter(|&l| l >= LEAST_SEGMENT_LIMBS);
        let lengths = std::iter::successors(Some(longest), halved);
        lengths
            .filter_map(|limbs| Self::new(whole, [&rows, &columns], limbs))
            .min_by_key(|own| own.work)
    }

    fn new(whole: Shape, lines: [&[usize]; 2], limbs: usize) -> Option<Self> {
        let [(rows, height), (columns, width)] = lines.map(|bits| {
            let mut end = 0;
            let next = |bits: &usize| {
                let start = end;
                end += bits.div_ceil(64 * limbs).max(1);
                start..end
            };
            (Vec::from_iter(bits.iter().map(next)), end)
        });
        let [a_bits, b_bits] = [whole.a_bits, whole.b_bits].map(|bits| bits.min(64 * limbs));
        let shape = Shape { rows: height, cols: width, a_bits, b_bits, ..whole };
        let (plan, work_of_product) = residues::plan(shape)?;
        let mut own = Self { limbs, rows, columns, shape, plan, work: work_of_product };
        if !own.is_whole() {
            let segments = whole.terms * (height + width) + 2 * height * width;
            own.work = own.work.saturating_add(work([segments, SEGMENT_WORK + limbs]));
        }
        Some(own)
    }

    fn is_whole(&self) -> bool {
        (self.shape.rows, self.shape.cols) == (self.rows.len(), self.columns.len())
    }

    pub fn product(&self, cx: Context, a: &Grid<Int>, b: &Grid<Int>) -> Grid<Int> {
        if self.is_whole() {
            return residues::product(cx, a, b, self.shape, self.plan);
        }
        cx.note(Stage::ProductInSegments);
        let Shape { rows, terms, cols, a_bits, b_bits } = self.shape;
        require_integers(terms * (rows + cols), a_bits.max(b_bits), "a product");
        let [of_row, of_column] = [&self.rows, &self.columns].map(|lines| {
            let places =
                lines.iter().enumerate().map(|(at, own)| (0..own.len()).map(move |s| (at, s)));
            Vec::from_iter(places.flatten())
        });
        let left =
            Grid::from_fn(rows, terms, |i, t| segment(&a[of_row[i].0][t], self.limbs, of_row[i].1));
        let right = Grid::from_fn(terms, cols, |t, j| {
            segment(&b[t][of_column[j].0], self.limbs, of_column[j].1)
        });
        let parts = residues::product(cx, &left, &right, self.shape, self.plan);
        drop((left, right));
        let work = work([rows, cols, SEGMENT_WORK + 2 * self.limbs]);
        cx.fill_rows(work, a.rows(), b.cols(), |i, entries: &mut [Int]| {
            cx.checkpoint();
            for (x, columns) in entries.iter_mut().zip(&self.columns) {
                *x = self.joined(&parts, self.rows[i].clone(), columns.clone());
            }
        })
    }

    /// The entry whose products of segments are in these `rows` and `columns` of `parts`.
    fn joined(&self, parts: &Grid<Int>, rows: Range<usize>, columns: Range<usize>) -> Int {
        let mut sums = vec![0i128; (rows.len() + columns.len()) * self.limbs + 2];
        for (s, i) in rows.enumerate() {
            for (t, part) in parts[i][columns.clone()].iter().enumerate() {
                let sign = if part.is_negative() { -1 } else { 1 };
                part.with_limbs(|limbs| {
                    for (sum, &limb) in sums[(s + t) * self.limbs..].iter_mut().zip(limbs) {
                        *sum += sign * i128::from(limb);
                    }
                });
            }
        }
        let mut carry = 0;
        let limb = |sum: &i128| {
            let total = carry + sum;
            carry = total >> 64;
            total as u64
        };
        from_twos_complement(&mut Vec::from_iter(sums.iter().map(limb)))
    }
}
