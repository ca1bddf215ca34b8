//! What each operation makes of the options, and its way between the caller's convention and rows.
//!
//! An operation sees the options only through its [`Job`]. One that it does not honour has its
//! default there.

use crate::algorithms::hermite::HermiteBasis;
use crate::base::error::{Error, Result};
use crate::dispatch::reduction::ReducedBasis;
use crate::matrix::{Int, Matrix};
use crate::runtime::options::{Algorithm, BasisMethod, Convention, Options, Quality};
use crate::runtime::{self, Context};
use std::borrow::Cow;

// The Hermite form.
pub const COMPUTE: Operation = FORM.honouring(DETERMINANT_MULTIPLE);
pub const FORM: Operation =
    BY_CONVENTION.honouring(ALGORITHM | ZERO_VECTORS).refusing("a normal form");
pub const TRANSFORM: Operation = BY_CONVENTION.honouring(ALGORITHM | ZERO_VECTORS | REDUCED);
pub const TRANSFORM_MODULO: Operation =
    BY_CONVENTION.honouring(ALGORITHM).refusing("a transform modulo q");
pub const TRIANGULARIZE: Operation = BY_CONVENTION.refusing("`triangularize`");

// Lattices.
/// A yes, a number or a list of coordinates.
pub const QUESTION: Operation = BY_CONVENTION;
/// A basis, a solution or coefficients, which may be canonical or short.
pub const LATTICE: Operation = BY_CONVENTION.honouring(REDUCED);
pub const REPRESENTATIVES: Operation = BY_CONVENTION.refusing("canonical representatives");
/// A kernel basis that is in no normal form.
pub const OTHER_KERNEL: Operation = IN_ORDER.refusing("this kind of kernel basis");
pub const VECTOR_GCD: Operation = AS_GIVEN.honouring(REDUCED);
pub const LWE_LATTICE: Operation = IN_ORDER.refusing("`lwe_lattice`");

// Linear algebra, the Smith form and groups.
/// A number or a product, which is the same in every convention.
pub const ALGEBRA: Operation = AS_GIVEN;
pub const SOLVE_RATIONAL: Operation = BY_CONVENTION.refusing("a rational solution");
pub const INVERSE: Operation = AS_GIVEN.refusing("an inverse");
pub const ECHELON_FORM: Operation =
    BY_CONVENTION.honouring(ZERO_VECTORS).refusing("an echelon form");
pub const SMITH_TRANSFORM: Operation = AS_GIVEN.honouring(REDUCED);
pub const QUOTIENT: Operation = BY_CONVENTION.refusing("a group");
pub const GROUP: Operation = IN_ORDER.refusing("a group");
pub const COMPLEX: Operation =
    IN_ORDER.refusing("a complex, which has a function `reduced` of its own");

// Short bases.
pub const LLL: Operation = IN_ORDER.honouring(DELTA_AND_ETA | REDUCED | ORIENTATION);
/// Those of Gram-Schmidt and of Babai, which take the vectors as they are.
pub const ORTHOGONALISE: Operation = IN_ORDER;
pub const SHORT_BASIS: Operation =
    IN_ORDER.honouring(BASIS_METHOD).refusing("a basis by `basis_method`");
pub const SIZE_REDUCED: Operation = IN_ORDER.refusing("an operation that does no LLL reduction");

/// Rows or columns, in the order of the convention's Hermite form.
const BY_CONVENTION: Operation = Operation::new(|convention| convention);
/// Rows or columns in the order given, where that is part of the question.
const IN_ORDER: Operation = Operation::new(Convention::unreversed);
/// The convention plays no part.
const AS_GIVEN: Operation = Operation::new(|_| Convention::RowUpper);

/// A set of options.
type Honoured = u8;
const ALGORITHM: Honoured = 1;
const ZERO_VECTORS: Honoured = 1 << 1;
const DETERMINANT_MULTIPLE: Honoured = 1 << 2;
const REDUCED: Honoured = 1 << 3;
const DELTA_AND_ETA: Honoured = 1 << 4;
const BASIS_METHOD: Honoured = 1 << 5;
const ORIENTATION: Honoured = 1 << 6;

/// A kind of operation.
#[derive(Clone, Copy)]
pub struct Operation {
    /// The part of the caller's convention that applies.
    convention: fn(Convention) -> Convention,
    honoured: Honoured,
    /// Its result in words, if that is vectors which `reduced` cannot shorten. To ignore the option
    /// there would mislead.
    refuses_reduced: Option<&'static str>,
}

impl Operation {
    const fn new(convention: fn(Convention) -> Convention) -> Self {
        Self { convention, honoured: 0, refuses_reduced: None }
    }

    const fn honouring(self, options: Honoured) -> Self {
        Self { honoured: self.honoured | options, ..self }
    }

