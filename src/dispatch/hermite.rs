//! The Hermite normal form.
//!
//! Pivots that lead their rows, and an echelon basis of their Schur complement, are together an
//! echelon basis of L. Reducing the entries above its pivots, from the bottom up, gives the Hermite
//! basis.

use super::describe::{describe_dense, describe_modulo, describe_pivoted};
use super::small;
use super::structure::shape::{
    has_few_generators, is_sparse, is_wide, looks_full, tries_without_growth,
};
use super::structure::{OrderedStrategy, Terms, choose_ordered, visible_modulus, without_contents};
use crate::algorithms::dense::densify;
use crate::algorithms::hermite::{
    EchelonBasis, HermiteBasis, modulus, published, wide, without_growth,
};
use crate::algorithms::modular::ring::WordRing;
use crate::algorithms::primes;
use crate::algorithms::sparse::elimination::Eliminated;
use crate::algorithms::sparse::{Blocks, Pivots};
use crate::base::grid::Grid;
use crate::base::unwind::advising_if;
use crate::matrix::moduli::Moduli;
use crate::matrix::{Int, Matrix, Sparse, SparseRow};
use crate::runtime::options::Algorithm;
use crate::runtime::{Context, Stage};

/// What a method delivers.
enum Found {
    /// The Hermite form in the shape of the matrix. A sparse layout would double a tiny one's time.
    Form(Grid<Int>),
    Echelon(EchelonBasis),
}

/// The methods for the Hermite form. `may_eliminate` is false for what elimination has just left.
#[inline]
fn find(cx: Context, a: &Matrix, may_eliminate: bool) -> Found {
    // 1. Few rows or columns: setting up any other method would take most of the time.
    if let Some(form) = small::form(cx, a) {
        return Found::Form(form);
    }
    // 2. The generators show a modulus q: elimination modulo q needs no determinant and no proof.
    if let Some((q, rows)) = visible_modulus(cx, a) {
        let modulo = |cx: Context| echelon_basis_modulo(cx, &rows, &q);
        return Found::Echelon(cx.stage(Stage::VisibleModulus, modulo));
    }
    let terms = Terms { modulus: None, elimination: may_eliminate };
    Found::Echelon(without_contents(cx, a, |a| match choose_ordered(cx, a, terms) {
        // 3. Enough zeros to take the matrix apart: ask again of the parts.
        OrderedStrategy::Multiple(factor, primitive) => {
            scaled(echelon_basis(cx, &primitive), &factor)
        }
        OrderedStrategy::Blocks(blocks) => EchelonBasis::new(of_blocks(cx, &blocks, echelon_basis)),
        OrderedStrategy::Leading(pivoted) => {
            joined_to(&pivoted.pivots, echelon_basis(cx, &pivoted.schur.matrix))
        }
        OrderedStrategy::Eliminated(Eliminated { pivot_vectors, schur, schur_columns }) => {
            joined(pivot_vectors, find(cx, &schur.into(), false).into(), &schur_columns)
        }
        OrderedStrategy::ByEquations(pivoted) => {
            describe_pivoted(cx, pivoted, None).into_form(cx).into_echelon_basis()
        }
        OrderedStrategy::Dense => {
            let dense = densify(a);
            // 4. Entries that do not grow, as in Hadamard's matrices: Euclid's elimination is cheapest.
            if tries_without_growth(cx)
                && let Some(basis) = without_growth::echelon(cx, &dense)
            {
                return Found::Form(basis).into();
            }
            // 5. Far more columns than rows: one transform serves all of them.
            if is_wide(a)
                && let Some(basis) = wide::form(cx, &dense, hermite_basis)
            {
                return basis.into_echelon_basis();
            }
            drop(dense);
            // 6. Any matrix: its equations and congruences, from linear solutions.
            describe_dense(cx, a).into_form(cx).into_echelon_basis()
        }
    }))
}

impl From<Found> for EchelonBasis {
    fn from(found: Found) -> Self {
        match found {
            Found::Form(rows) => Self::new(Matrix::from(rows).into_sparse().without_zero_rows()),
            Found::Echelon(basis) => basis,
        }
    }
}

/// Some echelon basis. It can be far smaller than the Hermite basis, and reduces vectors as well.
pub fn echelon_basis(cx: Context, a: &Matrix) -> EchelonBasis {
    find(cx, a, true).into()
}

/// The nonzero rows of the Hermite form.
pub fn hermite_basis(cx: Context, a: &Matrix) -> HermiteBasis {
    HermiteBasis::new(cx, echelon_basis(cx, a))
}

/// The Hermite basis of L + qZ^n.
pub fn hermite_basis_modulo(cx: Context, a: &Matrix, q: &Int) -> HermiteBasis {
    HermiteBasis::new(cx, echelon_basis_modulo(cx, a, q))
}

/// [`hermite_basis_by`] for the rows of `a` and the multiples of `moduli`.
pub fn hermite_basis_with(
    cx: Context,
    a: &Matrix,
    moduli: &Moduli,
    algorithm: Algorithm,
) -> HermiteBasis {
    match moduli {
        // Stacking the multiples, and finding q among them again, would cost as much as the
        // elimination itself.
        Moduli::All(q) if algorithm == Algorithm::Auto && WordRing::holds(q) && looks_full(a) => {
            hermite_basis_modulo(cx, a, q)
        }
        _ => hermite_basis_by(cx, &moduli.below(a), algorithm),
    }
}

