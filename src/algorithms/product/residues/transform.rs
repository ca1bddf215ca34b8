//! From integers to their residues, and back.

use super::batch::Limbs;
use super::plan::Plan;
use super::primes::{self, FourierPrime};
use crate::algorithms::product::binary::window;
use crate::base::grid::Grid;
use crate::matrix::Int;
use crate::runtime::Context;
use crate::simd::{BATCH, FloatModulus, Roots, Simd, gemm};

/// The residues of a list of integers. Each row, a *plane*, belongs to one prime and one point.
/// Single precision holds them exactly, in half the memory.
pub type Planes = Grid<f32>;

/// The primes p_i of a plan, with the product M, and their tables.
pub struct Transform {
    plan: Plan,
    moduli: Vec<FloatModulus>,
    /// Row i holds the weights 2^(k·`slice_bits`) of the slices of a coefficient, modulo p_i.
    weights: Grid<f64>,
    /// Row i holds the roots of unity modulo p_i, or their reciprocals.
    roots: Grid<f64>,
    reciprocal_roots: Grid<f64>,
    /// The reciprocal of points·M/p_i modulo p_i.
    scales: Vec<f64>,
    /// 1/p_i.
    reciprocals: Vec<f64>,
    /// Column i holds the slices of M/p_i, and the last column those of M.
    cofactors: Grid<f64>,
}

impl Transform {
    pub fn new(simd: Simd, plan: Plan) -> Self {
        let (mut primes, mut product) = (Vec::new(), Int::ONE);
        let long = |prime: &FourierPrime| Int::Small(prime.p.into());
        while product.bits() <= plan.modulus_bits {
            let prime = primes::for_layers(plan.layers)[primes.len()];
            product = &product * &long(&prime);
            primes.push(prime);
        }
        let moduli = Vec::from_iter(primes.iter().map(|prime| FloatModulus::new(prime.p)));
        let (count, width) = (primes.len(), plan.slice_bits);

        let mut weights = Grid::from_fn(count, plan.slices, |_, _| 1.0);
        for k in 1..plan.slices {
            for (row, modulus) in weights.iter_mut().zip(&moduli) {
                row[k] = modulus.reduce_one(row[k - 1] * f64::from(1 << width));
            }
        }
        let [mut roots, mut reciprocal_roots] =
            [(); 2].map(|()| Grid::zeros(count, plan.points() / 2));
        for ((roots, reciprocals), prime) in
            roots.iter_mut().zip(reciprocal_roots.iter_mut()).zip(&primes)
        {
            prime.write_roots(simd, roots, reciprocals);
        }

        let mut columns =
            Vec::from_iter(primes.iter().map(|prime| product.div_exact(&long(prime))));
        let scale = |(prime, cofactor): (&FourierPrime, &Int)| {
            let points = Int::Small(plan.points() as i64);
            let residue = cofactor.modulo(&long(prime)).product_modulo(&points, &long(prime));
            f64::from(prime.reciprocal(residue.to_i64().expect("it is below p") as u32))
        };
        let scales = primes.iter().zip(&columns).map(scale).collect();
        let rows = product.bits().div_ceil(width);
        columns.push(product);
        let cofactors = Grid::from_fn(rows, count + 1, |k, i| {
            columns[i].with_limbs(|limbs| f64::from(window(limbs, k * width) as u32 % (1 << width)))
        });
        let reciprocals = primes.iter().map(|prime| 1.0 / f64::from(prime.p)).collect();
        Self { plan, moduli, weights, roots, reciprocal_roots, scales, reciprocals, cofactors }
    }

    /// The modulus of a plane.
    pub fn modulus(&self, plane: usize) -> FloatModulus {
        self.moduli[plane >> self.plan.layers]
    }

    /// Planes of zeros for `count` integers, padded to whole batches.
    pub fn planes(&self, count: usize) -> Planes {
        Grid::zeros(self.moduli.len() << self.plan.layers, count.next_multiple_of(BATCH))
    }

