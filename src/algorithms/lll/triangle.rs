//! The elementary steps of LLL on a lower triangular basis L in doubles.
//!
//! Each row operation on L is also applied to a transform U. The invariant is that every entry of U
//! is an integer below 2^53, so U is exact and unimodular whatever the errors in L.

use super::floats::{largest, subtract_multiple};
use super::householder::triangular_factor;
use super::scaled::Scaled;
use crate::algorithms::product::binary::{exponent, power};
use crate::base::grid::{Grid, View, ViewMut, pieces};
use crate::matrix::Int;
use crate::runtime::Context;
use crate::simd::gemm;
use std::ops::Range;

/// Integers below this are exact in doubles.
const EXACT: f64 = (1u64 << 53) as f64;
/// Rows are padded to a multiple of this, so that their loops have no tail.
const LANES: usize = 8;
/// The rows that Seysen's reduction takes together: a power of 2.
const SEYSEN_PANEL: usize = 32;
/// Size reduction leaves a |μ| up to this alone, so that noise does not flip a tie.
const HALF: f64 = 0.5 + 1e-9;

/// The next step would make U inexact, or rounding errors prevent progress. U is still unimodular.
#[derive(Debug)]
pub struct OutOfPrecision;

pub type Step = Result<(), OutOfPrecision>;

/// A triangular basis L, and the transform U of the row operations on it so far.
pub struct Triangle {
    /// Each row holds that of L, and from column `width` on that of U.
    rows: Grid<f64>,
    width: usize,
    /// The reciprocals of the diagonal of L.
    inverses: Vec<f64>,
    /// For each row of U, a bound on the absolute values of its entries.
    bounds: Vec<f64>,
    /// Row i is a vector divided by 2^`scales[i]`. Rows of different scales are never swapped.
    scales: Vec<i64>,
}

impl Triangle {
    pub fn new(l: View<f64>, scales: Vec<i64>) -> Self {
        let (n, width) = (l.rows, l.rows.next_multiple_of(LANES));
        let mut rows = Grid::zeros(n, 2 * width);
        for i in 0..n {
            rows[i][..=i].copy_from_slice(&l.row(i)[..=i]);
            rows[i][width + i] = 1.0;
        }
        let inverses = (0..n).map(|i| 1.0 / rows[i][i]).collect();
        Self { rows, width, inverses, bounds: vec![1.0; n], scales }
    }

    pub fn len(&self) -> usize {
        self.rows.rows()
    }