/// [`hermite_basis`] for a caller, who may name an algorithm of the literature.
pub fn hermite_basis_by(cx: Context, a: &Matrix, algorithm: Algorithm) -> HermiteBasis {
    match algorithm {
        Algorithm::Auto => with_advice(cx, a, || hermite_basis(cx, a)),
        Algorithm::Basic => published::basic(cx, a),
        Algorithm::ModuloDeterminant => published::modulo_determinant(cx, a),
        Algorithm::LinearSpace => published::linear_space(cx, a),
        Algorithm::Heuristic => published::heuristic(cx, a),
    }
}

/// The Hermite form as a matrix: in the shape of `a` if it `has_zero_rows`. A `multiple` of the
/// determinant of a lattice of full rank is trusted.
#[inline]
pub fn hermite_form(
    cx: Context,
    a: &Matrix,
    algorithm: Algorithm,
    multiple: Option<&Int>,
    has_zero_rows: bool,
) -> Matrix {
    let shaped = |basis| padded(basis, if has_zero_rows { a.rows() } else { 0 });
    match (algorithm, multiple) {
        // The lattice contains q·Z^n. A long q is of no use: proving the determinant is far cheaper
        // than eliminating modulo it.
        (Algorithm::Auto, Some(q)) if WordRing::holds(q) => {
            shaped(hermite_basis(cx, &a.above_multiples(q)))
        }
        (Algorithm::Auto, _) => with_advice(cx, a, || match find(cx, a, true) {
            Found::Form(mut form) => {
                if !has_zero_rows {
                    let nonzero = form.iter().take_while(|row| !row.iter().all(Int::is_zero));
                    form.keep_rows(0..nonzero.count());
                }
                form.into()
            }
            Found::Echelon(basis) => shaped(HermiteBasis::new(cx, basis)),
        }),
        (named, _) => shaped(hermite_basis_by(cx, a, named)),
    }
}

/// The basis, with zero rows below it as far as it has fewer than `rows`.
pub fn padded(basis: HermiteBasis, rows: usize) -> Matrix {
    let mut form = basis.into_sparse();
    form.rows.append(&mut Sparse::zeros(rows.saturating_sub(form.rows.len()), form.cols).rows);
    form.into()
}

/// The Hermite form of a sparse matrix can be far larger than anything else that is asked of it.
#[inline]
fn with_advice<T>(cx: Context, a: &Matrix, form: impl FnOnce() -> T) -> T {
    let advice = "`rank`, `smith`, `membership` and `equal` do without the normal form";
    advising_if(|| is_sparse(cx, a), advice, form)
}

/// The methods for an echelon basis of L + qZ^n.
fn echelon_basis_modulo(cx: Context, a: &Matrix, q: &Int) -> EchelonBasis {
    if q.is_one() || a.rows() == 0 {
        return EchelonBasis::new(Sparse::axes(a.cols(), 0..a.cols(), q));
    }
    match choose_ordered(cx, a, Terms { modulus: Some(q), elimination: false }) {
        // Dense with few rows, whose Howell form is smaller than the congruences, or modulo a prime,
        // where it needs no reduction over Z.
        OrderedStrategy::Dense if has_few_generators(a) || primes::seems_prime(q) => {
            modulus::echelon_basis(cx, &densify(a), q)
        }
        OrderedStrategy::Dense => describe_modulo(cx, a, q).into_form(cx).into_echelon_basis(),
        // With g = gcd(c, q), c/g is a unit modulo q/g.
        OrderedStrategy::Multiple(factor, primitive) => {
            let common = factor.gcd(q);
            scaled(echelon_basis_modulo(cx, &primitive, &q.div_exact(&common)), &common)
        }
        OrderedStrategy::Blocks(blocks) => {
            let mut basis = of_blocks(cx, &blocks, |cx, block| echelon_basis_modulo(cx, block, q));
            basis.rows.extend(Sparse::axes(a.cols(), blocks.zero_columns, q).rows);
            EchelonBasis::new(basis)
        }
        OrderedStrategy::Leading(pivoted) => {
            joined_to(&pivoted.pivots, echelon_basis_modulo(cx, &pivoted.schur.matrix, q))
        }
        OrderedStrategy::ByEquations(pivoted) => {
            describe_pivoted(cx, pivoted, Some(q)).into_form(cx).into_echelon_basis()
        }
        OrderedStrategy::Eliminated(_) => unreachable!("the terms rule it out"),
    }
}

fn scaled(basis: EchelonBasis, factor: &Int) -> EchelonBasis {
    EchelonBasis::new(Matrix::from(basis.into_sparse()).map_nonzeros(|x| x * factor).into_sparse())
}

/// The rows of the echelon bases of all blocks, in the columns of the whole matrix.
pub(super) fn of_blocks(
    cx: Context,
    blocks: &Blocks,
    echelon_basis: impl Fn(Context, &Matrix) -> EchelonBasis + Sync,
) -> Sparse {
    let cols = blocks.shape().1;
    let bases = blocks.map(cx, |cx, block| {
        echelon_basis(cx, &block.matrix).into_sparse().spread(cols, &block.columns)
    });
    Sparse::stack(cols, bases)
}

pub(super) fn joined_to(pivots: &Pivots, schur: EchelonBasis) -> EchelonBasis {
    joined(pivots.pivot_vectors(), schur, &pivots.schur_columns())
}

/// The pivot rows, and an echelon basis of their Schur complement in its `schur_columns`.
fn joined(
    pivot_vectors: Vec<SparseRow>,
    schur: EchelonBasis,
    schur_columns: &[usize],
) -> EchelonBasis {
    let mut basis =
        schur.into_sparse().spread(pivot_vectors.len() + schur_columns.len(), schur_columns);
    basis.rows.extend(pivot_vectors);
    EchelonBasis::new(basis)
}