    /// The residues of `values`, which are below 2^`bits`.
    pub fn forward(&self, cx: Context, values: &[Int], bits: usize) -> Planes {
        let (plan, simd, primes) = (self.plan, cx.tuning.simd, self.moduli.len());
        let (mut planes, work) = (self.planes(values.len()), plan.forward_work(values.len(), bits));
        let share = cx.piece_size(planes.cols() / BATCH, work) * BATCH;
        let (points, used) = (plan.points(), plan.coefficients(bits) * BATCH);
        let weights = self.weights.part(0..primes, 0..plan.slices.min(bits / plan.slice_bits + 1));
        cx.map(
            work,
            values.chunks(share).zip(planes.column_bands(share)),
            |(values, mut planes)| {
                let (mut limbs, mut slices) = (Limbs::default(), Grid::zeros(weights.cols, used));
                let mut polynomials = Grid::zeros(primes, points * BATCH);
                for (at, batch) in (0..).step_by(BATCH).zip(values.chunks(BATCH)) {
                    cx.checkpoint();
                    limbs.cut(simd, plan, batch, &mut slices);
                    gemm::set(
                        simd,
                        polynomials.part_mut(0..primes, 0..used),
                        weights,
                        slices.view(),
                    );
                    for (i, planes) in planes.chunks_mut(points).enumerate() {
                        let (modulus, own) = (self.moduli[i], &mut polynomials[i]);
                        if points > 1 {
                            simd.scale_mod(&mut own[..used], 1.0, modulus);
                            own[used..].fill(0.0);
                            let roots = Roots { modulus, roots: &self.roots[i] };
                            simd.transform(own.as_chunks_mut().0, roots, 0);
                        }
                        let lines = planes.iter_mut().map(|plane| &mut plane[at..at + BATCH]);
                        simd.reduce_to_singles(own.chunks_exact(BATCH).zip(lines), modulus);
                    }
                }
            },
        );
        planes
    }

    /// Writes the integers with these residues to `out`. They are below 2^`bits`, and their
    /// polynomials have at most `coefficients` coefficients, each below M/4.
    pub fn inverse(
        &self,
        cx: Context,
        planes: &Planes,
        (bits, coefficients): (usize, usize),
        out: &mut [Int],
    ) {
        let (plan, simd, primes) = (self.plan, cx.tuning.simd, self.moduli.len());
        let (points, used, work) =
            (plan.points(), coefficients * BATCH, plan.inverse_work(out.len()));
        let share = cx.piece_size(planes.cols() / BATCH, work) * BATCH;
        cx.map(work, (0..).step_by(share).zip(out.chunks_mut(share)), |(first, out)| {
            let mut limbs = Limbs::default();
            let mut slices = Grid::zeros(self.cofactors.rows(), used);
            let mut polynomials = Grid::zeros(primes + 1, points * BATCH);
            for (at, batch) in (first..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
                cx.checkpoint();
                for (i, &modulus) in self.moduli.iter().enumerate() {
                    let lines = polynomials[i].as_chunks_mut().0;
                    let values = planes.part(i * points..(i + 1) * points, at..at + BATCH);
                    simd.scale_singles(values, self.scales[i], modulus, lines);
                    if points > 1 {
                        let roots = Roots { modulus, roots: &self.reciprocal_roots[i] };
                        simd.inverse_transform(lines, roots, 0);
                    }
                }
                self.write_quotients(simd, &mut polynomials, used);
                let residues = polynomials.part(0..primes + 1, 0..used);
                gemm::set(simd, slices.view_mut(), self.cofactors.view(), residues);
                limbs.join(simd, plan, slices.view(), bits, batch);
            }
        });
    }

    /// With y_i ≡ c/(M/p_i) modulo p_i in row i, a coefficient c is Σ y_i·M/p_i + q·M. Writes q to
    /// the last row. It is within 1/4 of −Σ y_i/p_i, and the rounding errors are below 2^-30.
    fn write_quotients(&self, simd: Simd, polynomials: &mut Grid<f64>, used: usize) {
        let primes = self.moduli.len();
        let (row, residues) = polynomials.row_below(primes, 0..primes, 0..used);
        let quotients = &mut row[..used];
        quotients.fill(0.0);
        simd.subtract_combination_reproducibly(quotients, &self.reciprocals, residues);
        simd.run(
            #[inline(always)]
            |_| {
                for q in quotients {
                    *q = q.round_ties_even();
                }
            },
        );
    }
}
