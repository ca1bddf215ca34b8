//! Bases about as short as their generators, without lattice reduction. The order of the vectors
//! matters, so only a convention's choice of rows or columns applies.

use super::operation::{ORTHOGONALISE, SHORT_BASIS, SIZE_REDUCED, TRIANGULARIZE};
use crate::algorithms::dense;
use crate::algorithms::lll::gram_schmidt::{Orthogonalised, lagrange, of_gram, size_reduced};
use crate::algorithms::product::product;
use crate::algorithms::short_basis::{LooseBasis, euclid, generator};
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::dispatch::hermite::echelon_basis;
use crate::dispatch::short_basis;
use crate::matrix::{Int, Matrix};
use crate::runtime::Context;
use crate::runtime::options::Options;

/// A basis of the lattice that is about as short as the generators, by the options'
/// [`BasisMethod`](crate::BasisMethod). By default no vector is longer than the rank times the longest generator.
///
/// ```
/// let a = "[[4 0] [0 6] [2 3]]".parse()?;
/// assert_eq!(hnf::short_basis(&a, &hnf::Options::new())?.to_i64()?, [4, 0, 2, 3]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn short_basis(a: &Matrix, options: &Options) -> Result<Matrix> {
    SHORT_BASIS.on_one(a, options, |job, a| {
        Ok(job.result(short_basis::short_basis(job.cx, &a.dense(), job.basis_method)))
    })
}

/// The result of [`short_basis`], and a unimodular U that takes `a` to it, followed by zero vectors.
///
/// ```
/// let a = "[[4 0] [0 6] [2 3]]".parse()?;
/// let (basis, u) = hnf::short_basis_transform(&a, &hnf::Options::new())?;
/// assert_eq!(&u * &a, basis.vstack(&hnf::Matrix::zeros(1, 2)?)?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn short_basis_transform(a: &Matrix, options: &Options) -> Result<(Matrix, Matrix)> {
    SHORT_BASIS.on_one(a, options, |job, a| {
        let a = a.dense();
        let basis = short_basis::short_basis(job.cx, &a, job.basis_method);
        let u = short_basis::coefficients(job.cx, &a, &basis, true);
        Ok((job.result(basis), job.result(u)))
    })
}

/// A matrix C such that C·a, or a·C in a column convention, is a basis of the lattice. By default it
/// is that of [`SparseGenerator`](crate::BasisMethod::SparseGenerator).
///
/// ```
/// let a = "[[4 0] [0 6] [2 3]]".parse()?;
/// let c = hnf::basis_generator(&a, &hnf::Options::new())?;
/// assert!(c.rows() == 2 && hnf::equal(&(&c * &a), &a, &hnf::Options::new())?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn basis_generator(a: &Matrix, options: &Options) -> Result<Matrix> {
    SHORT_BASIS.on_one(a, options, |job, a| {
        Ok(job.result(short_basis::basis_generator(job.cx, &a.dense(), job.basis_method)))
    })
}

/// A basis of the saturation, with no vector longer than the rank times the longest generator.
///
/// ```
/// assert_eq!(hnf::short_saturation(&"[[4 6]]".parse()?, &hnf::Options::new())?.to_i64()?, [2, 3]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn short_saturation(a: &Matrix, options: &Options) -> Result<Matrix> {
    SIZE_REDUCED.on_one(a, options, |job, a| {
        Ok(job.result(short_basis::short_saturation(job.cx, &a.dense())))
    })
}

/// A short basis of the lattice of `a` that starts with the vectors of `primitive`.
///
/// # Errors
/// [`Error::Argument`] if those are outside the lattice, dependent, or not primitive in it.
///
/// ```
/// let basis = hnf::extend_basis(&hnf::Matrix::identity(2)?, &"[[2 3]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(basis.to_i64()?[..2], [2, 3]);
/// assert_eq!(hnf::determinant(&basis, &hnf::Options::new())?.abs(), 1);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn extend_basis(a: &Matrix, primitive: &Matrix, options: &Options) -> Result<Matrix> {
    SIZE_REDUCED.on_pair(a, primitive, options, |job, a, primitive| {
        let refuse = |i: usize, fault: &str| {
            Err(Error::Argument(format!("{} of the set {fault}", job.name(i, primitive))))
        };
        if let Some(i) = echelon_basis(job.cx, a).first_outside(job.cx, primitive) {
            return refuse(i, "is not in the lattice");
        }
        let both = primitive.above(a).dense().into_owned();
        let loose = LooseBasis::of_lattice(job.cx, &both);
        for i in 0..primitive.rows() {
            if loose.support.get(i) != Some(&i) {
                return refuse(i, "depends on those before it");
            }
            let index = loose.form.pivot(i);
            if !index.is_one() {
                let fault = "makes it not primitive: its index in the lattice's points of its span";
                return refuse(i, &format!("{fault} is {index}"));
            }
        }
        Ok(job.result(loose.basis(job.cx, &both)))
    })
}

pub fn check_symmetric(p: &Matrix) -> Result<()> {
    p.check_square("a quadratic form")?;
    if let Some((i, j, _)) = p.nonzeros().find(|&(i, j, x)| x != p.entry(j, i)) {
        return Err(Error::Argument(format!(
            "the matrix is not symmetric: entries ({i}, {j}) and ({j}, {i}) differ"
        )));
    }
    Ok(())
}

/// The integral Gram-Schmidt matrix of a quadratic form, which is refused unless it is positive
/// semi-definite.
pub fn semi_definite(cx: Context, p: &Grid<Int>) -> Result<Vec<Vec<Int>>> {
    of_gram(cx, p).map_err(|size| {
        let variables = if size == 1 { "variable".into() } else { format!("{size} variables") };
        Error::Argument(format!("the form is not positive semi-definite on its first {variables}"))
    })
}

