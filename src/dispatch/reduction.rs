//! LLL-reduced bases of any generators, and the short answers that are built on them.

use super::hermite::hermite_basis;
use super::kernel::kernel_form;
use super::minors::pivots;
use super::transform::transform;
use crate::algorithms::hermite::HermiteBasis;
use crate::algorithms::lll::basis::ExactBasis;
use crate::algorithms::lll::certified::{self, Form};
use crate::algorithms::lll::feeding::{feed, find_relations};
use crate::algorithms::lll::products::gram_matrix;
use crate::algorithms::lll::{cholesky, nearest_plane};
use crate::algorithms::modular::lu::Lu;
use crate::algorithms::primes;
use crate::algorithms::product::{matrix_product, product};
use crate::algorithms::short_basis::LooseBasis;
use crate::base::grid::{Grid, complement};
use crate::matrix::{Int, Matrix, identity, max_bits};
use crate::runtime::options::Quality;
use crate::runtime::{Context, Stage};
use std::cell::RefCell;

/// Dependent vectors are reduced from their Hermite basis if its entries are longer than theirs by
/// at most this factor.
const SHORT_FORM_RATIO: usize = 2;

/// Relations among dependent vectors are sought by feeding if the entries have more bits than this,
/// and up to twice their length. With shorter entries the Hermite form is cheap.
const LONG_GENERATOR_BITS: usize = 64;

/// The methods for an LLL-reduced basis.
pub fn lll(cx: Context, a: &Grid<Int>, quality: Quality) -> Grid<Int> {
    // 1. The rows are a basis already, or short relations among them leave one.
    if let Some((basis, _)) = independent(cx, a, ExactBasis::new) {
        return reduced(cx, basis, quality).vectors;
    }
    of_dependent(cx, a, hermite_basis(cx, &a.clone().into()), quality)
}

/// A basis of the lattice of `a`, made by `start`, if it is near at hand. With it come the zero vectors
/// that the other rows have turned into.
fn independent(
    cx: Context,
    a: &Grid<Int>,
    start: fn(Grid<Int>) -> ExactBasis,
) -> Option<(ExactBasis, ExactBasis)> {
    let (m, bits) = (a.rows(), max_bits(a.entries()));
    // Many more rows than the rank would make the dimension of the feeding too high.
    if m > 2 * a.cols() {
        return None;
    }
    // The true rank is no less. So if the other rows become zero, those that remain are independent.
    let rank = rank_modulo_prime(cx, a);
    let mut basis = start(a.clone());
    let zeros = if rank == m {
        Vec::new()
    } else if bits > LONG_GENERATOR_BITS && m <= 2 * rank {
        find_relations(cx, &mut basis, m - rank, 2 * bits as i64)?
    } else {
        return None;
    };
    let relations = basis.split_off(&zeros);
    Some((basis, relations))
}

fn rank_modulo_prime(cx: Context, a: &Grid<Int>) -> usize {
    let rank = |p| Lu::new(cx, a, &Vec::from_iter(0..a.rows()), p).rank();
    primes::below(cx.tuning.prime_limit).next().map_or(0, rank)
}

/// Methods 2 and 3 of [`lll`], given the Hermite basis.
fn of_dependent(cx: Context, a: &Grid<Int>, form: HermiteBasis, quality: Quality) -> Grid<Int> {
    // 2. From the Hermite basis, which for many generators usually has short entries.
    if form.to_matrix().max_bits() <= SHORT_FORM_RATIO * max_bits(a.entries()) {
        return ReducedBasis::new(cx, form, quality).0;
    }
    // 3. Any generators: from a basis that is about as short as they are.
    let near = cx.stage(Stage::LooseReduction, |cx| LooseBasis::of_lattice(cx, a).basis(cx, a));
    reduced(cx, ExactBasis::new(near), quality).vectors
}

/// The basis of [`lll`], and a unimodular U that takes `a` to it, followed by zero rows. With
/// `is_shortened`, U is reduced as in [`ReducedBasis::complete`].
pub fn lll_transform(
    cx: Context,
    a: &Grid<Int>,
    quality: Quality,
    is_shortened: bool,
) -> (Matrix, Matrix) {
    if let Some((basis, relations)) = independent(cx, a, ExactBasis::with_transform) {
        let basis = reduced(cx, basis, quality);
        let (top, kernel) =
            (Matrix::from(basis.transform().clone()), relations.transform().clone());
        let u = if is_shortened {
            ReducedBasis(reduced(cx, ExactBasis::new(kernel), quality).vectors).complete(cx, top)
        } else {
            top.above(&kernel.into())
        };
        return (basis.vectors.into(), u);
    }
    let generators = Matrix::from(a.clone());
    let form = hermite_basis(cx, &generators);
    let basis = Matrix::from(of_dependent(cx, a, form.clone(), quality));
    let mut u = transform(cx, &generators, &form, &basis, !is_shortened);
    if is_shortened {
        u = ReducedBasis::of_kernel(cx, &generators, quality).complete(cx, u);
    }
    (basis, u)
}

/// The columns of the transpose that hold its pivots: the rows that are independent of those before.
fn independent_rows(cx: Context, a: &Grid<Int>) -> Vec<usize> {
    if rank_modulo_prime(cx, a) == a.rows() {
        return (0..a.rows()).collect();
    }
    pivots(cx, &a.transposed().into())
}

