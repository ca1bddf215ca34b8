//! A matrix and its normal form, kept up to date.

use super::compute::{basis, present};
use crate::error::{Error, Result};
use crate::hermite::NormalBasis;
use crate::lattice::Membership;
use crate::matrix::{Matrix, Sparse, check_shape};
use crate::options::{Algorithm, Options};
use crate::road::{self, Solver, update};
use crate::runtime::{self, Context};
use crate::tuning::WAITING_VECTORS;
use crate::unwind::catching;
use once_cell::race::OnceBox;
use rug::Integer;
use std::borrow::Cow;
use std::sync::Arc;

/// A matrix that grows by rows and columns, with its Hermite normal form.
///
/// New generators wait until the form is next asked for or until there are about as many as
/// coordinates, and are then merged in together. A failed call leaves the form as it was.
///
/// ```
/// use hnf::{Form, Options};
/// let mut form = Form::new(&"[[4 6]]".parse()?, &Options::new())?;
/// assert!(form.add_generator(&"[[6 6]]".parse()?)?);
/// assert_eq!(form.get()?.to_i64()?, [2, 0, 0, 6]);
/// assert_eq!(form.determinant()?, 12);
/// # Ok::<(), hnf::Error>(())
/// ```
#[derive(Clone)]
pub struct Form {
    options: Options,
    /// All matrices here are in the default convention, but for the order of the generators, which
    /// is the caller's. `None` in a streaming form.
    generators: Option<Matrix>,
    /// The form of all generators but `waiting`.
    merged: NormalBasis,
    waiting: Sparse,
    /// The form with the waiting vectors too, once a query has needed it.
    current: OnceBox<NormalBasis>,
    solver: OnceBox<Arc<Solver>>,
    /// For the first generators, while they are all and their coordinates hold the pivots.
    square: Option<Arc<update::Square>>,
}

impl Form {
    /// The form of `a`, which may be empty. A 0 × 0 form takes its size from what is first added.
    pub fn new(a: &Matrix, options: &Options) -> Result<Self> {
        Self::start(a, options.clone(), true)
    }

    /// A form that forgets its generators, so that its memory does not grow with their number.
    ///
    /// It has no zero vectors, and can neither gain coordinates nor give coefficients.
    pub fn streaming(a: &Matrix, options: &Options) -> Result<Self> {
        Self::start(a, options.clone().drop_zero_vectors(true), false)
    }

    fn start(a: &Matrix, options: Options, keep_generators: bool) -> Result<Self> {
        options.refuse_reduced("a normal form")?;
        let (generators, (merged, square)) = runtime::run(&options, |cx| {
            let a = a.to_standard(options.convention);
            let generators = keep_generators.then(|| in_callers_order(&a, &options));
            let found = match &generators {
                Some(own) if options.algorithm == Algorithm::Auto && !road::is_sparse(cx, own) => {
                    update::form_and_square(cx, own)
                }
                _ => (basis(cx, &a, options.algorithm), None),
            };
            Ok((generators, found))
        })?;
        let waiting = Sparse::zeros(0, merged.dimension());
        Ok(Self {
            options,
            generators,
            merged,
            waiting,
            current: OnceBox::new(),
            solver: OnceBox::new(),
            square: square.map(Arc::new),
        })
    }

    /// Replaces the threads and callbacks by those of `options`. The other settings stay.
    pub fn set_execution(&mut self, options: &Options) {
        self.options.set_execution(options);
    }

    /// Appends one or more rows to the matrix.
    pub fn add_row(&mut self, rows: &Matrix) -> Result<()> {
        if self.options.convention.by_columns() {
            self.add_coordinates(rows)
        } else {
            self.enqueue(rows)
        }
    }

    /// Appends one or more columns to the matrix.
    pub fn add_column(&mut self, columns: &Matrix) -> Result<()> {
        if self.options.convention.by_columns() {
            self.enqueue(columns)
        } else {
            self.add_coordinates(columns)
        }
    }