/// (U, Q) for a positive semi-definite symmetric P: U is unimodular, and U·P·Uᵀ (in a column
/// convention Uᵀ·P·U) is zero but for the positive definite Q in its last rows and columns.
///
/// # Errors
/// [`Error::Argument`] for a matrix that is not symmetric or not positive semi-definite.
///
/// ```
/// let (_, q) = hnf::split_quadratic_form(&"[[4 6] [6 9]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(q.to_i64()?, [1]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn split_quadratic_form(p: &Matrix, options: &Options) -> Result<(Matrix, Matrix)> {
    check_symmetric(p)?;
    SIZE_REDUCED.run(options, |job| {
        let (cx, p) = (job.cx, p.dense());
        semi_definite(cx, &p)?;
        let (u, nullity) = euclid::split(cx, &p);
        let definite = u.select_rows(&Vec::from_iter(nullity..u.rows()));
        let q = product(cx, &product(cx, &definite, &p), &definite.transposed());
        Ok((job.result(u), q.into()))
    })
}

/// A triangular basis of the lattice of a nonsingular matrix, in the convention's shape, with a
/// positive diagonal and entries from 0 to |det a|. It is not reduced, and so not unique.
///
/// ```
/// let a = "[[2 4] [6 8]]".parse()?;
/// let t = hnf::triangularize(&a, &hnf::Options::new())?;
/// assert!(t.get(1, 0) == Some(0.into()) && hnf::equal(&t, &a, &hnf::Options::new())?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn triangularize(a: &Matrix, options: &Options) -> Result<Matrix> {
    a.check_square("triangularisation")?;
    TRIANGULARIZE.on_one(a, options, |job, a| {
        let a = a.dense();
        let determinant = dense::determinant(job.cx, &a).abs();
        if determinant.is_zero() {
            return Err(Error::Argument("triangularisation needs a nonsingular matrix".into()));
        }
        Ok(job.result(euclid::triangularize(job.cx, &a, &determinant)))
    })
}

/// Integral Gram-Schmidt: the lower triangular λ (upper in a column convention), in which
/// λ_ij = d_j·μ_ij. Here d_j is the Gram determinant of the independent vectors up to j. The diagonal
/// holds d_i, or 0 for a vector that depends on those before it.
///
/// ```
/// let lambda = hnf::gram_schmidt(&"[[1 1] [1 0]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(lambda, "[[2 0] [1 1]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn gram_schmidt(a: &Matrix, options: &Options) -> Result<Matrix> {
    ORTHOGONALISE.on_one(a, options, |job, a| {
        let padded =
            |row: Vec<Int>| row.into_iter().chain(std::iter::repeat(Int::ZERO)).take(a.rows());
        let lambda = Orthogonalised::new(job.cx, &a.dense()).lambda;
        Ok(job.result(Grid::from_rows(a.rows(), lambda.into_iter().map(padded))))
    })
}

/// The vectors with |μ_ij| ≤ 1/2, by subtracting earlier ones from later ones. They may be dependent.
///
/// ```
/// assert_eq!(hnf::size_reduce(&"[[2 0] [8 3]]".parse()?, &hnf::Options::new())?.to_i64()?, [2, 0, 0, 3]);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn size_reduce(a: &Matrix, options: &Options) -> Result<Matrix> {
    SIZE_REDUCED.on_one(a, options, |job, a| Ok(job.result(size_reduced(job.cx, &a.dense()))))
}

/// A shortest basis of a lattice of rank at most 2, by Lagrange's reduction.
///
/// ```
/// let basis = hnf::lagrange_reduce(&"[[8 3] [2 0]]".parse()?, &hnf::Options::new())?;
/// assert_eq!(&basis * &basis.transpose()?, "[[4 0] [0 9]]".parse()?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn lagrange_reduce(a: &Matrix, options: &Options) -> Result<Matrix> {
    SIZE_REDUCED.on_one(a, options, |job, a| {
        let (cx, a) = (job.cx, &*a.dense());
        let mut basis = LooseBasis::of_lattice(cx, a).basis(cx, a);
        match basis.rows() {
            0 | 1 => {}
            2 => lagrange(cx, &mut basis),
            rank => {
                return Err(Error::Argument(format!(
                    "Lagrange's reduction needs a rank of at most 2, not {rank}"
                )));
            }
        }
        Ok(job.result(basis))
    })
}

/// For n vectors of full rank in Z^(n-1), one more coordinate for each such that their lattice
/// contains the last unit vector. No entry exceeds n² times the largest of `a`.
///
/// ```
/// let a = "[[2] [3]]".parse()?;
/// let v = hnf::augmentation_vector(&a, &hnf::Options::new())?;
/// assert!(hnf::contains(&a.hstack(&v)?, &"[[0 1]]".parse()?, &hnf::Options::new())?);
/// # Ok::<(), hnf::Error>(())
/// ```
pub fn augmentation_vector(a: &Matrix, options: &Options) -> Result<Matrix> {
    SIZE_REDUCED.on_one(a, options, |job, a| {
        let (cx, a) = (job.cx, &*a.dense());
        let (n, dimension) = (a.rows(), a.cols());
        if n != dimension + 1 {
            return Err(Error::Shape(format!(
                "an augmentation vector needs n vectors of n - 1 entries, not {n} of {dimension}"
            )));
        }
        let v = generator::augmentation_vector(cx, a).ok_or_else(|| {
            Error::Argument(format!("the rank of the vectors is below {dimension}"))
        })?;
        Ok(job.result(Grid::from_vec(n, 1, v)))
    })
}
