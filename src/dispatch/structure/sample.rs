//! A large Schur complement S of low rank, from a few of its rows. S itself is never stored.
//!
//! The rows of a sample generate a sublattice of L(S), which the dense engine describes by
//! equations and congruences. Those are linear forms, so one sparse triangular solve evaluates each
//! on every row of S. **If all hold, the sample generates L(S).** If not, rows that fail join the
//! sample, and its lattice grows.
//!
//! That is the whole proof. A first guess modulo a prime only saves repeating it.

use crate::algorithms::dense::{Fractions, Minor};
use crate::algorithms::hermite::{Description, general};
use crate::algorithms::modular::Congruences;
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::primes;
use crate::algorithms::sparse::TriangularSystem;
use crate::base::grid::Grid;
use crate::matrix::{Int, Sparse, SparseRow};
use crate::runtime::Stage;
use crate::runtime::tuning::{SAMPLE_SHARE, SPARE_ROWS};
use crate::runtime::{Context, Random};

/// Nanoseconds for projecting an entry. It decides only whether threads share the work, and a
/// factor of 4 either way makes no measurable difference.
const PROJECTION_WORK: usize = 10;
/// The congruences together list at most 1/`FAILING_SHARE` of the rows as failing, from which a
/// batch is chosen. `smith` of `chessboard 7 6` takes the same time from 4 to 64.
const FAILING_SHARE: usize = 16;

/// Rows of a Schur complement that generate its lattice.
pub struct Sample {
    pub indices: Vec<usize>,
    pub vectors: Sparse,
    /// Describes their lattice, with the coordinates in another order.
    pub description: Description,
}

/// The sample for the Schur complement with these `rows` and `columns`, or `None` if it would take
/// too many of the rows.
pub fn generating_rows(
    cx: Context,
    rows: &TriangularSystem,
    columns: &TriangularSystem,
) -> Option<Sample> {
    let vectors = Sparse::zeros(0, rows.schur_shape().1);
    let mut search = Search { rows, columns, indices: Vec::new(), vectors };
    cx.stage(Stage::GuessModuloPrime, |cx| search.guess_span(cx))?;
    let (mut description, order) = search.prove_span(cx)?;
    search.prove_lattice(cx, &mut description, &order)?;
    Some(Sample { indices: search.indices, vectors: search.vectors, description })
}

struct Search<'a> {
    rows: &'a TriangularSystem,
    columns: &'a TriangularSystem,
    indices: Vec<usize>,
    vectors: Sparse,
}

impl Search<'_> {
    /// Adds rows that are spread evenly over `failing`: as many as the sample has already, but no
    /// more than `most`, and at least the tuning's batch.
    fn join(&mut self, cx: Context, failing: &[usize], most: usize) {
        let count = self.indices.len().min(most).max(cx.tuning.sample_batch).min(failing.len());
        let batch: Vec<usize> = (0..count).map(|k| failing[k * failing.len() / count]).collect();
        self.vectors.rows.extend(self.rows.schur_rows(cx, &batch).rows);
        self.indices.extend(batch);
    }

    /// `None` once the sample is no saving. Raises if the dense engine would have no room for it.
    fn check_size(&self) -> Option<()> {
        Minor::require_memory(self.indices.len(), self.vectors.cols, 3);
        (SAMPLE_SHARE * self.indices.len() <= self.rows.schur_shape().0).then_some(())
    }

    /// Finds rows that are independent modulo a prime and probably span the rest. A random linear
    /// form that vanishes on the rows so far shows, by one triangular solve, which others lie
    /// outside their span.
    fn guess_span(&mut self, cx: Context) -> Option<()> {
        let p = primes::below(cx.tuning.prime_limit).next().expect("there is a prime");
        let (modulus, mut random) = (Int::Small(p.into()), Random::new(cx.tuning.seed));
        let mut form = self.keep_independent(cx, p, &mut random);
        for _ in 0..cx.tuning.sample_guesses {
            let failing =
                self.columns.nonzero_columns(cx, 1, &|_| form.clone(), Some(&modulus), usize::MAX);
            if failing.is_empty() {
                break;
            }
            self.join(cx, &failing, usize::MAX);
            form = self.keep_independent(cx, p, &mut random);
            self.check_size()?;
        }
        Some(())
    }

    /// Drops the rows that depend on the others modulo p, and gives a random form that vanishes on all.
    fn keep_independent(&mut self, cx: Context, p: u32, random: &mut Random) -> SparseRow {
        let projection =
            Projection::new(self.vectors.cols, 2 * self.indices.len() + SPARE_ROWS, p, random);
        let all: Vec<usize> = (0..self.indices.len()).collect();
        let lu = Lu::new(cx, &projection.apply(cx, &self.vectors), &all, p);
        let independent = lu.rows();
        self.indices = independent.iter().map(|&k| self.indices[k]).collect();
        self.vectors.rows =
            independent.iter().map(|&k| std::mem::take(&mut self.vectors.rows[k])).collect();
        projection.pull_back(&lu.random_kernel_vector(random))
    }

    /// Describes the sample, and adds rows until its equations hold in all. Also gives the columns
    /// that the description's coordinates stand for.
    fn prove_span(&mut self, cx: Context) -> Option<(Description, Vec<usize>)> {
        loop {
            let order = self.vectors.short_columns_first();
            let description = general::describe(cx, &self.vectors.select_cols(&order).into_grid());
            let (count, equation) = (description.free.len(), |k| equation(&description, &order, k));
            let failing = cx.stage(Stage::EquationsProof { count }, |cx| {
                self.columns.nonzero_columns(cx, count, &equation, None, cx.tuning.sample_batch)
            });
            if failing.is_empty() {
                return Some((description, order));
            }
            cx.stage(Stage::RowsOutsideSampleSpan, |cx| self.join(cx, &failing, usize::MAX));
            self.check_size()?;
        }
    }

    /// Adds rows until the congruences hold in all. The span stays, and with it the equations.
    fn prove_lattice(
        &mut self,
        cx: Context,
        description: &mut Description,
        order: &[usize],
    ) -> Option<()> {
        let Description { pivots, parts, .. } = description;
        let pivots = &Vec::from_iter(pivots.iter().map(|&at| order[at]));
        // A part that holds in every row is not touched by further rows.
        let mut doubtful = std::mem::take(parts);
        while let Some(part) = doubtful.pop() {
            let failing = self.failing(cx, &part, pivots);
            if failing.is_empty() {
                parts.push(part);
                continue;
            }
            doubtful.push(part);
            cx.stage(Stage::RowsOutsideSampleLattice, |cx| {
                let known = self.indices.len();
                self.join(cx, &failing, 0);
                let new =
                    Sparse { cols: self.vectors.cols, rows: self.vectors.rows[known..].to_vec() };
                let (new, all) =
                    (new.select_cols(pivots).into_grid(), Vec::from_iter(0..pivots.len()));
                let rows = Vec::from_iter(0..new.rows());
                doubtful =
                    general::add_generators(cx, std::mem::take(&mut doubtful), &new, &rows, &all);
            });
            self.check_size()?;
        }
        Some(())
    }

    /// Some rows of the Schur complement in which a congruence of `part` does not hold.
    fn failing(&self, cx: Context, part: &Congruences, pivots: &[usize]) -> Vec<usize> {
        let (count, form) = (part.rows.rows(), |k: usize| on_columns(pivots, &part.rows[k]));
        // Even a single congruence must list enough rows for a batch.
        let most =
            cx.tuning.sample_batch.max(self.rows.schur_shape().0 / count.max(1) / FAILING_SHARE);
        cx.stage(Stage::CongruencesProof { count }, |cx| {
            self.columns.nonzero_columns(cx, count, &form, Some(&part.modulus), most)
        })
    }
}