    /// Appends vectors, which are rows or columns by the convention, and tells whether the lattice
    /// grew. They cannot wait, so this is slower than [`Form::add_row`] while the rank still grows.
    pub fn add_generator(&mut self, vectors: &Matrix) -> Result<bool> {
        let vectors = self.checked(vectors)?;
        let (grew, merged) = runtime::run(&self.options, |cx| {
            let empty = NormalBasis::zero(vectors.cols());
            let current = if self.is_blank() { &empty } else { self.current(cx) };
            let grown = update::add_generators(cx, current, &vectors);
            Ok((grown.is_some(), grown.or_else(|| self.is_blank().then_some(empty))))
        })?;
        self.keep(&vectors)?;
        if let Some(merged) = merged {
            self.set_merged(merged);
        }
        Ok(grew)
    }

    /// The normal form.
    pub fn get(&self) -> Result<Matrix> {
        self.query(|_, form| Ok(present(form.clone(), self.vector_count(), &self.options)))
    }

    /// The matrix so far. A streaming form gives its normal form, which generates the same lattice.
    pub fn matrix(&self) -> Result<Matrix> {
        let standard =
            || self.standard_generators().map(|a| a.into_convention(self.options.convention));
        catching(|| standard().map_or_else(|| self.get(), Ok))
    }

    /// The rank.
    pub fn rank(&self) -> Result<usize> {
        self.query(|_, form| Ok(form.rank()))
    }

    /// The coordinates of the pivots, in increasing order.
    pub fn pivots(&self) -> Result<Vec<usize>> {
        self.query(|_, form| {
            Ok(self.options.convention.indices(form.pivot_columns(), form.dimension()))
        })
    }

    /// The index of the lattice in Z^n, which is the product of the pivots; 0 if the rank is below n.
    pub fn determinant(&self) -> Result<Integer> {
        self.query(|_, form| {
            Ok(if form.rank() == form.dimension() {
                form.determinant().into()
            } else {
                Integer::new()
            })
        })
    }

    /// Whether each of `vectors` is in the lattice.
    pub fn members(&self, vectors: &Matrix) -> Result<Vec<bool>> {
        let vectors = self.in_our_space(vectors)?;
        self.query(|cx, form| Ok(self.options.convention.order(form.members(cx, &vectors))))
    }

    /// As [`membership`](crate::membership). The first call prepares a solver, which later ones reuse.
    pub fn membership(&self, vectors: &Matrix) -> Result<Membership> {
        let vectors = self.in_our_space(vectors)?;
        let Some(generators) = &self.generators else {
            return Err(Error::Argument(
                "a streaming form has no generators to give coefficients in".into(),
            ));
        };
        self.query(|cx, form| {
            let prepare =
                || Solver::new(cx, &in_callers_order(generators, &self.options), Some(form));
            let solver = self.solver.get_or_init(|| Box::new(Arc::new(prepare())));
            Ok(Membership::new(solver.solve(cx, &vectors), self.options.convention))
        })
    }

    /// As [`reduce`](crate::reduce).
    pub fn reduce(&self, vectors: &Matrix) -> Result<Matrix> {
        let vectors = self.in_our_space(vectors)?;
        self.query(|cx, form| {
            Ok(Matrix::from(form.reduce(cx, &vectors)).into_convention(self.options.convention))
        })
    }

    fn query<T>(&self, ask: impl FnOnce(Context, &NormalBasis) -> Result<T>) -> Result<T> {
        runtime::run(&self.options, |cx| ask(cx, self.current(cx)))
    }

    fn current(&self, cx: Context) -> &NormalBasis {
        if self.waiting.rows.is_empty() {
            return &self.merged;
        }
        self.current.get_or_init(|| Box::new(self.merge(cx, &self.waiting.clone().into())))
    }

    fn merge(&self, cx: Context, vectors: &Matrix) -> NormalBasis {
        update::add_generators(cx, &self.merged, vectors).unwrap_or_else(|| self.merged.clone())
    }

    fn set_merged(&mut self, merged: NormalBasis) {
        (self.waiting, self.current) = (Sparse::zeros(0, merged.dimension()), OnceBox::new());
        self.merged = merged;
    }

    fn vector_count(&self) -> usize {
        self.generators.as_ref().map_or(0, Matrix::rows)
    }

    fn is_blank(&self) -> bool {
        self.merged.dimension() == 0 && self.vector_count() == 0
    }

    fn standard_generators(&self) -> Option<Matrix> {
        self.generators.as_ref().map(|generators| in_callers_order(generators, &self.options))
    }