    pub fn transform(&self) -> View<'_, f64> {
        self.rows.part(0..self.len(), self.width..self.width + self.len())
    }

    pub fn scales(&self) -> &[i64] {
        &self.scales
    }

    /// The largest entry in each row of L.
    pub fn lengths(&self) -> Vec<f64> {
        self.rows.iter().map(|row| largest(&row[..self.width])).collect()
    }

    /// The bits by which U has magnified errors that were proportional to the `lengths` of the rows at
    /// the start, against the Gram-Schmidt length of the row that they are in now.
    pub fn error_growth_bits(&self, lengths: &[f64]) -> i64 {
        let growth = |(row, inverse): (&[f64], &f64)| {
            let terms = row[self.width..].iter().zip(lengths);
            terms.map(|(x, length)| x.abs() * length).sum::<f64>() * inverse.abs()
        };
        self.rows.iter().zip(&self.inverses).map(growth).map(exponent).max().unwrap_or(0)
    }

    /// The Gram-Schmidt profile, to a tenth of a bit.
    pub fn profile(&self) -> Vec<f64> {
        let bits = |(inverse, scale): (&f64, &i64)| {
            let whole = exponent(*inverse);
            (scale - whole + 1) as f64 - inverse.abs() * power(-whole)
        };
        self.inverses.iter().zip(&self.scales).map(bits).collect()
    }

    #[inline(always)]
    fn mu(&self, i: usize, j: usize) -> f64 {
        self.rows[i][j] * self.inverses[j]
    }

    /// Whether any |μ| of row i exceeds `limit`.
    #[inline(always)]
    pub fn exceeds(&self, i: usize, limit: f64) -> bool {
        let row = self.rows[i][..i].iter().zip(&self.inverses);
        row.fold(false, |found, (x, inverse)| found | ((x * inverse).abs() > limit))
    }

    /// Whether Lovász's condition fails for row k, once that is size-reduced against row k - 1. It
    /// is never so across a change of scale.
    #[inline(always)]
    pub fn should_swap(&self, k: usize, delta: f64) -> bool {
        let (mu, ratio) = (self.mu(k, k - 1), self.rows[k][k] * self.inverses[k - 1]);
        let mu = mu - mu.round_ties_even();
        mu * mu + ratio * ratio < delta && self.scales[k] == self.scales[k - 1]
    }

    /// Whether Lovász's condition holds for the vectors themselves, also where their scale changes.
    pub fn satisfies_lovasz_unscaled(&self, delta: f64) -> bool {
        (1..self.len()).all(|k| match self.scales[k] - self.scales[k - 1] {
            0 => !self.should_swap(k, delta),
            rise => (self.rows[k][k] * self.inverses[k - 1]).abs() * power(rise) >= 0.5,
        })
    }

    /// Subtracts the integer x times row j from the later row i.
    #[inline(always)]
    pub fn subtract(&mut self, i: usize, x: f64, j: usize) -> Step {
        let bound = |bounds: &[f64]| bounds[i] + x.abs() * bounds[j];
        if bound(&self.bounds) >= EXACT {
            self.tighten(i);
            self.tighten(j);
        }
        self.bounds[i] =
            Some(bound(&self.bounds)).filter(|&bound| bound < EXACT).ok_or(OutOfPrecision)?;
        let (width, used) = (self.width, (j + 1).next_multiple_of(LANES));
        let (row, other) = self.rows.row_pair(i, j);
        subtract_lanes(&mut row[..used], x, other);
        subtract_lanes(&mut row[width..], x, &other[width..]);
        Ok(())
    }

    /// Replaces the bound on row i of U by its exact value.
    #[inline(always)]
    fn tighten(&mut self, i: usize) {
        self.bounds[i] = largest(&self.rows[i][self.width..]);
    }

    /// Exchanges rows k - 1 and k, and restores the triangle by a Givens rotation.
    #[inline(always)]
    pub fn swap(&mut self, k: usize) {
        let (a, b) = (self.rows[k][k - 1], self.rows[k][k]);
        let inverse = 1.0 / (a * a + b * b).sqrt();
        let (cosine, sine) = (a * inverse, b * inverse);
        let (upper, lower) = self.rows.row_pair(k - 1, k);
        for (x, y) in upper.as_chunks_mut::<LANES>().0.iter_mut().zip(lower.as_chunks_mut().0) {
            (*x, *y) = (*y, *x);
        }
        self.bounds.swap(k - 1, k);
        let stride = 2 * self.width;
        for row in self.rows.entries_mut()[(k - 1) * stride..].chunks_exact_mut(stride) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cosine * x + sine * y, sine * x - cosine * y);
        }
        self.rows[k - 1][k] = 0.0;
        (self.inverses[k - 1], self.inverses[k]) = (inverse, 1.0 / self.rows[k][k]);
    }

    /// Babai's nearest plane for row i, against the rows `against`.
    #[inline(always)]
    pub fn size_reduce_row(&mut self, i: usize, against: Range<usize>) -> Step {
        for j in against.rev() {
            let mu = self.mu(i, j);
            if mu.abs() > HALF {
                self.subtract(i, mu.round_ties_even(), j)?;
            }
        }
        Ok(())
    }

    /// The transform that would make each |μ| at most 1/2, with the scales undone. The last row comes
    /// first, since rows that are size-reduced are a worse conditioned basis to reduce against.
    pub fn size_reduction(&self, cx: Context) -> Option<Scaled> {
        let mut own = self.segment(0..self.len());
        for i in (1..self.len()).rev() {
            cx.checkpoint();
            let step = cx.tuning.simd.run(
                #[inline(always)]
                |_| own.size_reduce_row(i, 0..i),
            );
            step.ok()?;
        }
        let u = own.transform();
        let entries = Grid::from_fn(u.rows, u.cols, |i, j| Int::Small(u.row(i)[j] as i64));
        Some(Scaled {
            entries,
            columns: own.scales.iter().map(|own| -own).collect(),
            rows: own.scales,
        })
    }

    /// Seysen's reduction of the rows from `first` on, which unlike size reduction also keeps L⁻¹
    /// small. The rows before row i form blocks by the binary digits of i, and row i is reduced
    /// against each block by Babai's rounding. The last i mod [`LANES`] rows take nearest plane
    /// instead. The rows of a panel share their longer blocks, and take those by matrix products.
    pub fn seysen_reduce(&mut self, cx: Context, first: usize) -> Step {
        let mut coordinates = vec![0.0; self.width];
        for panel in pieces(self.len(), SEYSEN_PANEL).filter(|panel| panel.end > first) {
            cx.checkpoint();
            let rows = panel.start.max(first)..panel.end;
            cx.tuning.simd.run(
                #[inline(always)]
                |_| {
                    for i in rows.clone() {
                        self.size_reduce_row(i, i / LANES * LANES..i)?;
                        for block in
                            blocks(i / LANES * LANES).take_while(|block| block.start >= panel.start)
                        {
                            self.round_off(i, block, &mut coordinates)?;
                        }
                    }
                    Ok(())
                },
            )?;
            blocks(panel.start)
                .try_for_each(|block| self.round_off_rows(cx, rows.clone(), block))?;
        }
        Ok(())
    }

    /// Babai's rounding of row i against the rows `block`. `coordinates` is scratch space.
    #[inline(always)]
    fn round_off(&mut self, i: usize, block: Range<usize>, coordinates: &mut [f64]) -> Step {
        coordinates[block.clone()].copy_from_slice(&self.rows[i][block.clone()]);
        for j in block.clone().rev() {
            let (x, used) =
                (coordinates[j] * self.inverses[j], block.start..(j + 1).next_multiple_of(LANES));
            subtract_lanes(&mut coordinates[used.clone()], x, &self.rows[j][used]);
            if x.abs() > HALF {
                self.subtract(i, x.round_ties_even(), j)?;
            }
        }
        Ok(())
    }

    /// The same for at most [`SEYSEN_PANEL`] rows at once.
    fn round_off_rows(&mut self, cx: Context, rows: Range<usize>, block: Range<usize>) -> Step {
        let (simd, n, size) = (cx.tuning.simd, self.len(), block.len());
        // Row k holds the coordinates along row `block.start + k`.
        let mut x =
            Grid::from_fn(size, rows.len(), |k, i| self.rows[rows.start + i][block.start + k]);
        let mut weights = Vec::with_capacity(size);
        for (k, j) in block.clone().enumerate().rev() {
            weights.clear();
            weights.extend((j + 1..block.end).map(|later| self.rows[later][j]));
            let (mut own, later) = x.part_mut(k..size, 0..rows.len()).split_rows(1);
            simd.subtract_combination_reproducibly(own.row(0), &weights, later.view());
            for coordinate in own.row(0) {
                *coordinate *= self.inverses[j];
            }
        }
        let sums = simd.run(
            #[inline(always)]
            |_| {
                let mut sums = vec![0.0; rows.len()];
                for (row, j) in x.iter_mut().zip(block.clone()) {
                    for (x, sum) in row.iter_mut().zip(&mut sums) {
                        *x = if x.abs() > HALF { x.round_ties_even() } else { 0.0 };
                        *sum += x.abs() * self.bounds[j];
                    }
                }
                sums
            },
        );
        if sums.iter().all(|&sum| sum == 0.0) {
            return Ok(());
        }
        let is_exact = |(i, sum): (usize, &f64)| self.bounds[i] + sum < EXACT / 2.0;
        if !rows.clone().zip(&sums).all(is_exact) {
            // Single steps tighten the bounds as they go.
            for (i, j) in rows.clone().flat_map(|i| block.clone().map(move |j| (i, j))) {
                self.subtract(i, x[j - block.start][i - rows.start], j)?;
            }
            return Ok(());
        }
        let width = self.width;
        let (above, mut below) =
            self.rows.part_mut(0..rows.end, 0..width + n).split_rows(rows.start);
        let [l, u] =
            [0..block.end, width..width + n].map(|cols| above.view().part(block.clone(), cols));
        gemm::subtract_at_b(simd, below.reborrow().skip_cols(width), x.view(), u);
        gemm::reproducible::subtract_at_b(simd, ViewMut { cols: block.end, ..below }, x.view(), l);
        for i in rows {
            self.tighten(i);
        }
        Ok(())
    }

    /// The segment of these `rows`: their projection orthogonal to the rows before them.
    pub fn segment(&self, rows: Range<usize>) -> Self {
        Self::new(self.rows.part(rows.clone(), rows.clone()), self.scales[rows].to_vec())
    }

    /// Applies the transform of a reduced `segment` to the rows from `start` on, and makes L
    /// triangular again.
    pub fn apply_segment(&mut self, cx: Context, start: usize, segment: &Self) -> Step {
        let (n, size, u) = (self.len(), segment.len(), segment.transform());
        let rows = start..start + size;
        for i in rows.clone() {
            self.tighten(i);
        }
        let bound =
            |i| u.row(i).iter().zip(&self.bounds[start..]).map(|(x, bound)| x.abs() * bound).sum();
        let bounds: Vec<f64> = (0..size).map(bound).collect();
        if largest(&bounds) >= EXACT {
            return Err(OutOfPrecision);
        }
        self.bounds[rows.clone()].copy_from_slice(&bounds);
        let mut moved = Grid::zeros(size, 2 * self.width);
        for cols in [0..rows.end, self.width..self.width + n] {
            let before = self.rows.part(rows.clone(), cols.clone());
            gemm::reproducible::set(cx.tuning.simd, moved.part_mut(0..size, cols), u, before);
        }
        for i in rows.clone() {
            self.rows[i].copy_from_slice(&moved[i - start]);
        }
        let l = triangular_factor(cx, self.rows.part(start..n, rows.clone()), size, 0.0);
        for i in start..n {
            self.rows[i][rows.clone()].copy_from_slice(&l[i - start]);
        }
        for i in rows {
            self.inverses[i] = 1.0 / self.rows[i][i];
        }
        Ok(())
    }
}

/// The rows before `end` in blocks by its binary digits, the last first.
fn blocks(end: usize) -> impl Iterator<Item = Range<usize>> {
    let ends = std::iter::successors(Some(end), |end| Some(end & end.checked_sub(1)?));
    ends.take_while(|&end| end > 0).map(|end| end & (end - 1)..end)
}

#[inline(always)]
fn subtract_lanes(row: &mut [f64], factor: f64, other: &[f64]) {
    for (lanes, other) in
        row.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks::<LANES>().0)
    {
        subtract_multiple(lanes, factor, other);
    }
}