    const fn refusing(self, result: &'static str) -> Self {
        Self { refuses_reduced: Some(result), ..self }
    }

    /// The convention in which it reads its arguments.
    #[inline]
    pub fn convention(self, options: &Options) -> Convention {
        (self.convention)(options.convention)
    }

    /// Checks the options, and runs `body` on the threads and with the callbacks that they name.
    #[inline(always)]
    pub fn run<T>(self, options: &Options, body: impl FnOnce(Job) -> Result<T>) -> Result<T> {
        if let Some(result) = self.refuses_reduced.filter(|_| options.reduced) {
            return Err(Error::Argument(format!(
                "the option `reduced` does not apply to {result}; `lll` gives a reduced basis of any vectors"
            )));
        }
        let honours = |option: Honoured| self.honoured & option != 0;
        let is_reduced = honours(REDUCED) && options.reduced;
        let reduces = is_reduced || honours(DELTA_AND_ETA);
        let quality = if reduces { options.quality.checked()? } else { Quality::default() };
        let multiple =
            options.determinant_multiple.as_ref().filter(|_| honours(DETERMINANT_MULTIPLE));
        runtime::run(options, |cx| {
            body(Job {
                cx,
                convention: self.convention(options),
                algorithm: if honours(ALGORITHM) { options.algorithm } else { Algorithm::Auto },
                has_zero_vectors: !(honours(ZERO_VECTORS) && options.drop_zero_vectors),
                determinant_multiple: multiple.map(|multiple| multiple.clone().into()),
                is_reduced,
                quality,
                keeps_orientation: honours(ORIENTATION) && options.keep_orientation,
                basis_method: if honours(BASIS_METHOD) {
                    options.basis_method
                } else {
                    BasisMethod::Auto
                },
            })
        })
    }

    /// As [`Operation::run`], with the vectors of `a` as rows.
    #[inline(always)]
    pub fn on_one<T>(
        self,
        a: &Matrix,
        options: &Options,
        body: impl FnOnce(&Job, &Matrix) -> Result<T>,
    ) -> Result<T> {
        self.run(options, |job| body(&job, &job.rows(a)))
    }

    /// The same for two matrices, whose vectors must have the same length.
    pub fn on_pair<T>(
        self,
        a: &Matrix,
        b: &Matrix,
        options: &Options,
        body: impl FnOnce(&Job, &Matrix, &Matrix) -> Result<T>,
    ) -> Result<T> {
        a.check_same_space(b, self.convention(options))?;
        self.run(options, |job| body(&job, &job.rows(a), &job.rows(b)))
    }
}

/// One run of an operation, with the options that it honours.
pub struct Job<'a> {
    pub cx: Context<'a>,
    pub convention: Convention,
    pub algorithm: Algorithm,
    pub has_zero_vectors: bool,
    pub determinant_multiple: Option<Int>,
    /// Whether short answers are wanted in place of canonical ones.
    pub is_reduced: bool,
    pub quality: Quality,
    pub keeps_orientation: bool,
    pub basis_method: BasisMethod,
}

impl Job<'_> {
    /// An argument in the default convention, which all algorithms use.
    #[inline]
    pub fn rows<'m>(&self, a: &'m Matrix) -> Cow<'m, Matrix> {
        a.to_standard(self.convention)
    }

    /// A result in the caller's convention.
    #[inline]
    pub fn result(&self, rows: impl Into<Matrix>) -> Matrix {
        rows.into().into_convention(self.convention)
    }

    /// The caller's basis of a lattice: its Hermite basis, or a reduced one.
    pub fn basis(&self, form: HermiteBasis) -> Matrix {
        if self.is_reduced {
            self.result(
                self.keeping_order(ReducedBasis::new(self.cx, form, self.quality).into_matrix()),
            )
        } else {
            self.result(form.into_sparse())
        }
    }

    /// Rows that [`Job::result`] will leave in their order, as a reduced basis or a list of
    /// generators needs.
    pub fn keeping_order(&self, mut rows: Matrix) -> Matrix {
        if self.convention.reversed() {
            rows.reverse_rows();
        }
        rows
    }

    /// A reduced basis of the kernel of `a`, if short answers are wanted.
    pub fn reduced_kernel(&self, a: &Matrix) -> Option<ReducedBasis> {
        self.is_reduced.then(|| ReducedBasis::of_kernel(self.cx, a, self.quality))
    }

    /// The caller's name for row k of `rows`, such as "column 3".
    pub fn name(&self, k: usize, rows: &Matrix) -> String {
        format!("{} {}", self.convention.vector(), self.convention.index(k, rows.rows()))
    }

    /// The error for row k of the second of two lattices, which is not in the first.
    pub fn no_sublattice(&self, k: usize, second: &Matrix) -> Error {
        Error::Argument(format!(
            "the second lattice is no sublattice of the first: its {} is outside",
            self.name(k, second)
        ))
    }
}
