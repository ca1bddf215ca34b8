//! The public operations over Z and Q.

use super::{Echelon, Rational, product};
use crate::error::{Error, Result};
use crate::grid::Grid;
use crate::matrix::sparse::Accumulator;
use crate::matrix::{Int, Layout, Matrix, Sparse};
use crate::options::Options;
use crate::runtime::{self, Context};
use rug::Integer;

/// The determinant of a square matrix; that of the 0 × 0 matrix is 1.
///
/// ```
/// let a = hnf::Matrix::from_rows([[2, 3, 6], [5, 6, 1], [8, 3, 1]])?;
/// assert_eq!(hnf::determinant(&a, &hnf::Options::new())?, -183);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn determinant(a: &Matrix, options: &Options) -> Result<Integer> {
    if a.rows() != a.cols() {
        return Err(Error::Shape(format!(
            "a determinant needs a square matrix, not {}",
            a.shape()
        )));
    }
    runtime::run(options, |cx| Ok(determinant_of(cx, &a.dense()).into()))
}

pub(crate) fn determinant_of(cx: Context, a: &Grid<Int>) -> Int {
    let Echelon { mut system, free, .. } = Echelon::new(cx, a);
    if free.is_empty() { system.determinant(cx) } else { Int::ZERO }
}

/// The coordinates in which the normal form has its pivots, in increasing order: columns in a row
/// convention, rows in a column convention. The form itself is not computed.
pub fn pivots(a: &Matrix, options: &Options) -> Result<Vec<usize>> {
    runtime::run(options, |cx| {
        let a = a.to_standard(options.convention);
        Ok(options.convention.indices(Echelon::new(cx, &a.dense()).pivots, a.cols()))
    })
}

/// The rank.
pub fn rank(a: &Matrix, options: &Options) -> Result<usize> {
    pivots(a, options).map(|pivots| pivots.len())
}

/// The product a·b. The convention plays no part.
pub fn multiply(a: &Matrix, b: &Matrix, options: &Options) -> Result<Matrix> {
    if a.cols() != b.rows() {
        return Err(Error::Shape(format!(
            "cannot multiply a {} matrix by a {} matrix",
            a.shape(),
            b.shape()
        )));
    }
    runtime::run(options, |cx| Ok(matrix_product(cx, a, b)))
}

/// Matrices of fewer than one nonzero entry in this many are multiplied as sparse ones: a term then
/// costs about 5 ns, against 0.04 ns in a dense product.
const SPARSE_PRODUCT: usize = 128;

pub(crate) fn matrix_product(cx: Context, a: &Matrix, b: &Matrix) -> Matrix {
    if matches!((&a.0, &b.0), (Layout::Sparse(_), _) | (_, Layout::Sparse(_))) {
        let lengths: Vec<usize> = (0..b.rows()).map(|t| b.row_nonzeros(t).count()).collect();
        let terms: usize = a.nonzeros().map(|(_, t, _)| lengths[t]).sum();
        if terms <= runtime::work([a.rows(), a.cols(), b.cols()]) / SPARSE_PRODUCT {
            let parts = cx.map_pieces(5 * terms, a.rows(), |rows| {
                let mut sum = Accumulator::new(b.cols());
                let row = |i| {
                    cx.checkpoint();
                    a.row_nonzeros(i).for_each(|(t, x)| sum.add_multiple(x, b.row_nonzeros(t)));
                    sum.drain()
                };
                rows.map(row).collect::<Vec<_>>()
            });
            return Sparse { cols: b.cols(), rows: parts.into_iter().flatten().collect() }.into();
        }
    }
    product(cx, &a.dense(), &b.dense()).into()
}

/// A rational X with X·a = b, or a·X = b in a column convention, as numerators and their least
/// positive denominator.
///
/// If the vectors of `a` are dependent, X uses only those that are independent of the ones before
/// them (after them, in the conventions that put zero vectors first).
///
/// # Errors
/// [`Error::NoSolution`] if a vector of `b` is outside the span of `a`.
pub fn solve_rational(a: &Matrix, b: &Matrix, options: &Options) -> Result<(Matrix, Integer)> {
    let convention = options.convention;
    a.check_same_space(b, convention)?;
    runtime::run(options, |cx| {
        let (a, b) = (a.to_standard(convention), b.to_standard(convention));
        // With all vectors as columns, those of b must be free, and E holds their coefficients.
        let columns =
            Grid::stack(a.cols(), [a.dense().into_owned(), b.dense().into_owned()]).transposed();
        let Echelon { pivots, dependencies, .. } = Echelon::new(cx, &columns);
        if let Some(outside) = pivots.iter().find_map(|pivot| pivot.checked_sub(a.rows())) {
            let (vector, index) = (convention.vector(), convention.index(outside, b.rows()));
            return Err(Error::NoSolution(format!(
                "{vector} {index} of the right-hand side is not in the span"
            )));
        }
        let mut numerators = Grid::zeros(b.rows(), a.rows());
        for (x, coefficients) in
            numerators.iter_mut().zip(dependencies.numerators.iter().skip(a.rows() - pivots.len()))
        {
            pivots
                .iter()
                .zip(coefficients)
                .for_each(|(&i, coefficient)| x[i] = coefficient.clone());
        }
        let x = Rational { numerators, denominator: dependencies.denominator }.lowest_terms();
        Ok((Matrix::from(x.numerators).into_convention(convention), x.denominator.into()))
    })
}