fn on_columns(columns: &[usize], values: &[Int]) -> SparseRow {
    columns.iter().zip(values).filter(|(_, x)| !x.is_zero()).map(|(&j, x)| (j, x.clone())).collect()
}

/// The equation for free coordinate k, in lowest terms so that its triangular solve fits short
/// words.
fn equation(description: &Description, order: &[usize], k: usize) -> SparseRow {
    let Fractions { numerators, denominator } = &description.dependencies;
    let mut form = on_columns(&description.pivots, &numerators[k]);
    let common = denominator.gcd_with(form.iter().map(|(_, x)| x));
    form.push((description.free[k], -denominator.clone()));
    for (at, x) in &mut form {
        *at = order[*at];
        if !common.is_one() {
            *x = x.div_exact(&common);
        }
    }
    form
}

/// A random map modulo p to fewer coordinates, which nearly always keeps a few vectors independent.
struct Projection {
    p: i64,
    width: usize,
    /// Each coordinate goes to two others, with a weight for each.
    images: Vec<[(usize, i64); 2]>,
}

impl Projection {
    fn new(cols: usize, width: usize, p: u32, random: &mut Random) -> Self {
        let (p, width) = (i64::from(p), width.min(cols));
        let mut below = |bound: usize| (random.word() % bound as u64) as usize;
        let image = |j: usize| {
            [j % width, below(width)].map(|target| (target, 1 + below(p as usize - 1) as i64))
        };
        Self { p, width, images: (0..cols).map(image).collect() }
    }

    fn apply(&self, cx: Context, a: &Sparse) -> Grid<Int> {
        let modulus = Int::Small(self.p);
        cx.fill_rows(
            PROJECTION_WORK * a.nonzeros(),
            a.rows.len(),
            self.width,
            |i, sums: &mut [Int]| {
                for (j, x) in &a.rows[i] {
                    let x = if x.bits() > modulus.bits() { &x.modulo(&modulus) } else { x };
                    for (target, weight) in self.images[*j] {
                        sums[target].add_multiple(weight as i32, x);
                    }
                }
            },
        )
    }

    /// The linear form that is this projection followed by `after`.
    fn pull_back(&self, after: &[i64]) -> SparseRow {
        let value = |[(s, a), (t, b)]: [(usize, i64); 2]| (a * after[s] + b * after[t]) % self.p;
        let values = self.images.iter().map(|&image| Int::Small(value(image)));
        values.enumerate().filter(|(_, x)| !x.is_zero()).collect()
    }
}