    fn in_our_space<'a>(&self, vectors: &'a Matrix) -> Result<Cow<'a, Matrix>> {
        let convention = self.options.convention;
        if vectors.dimension(convention) != self.merged.dimension() {
            let (vector, shape, length) =
                (convention.vector(), vectors.shape(), self.merged.dimension());
            return Err(Error::Shape(format!(
                "the form's {vector}s have {length} entries, but those of a {shape} matrix do not"
            )));
        }
        catching(|| Ok(vectors.to_standard(convention)))
    }

    /// New generators in the default convention, if they may be added.
    fn checked<'a>(&self, vectors: &'a Matrix) -> Result<Cow<'a, Matrix>> {
        let vectors = match self.is_blank() {
            true => catching(|| Ok(vectors.to_standard(self.options.convention)))?,
            false => self.in_our_space(vectors)?,
        };
        check_shape(self.vector_count() + vectors.rows(), vectors.cols()).map(|()| vectors)
    }

    /// Records new generators. Call it before any other change: it alone can still fail.
    fn keep(&mut self, vectors: &Matrix) -> Result<()> {
        if let Some(generators) = &mut self.generators {
            catching(|| {
                generators.append(in_callers_order(vectors, &self.options));
                Ok(())
            })?;
        }
        (self.solver, self.square) = (OnceBox::new(), None);
        Ok(())
    }

    fn enqueue(&mut self, vectors: &Matrix) -> Result<()> {
        let vectors = self.checked(vectors)?;
        // What a query has merged stays merged. The value of the form is the same either way.
        if let Some(current) = self.current.get() {
            self.set_merged(catching(|| Ok(current.clone()))?);
        }
        let n = vectors.cols();
        if self.waiting.rows.len() + vectors.rows() < n + WAITING_VECTORS {
            let mut rows = catching(|| Ok(vectors.to_sparse().rows))?;
            self.keep(&vectors)?;
            if self.merged.dimension() != n {
                self.set_merged(NormalBasis::zero(n));
            }
            self.waiting.rows.append(&mut rows);
        } else {
            let merged = runtime::run(&self.options, |cx| {
                Ok(match (self.is_blank(), self.waiting.rows.is_empty()) {
                    (true, _) => road::form(cx, &vectors),
                    (_, true) => self.merge(cx, &vectors),
                    _ => self.merge(cx, &Matrix::from(self.waiting.clone()).above(&vectors)),
                })
            })?;
            self.keep(&vectors)?;
            self.set_merged(merged);
        }
        Ok(())
    }

    fn add_coordinates(&mut self, coordinates: &Matrix) -> Result<()> {
        let convention = self.options.convention;
        let Some(generators) = &self.generators else {
            return Err(Error::Argument(
                "a streaming form cannot gain coordinates: it keeps no generators".into(),
            ));
        };
        let (count, added) = if convention.by_columns() {
            (coordinates.cols(), coordinates.rows())
        } else {
            (coordinates.rows(), coordinates.cols())
        };
        if count != generators.rows() && !self.is_blank() {
            let (vector, own, shape) =
                (convention.vector(), generators.rows(), coordinates.shape());
            return Err(Error::Shape(format!(
                "the form has {own} {vector}s, but the {shape} matrix has {count}"
            )));
        }
        let n = generators.cols();
        check_shape(count, n + added)?;
        let (generators, merged) = runtime::run(&self.options, |cx| {
            let new = if convention.by_columns() {
                coordinates.transposed()
            } else {
                coordinates.clone()
            };
            let (basis, square) = (self.current(cx), self.square.as_deref());
            if convention.reversed() {
                let new = new.select_cols(&Vec::from_iter((0..added).rev()));
                let form = update::add_leading_coordinates(cx, basis, [generators, &new], square);
                return Ok((if n == 0 { new } else { new.beside(generators) }, form));
            }
            let form = update::add_coordinates(cx, basis, [generators, &new], square);
            Ok((if n == 0 { new } else { generators.beside(&new) }, form))
        })?;
        (self.generators, self.solver) = (Some(generators), OnceBox::new());
        self.square.take_if(|_| convention.reversed());
        self.set_merged(merged);
        Ok(())
    }
}

/// Undoes, or does, the reversal of the vectors' order in the default convention.
fn in_callers_order(a: &Matrix, options: &Options) -> Matrix {
    let mut vectors = a.clone();
    if options.convention.reversed() {
        vectors.reverse_rows();
    }
    vectors
}

impl std::fmt::Debug for Form {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Form")
            .field("dimension", &self.merged.dimension())
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
