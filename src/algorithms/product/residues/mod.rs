//! The product of matrices with long entries, in time nearly linear in their length.
//!
//! An entry is the value at X = 2^w of a polynomial with coefficients of w bits. The *residues* of
//! the entry are the values of that polynomial at 2^k roots of unity, modulo each of t primes.
//! Taking them is a ring homomorphism, so the residues of A·B are t·2^k matrix products in doubles.
//! The [`Plan`] keeps the polynomials of A·B below the degree 2^k, and their coefficients below a
//! quarter of the product of the primes. So the residues determine A·B.
//!
//! With one point this is the multimodular product, which has the fewest residues. Its conversions
//! are matrix products, after Doliskani, Giorgi, Lebreton and Schost [DGLS 2018], but quadratic in
//! w. More points keep w short, at the price of twice as many residues and a number-theoretic
//! transform [Pollard 1971].
//!
//! No step is rounded: each sum in doubles has a bound below 2^53, which is stated where its sizes
//! are chosen.

mod batch;
mod plan;
mod primes;
mod transform;

pub use plan::Plan;

use self::plan::SINGLE_ROWS;
use self::transform::{Planes, Transform};
use super::shape::Shape;
use crate::base::grid::{Grid, View, pieces};
use crate::base::memory::require_integers;
use crate::matrix::{Int, max_bits};
use crate::runtime::{Context, Stage, work};
use crate::simd::{FloatModulus, Simd, gemm};

/// The residues of the second factor may take `RESIDUE_MEMORY_RATIO` times the memory of the factors
/// and the product, and so may those of a band of the first factor and the product.
const RESIDUE_MEMORY_RATIO: usize = 2;

/// A matrix B as its residues, for any number of products A·B.
pub struct Prepared {
    plan: Plan,
    shape: Shape,
    transform: Transform,
    planes: Planes,
}

impl Prepared {
    /// `plan` is one for `shape`, which `b` has.
    pub fn new(cx: Context, b: &Grid<Int>, shape: Shape, plan: Plan) -> Self {
        let transform = Transform::new(cx.tuning.simd, plan);
        Self { planes: transform.forward(cx, b.entries(), shape.b_bits), plan, shape, transform }
    }

    /// A·B, for any number of rows. Their entries must be as short as the shape says.
    pub fn product(&self, cx: Context, a: &Grid<Int>) -> Grid<Int> {
        let shape = Shape { rows: a.rows(), ..self.shape };
        let Shape { rows, terms, cols, a_bits, b_bits } = shape;
        assert!(a.cols() == terms && max_bits(a.entries()) <= a_bits);
        require_integers(rows * cols, shape.product_bits(), "a product");
        let coefficients = self.plan.coefficients(a_bits) + self.plan.coefficients(b_bits) - 1;
        let bands = residue_bytes(self.plan, rows * (terms + cols)).div_ceil(budget(cx, shape));
        let height = rows.div_ceil(bands.max(1)).max(1);
        let mut c = Grid::zeros(rows, cols);
        for (a, c) in
            a.entries().chunks(height * terms).zip(c.entries_mut().chunks_mut(height * cols))
        {
            let products =
                self.products(cx, &self.transform.forward(cx, a, a_bits), a.len() / terms);
            self.transform.inverse(cx, &products, (shape.product_bits(), coefficients), c);
        }
        c
    }

    /// The residues of A·B from those of the `rows` rows of A.
    fn products(&self, cx: Context, a: &Planes, rows: usize) -> Planes {
        let shape = Shape { rows, ..self.shape };
        let (mut c, work) =
            (self.transform.planes(rows * shape.cols), self.plan.products_work(shape));
        let share = cx.piece_size(c.rows(), work);
        cx.map(work, c.view_mut().bands(share), |(top, mut band)| {
            let mut room = PlaneProduct::new(shape);
            for r in top..top + band.rows {
                cx.checkpoint_in_round(r);
                let (factors, modulus) = ([&a[r], &self.planes[r]], self.transform.modulus(r));
                room.multiply(cx.tuning.simd, factors, modulus, band.row(r - top));
            }
        });
        c
    }
}

/// Room for the product of two planes in doubles.
struct PlaneProduct {
    a: Grid<f64>,
    /// `None` for so few rows that the second factor is read as it is.
    b: Option<Grid<f64>>,
    /// The negative of the product.
    c: Grid<f64>,
}

impl PlaneProduct {
    fn new(Shape { rows, terms, cols, .. }: Shape) -> Self {
        let b = (rows > SINGLE_ROWS).then(|| Grid::zeros(terms, cols));
        Self { a: Grid::zeros(rows, terms), b, c: Grid::zeros(rows, cols) }
    }