/// The log₂‖b*_i‖ of the rows, each divided by `denominator`, and −∞ for a dependent one.
pub fn profile(cx: Context, a: &Grid<Int>, denominator: &Int) -> Vec<f64> {
    let (independent, mut profile) = (independent_rows(cx, a), vec![f64::NEG_INFINITY; a.rows()]);
    let found = cholesky::profile(cx, &gram_matrix(cx, &a.select_rows(&independent)));
    let denominator_bits = cholesky::logarithm(denominator, 0);
    for (i, bits) in independent.into_iter().zip(found) {
        profile[i] = bits - denominator_bits;
    }
    profile
}

/// The coefficients of Babai's vector for each target, or else the first row of `basis` that depends
/// on those before it.
pub fn nearest_plane(
    cx: Context,
    basis: &Grid<Int>,
    targets: &Grid<Int>,
) -> Result<Grid<Int>, usize> {
    match complement(basis.rows(), &independent_rows(cx, basis)).first() {
        Some(&dependent) => Err(dependent),
        None => Ok(nearest_plane::coefficients(cx, basis, targets)),
    }
}

fn reduced(cx: Context, mut basis: ExactBasis, quality: Quality) -> ExactBasis {
    certified::reduce(cx, &mut basis, quality, Form::Euclidean);
    basis
}

/// The methods for the Gram matrix of a reduced basis and its transform. `None` unless the symmetric
/// `gram` is positive semi-definite.
pub fn lll_gram(cx: Context, gram: &Grid<Int>, quality: Quality) -> Option<(Matrix, Matrix)> {
    let congruent = |u: &Grid<Int>, g: &Grid<Int>| product(cx, &product(cx, u, g), &u.transposed());
    let reduction = |g: &Grid<Int>| {
        let mut basis = ExactBasis::with_transform(cholesky::vectors(cx, g)?);
        // The last Gram matrix that the proof asks for is usually the result.
        let last = RefCell::new((identity(g.rows()), g.clone()));
        let gram_of = |basis: &ExactBasis| {
            if last.borrow().0 != *basis.transform() {
                last.replace((basis.transform().clone(), congruent(basis.transform(), g)));
            }
            last.borrow().1.clone()
        };
        certified::reduce(cx, &mut basis, quality, Form::Gram(&gram_of));
        Some((Matrix::from(gram_of(&basis)), Matrix::from(basis.transform().clone())))
    };
    // 1. Nonsingular: reduce a rounded Cholesky factor, and prove the result on the Gram matrix itself.
    if rank_modulo_prime(cx, gram) == gram.rows() {
        return reduction(gram);
    }
    // 2. Any form: the vectors of length zero are its kernel, and on a complement it is definite.
    let g = Matrix::from(gram.clone());
    let (form, kernel) = (hermite_basis(cx, &g), ReducedBasis::of_kernel(cx, &g, quality));
    let top = kernel.shorten(cx, transform(cx, &g, &form, &form.to_matrix(), false));
    let (q, u) = reduction(&congruent(&top.dense(), gram))?;
    Some((q, kernel.complete(cx, matrix_product(cx, &u, &top))))
}

/// An LLL-reduced basis, which shortens vectors that matter only modulo its lattice.
pub struct ReducedBasis(Grid<Int>);

impl ReducedBasis {
    /// The pivot coordinates determine the vectors of a Hermite basis. In a typical kernel they hold
    /// a single long column, while all other columns are long. So most of the work is done on them.
    pub fn new(cx: Context, form: HermiteBasis, quality: Quality) -> Self {
        let pivots = form.pivot_columns();
        let form = form.into_sparse();
        certified::require_room(pivots.len(), form.cols);
        let mut basis = ExactBasis::new(form.into_grid());
        if pivots.len() < basis.vectors.cols() {
            let mut projection = ExactBasis::with_transform(basis.vectors.select_cols(&pivots));
            cx.stage(Stage::ReductionInPivotCoordinates, |cx| feed(cx, &mut projection));
            basis.apply(cx, &projection.transform().clone().into());
        }
        Self(reduced(cx, basis, quality).vectors)
    }

    pub fn of_kernel(cx: Context, a: &Matrix, quality: Quality) -> Self {
        Self::new(cx, kernel_form(cx, a, None), quality)
    }

    pub fn into_matrix(self) -> Matrix {
        self.0.into()
    }

    /// `vectors`, size-reduced against the basis.
    pub fn shorten(&self, cx: Context, vectors: Matrix) -> Matrix {
        if self.0.rows() == 0 {
            return vectors;
        }
        cx.stage(Stage::NearestPlane, |cx| {
            let mut vectors = vectors.dense().into_owned();
            let x = nearest_plane::coefficients(cx, &self.0, &vectors);
            let near = product(cx, &x, &self.0);
            for (x, y) in vectors.entries_mut().iter_mut().zip(near.entries()) {
                *x = &*x - y;
            }
            vectors.into()
        })
    }

    /// The transform with the rows `top`, shortened, above this basis of its kernel.
    pub fn complete(self, cx: Context, top: Matrix) -> Matrix {
        let mut transform = self.shorten(cx, top);
        transform.append(self.into_matrix());
        transform
    }
}