    fn multiply(
        &mut self,
        simd: Simd,
        [a, b]: [&[f32]; 2],
        modulus: FloatModulus,
        out: &mut [f32],
    ) {
        let (rows, terms, cols) = (self.a.rows(), self.a.cols(), self.c.cols());
        simd.widen(a, -1.0, self.a.entries_mut());
        if let Some(wide) = &mut self.b {
            simd.widen(b, 1.0, wide.entries_mut());
        }
        self.c.entries_mut().fill(0.0);
        for inner in pieces(terms, modulus.depth()) {
            if inner.start > 0 {
                simd.scale_mod(self.c.entries_mut(), 1.0, modulus);
            }
            let left = self.a.part(0..rows, inner.clone());
            if let Some(wide) = &self.b {
                gemm::subtract(simd, self.c.view_mut(), left, wide.part(inner, 0..cols));
                continue;
            }
            let right = View::new(b, terms, cols).part(inner, 0..cols);
            for (i, row) in self.c.iter_mut().enumerate() {
                simd.subtract_singles(row, left.row(i), right);
            }
        }
        simd.reduce_to_singles([(self.c.entries(), out)].into_iter(), modulus);
    }
}

fn residue_bytes(plan: Plan, entries: usize) -> usize {
    work([plan.residues(), entries, size_of::<f32>()])
}

/// The bytes that the residues of the second factor may take, and those of one band.
fn budget(cx: Context, shape: Shape) -> usize {
    work([RESIDUE_MEMORY_RATIO, shape.bytes()]).max(cx.tuning.free_residue_bytes)
}

/// The cheapest plan for one product, and its work.
pub fn plan(shape: Shape) -> Option<(Plan, usize)> {
    Plan::cheapest(shape, |plan| {
        plan.preparation_work(shape).saturating_add(plan.repeated_work(shape))
    })
}

/// A·B, in blocks of B whose residues stay within the budget.
pub fn product(cx: Context, a: &Grid<Int>, b: &Grid<Int>, shape: Shape, plan: Plan) -> Grid<Int> {
    let Shape { rows, terms, cols, .. } = shape;
    let blocks = residue_bytes(plan, terms * cols).div_ceil(budget(cx, shape));
    if blocks == 1 {
        return Prepared::new(cx, b, shape, plan).product(cx, a);
    }
    cx.note(Stage::ProductInBlocks);
    // The plan also serves fewer terms and fewer columns.
    let (depth, width) =
        if terms > cols { (terms.div_ceil(blocks), cols) } else { (terms, cols.div_ceil(blocks)) };
    let mut c = Grid::<Int>::zeros(rows, cols);
    for (inner, columns) in pieces(terms, depth).flat_map(|inner| {
        pieces(cols, width).map(move |columns| (Vec::from_iter(inner.clone()), columns))
    }) {
        let block = b.select(&inner, &Vec::from_iter(columns.clone()));
        let shape = Shape { terms: block.rows(), cols: block.cols(), ..shape };
        let part = Prepared::new(cx, &block, shape, plan).product(cx, &a.select_cols(&inner));
        for (sums, part) in c.iter_mut().zip(part.iter()) {
            for (sum, x) in sums[columns.clone()].iter_mut().zip(part) {
                sum.add_multiple(1, x);
            }
        }
    }
    c
}

#[cfg(test)]
mod tests {
    use super::primes::MOST_LAYERS;
    use super::*;
    use crate::Options;
    use crate::runtime::run;

    /// With all bits set, every coefficient of the product is at its bound.
    #[test]
    fn every_plan_is_exact_on_the_largest_entries() {
        let cases = [(600, 4, 90), (600, 1, 90), (2, 4, 5_000), (1, 1, 100_000), (2, 1, 1_000_000)];
        let mut layers_reached = [false; MOST_LAYERS as usize + 1];
        for (terms, rows, bits) in cases {
            let shape = Shape { rows, terms, cols: 2, a_bits: bits, b_bits: bits };
            let ones = &Int::ONE.shifted(bits as i64) - &Int::ONE;
            let signed = |j: usize, x: Int| if j == 1 { -x } else { x };
            let a = Grid::from_fn(rows, terms, |_, _| ones.clone());
            let b = Grid::from_fn(terms, 2, |_, j| signed(j, ones.clone()));
            let sum = &(&ones * &ones) * &Int::Small(terms as i64);
            let expected = Grid::from_fn(rows, 2, |_, j| signed(j, sum.clone()));
            let plans = (0..=MOST_LAYERS).filter_map(|layers| Plan::new(shape, layers));
            for plan in plans.filter(|plan| plan.points() < bits / 16) {
                let found = run(&Options::new(), |cx| {
                    Ok(Prepared::new(cx, &b, shape, plan).product(cx, &a))
                });
                assert!(found.unwrap() == expected, "{shape:?} {plan:?}");
                layers_reached[plan.layers as usize] = true;
            }
        }
        assert!(layers_reached.iter().all(|&reached| reached));
    }
}
