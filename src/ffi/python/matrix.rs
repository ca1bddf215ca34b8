//! A matrix of integers or fractions: its conversions from and to Python, and its arithmetic.

use super::errors::{Outcome, guard};
use super::integers::{from_python, integer, packed, size, to_python, words};
use crate::base::error::Error;
use crate::base::grid::{Grid, collect, reserve};
use crate::matrix::{Int, Matrix, check_shape};
use crate::{Rational, RationalMatrix};
use pyo3::buffer::PyBuffer;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList};

#[pyclass(frozen, eq, module = "hnf._native")]
#[derive(PartialEq)]
pub struct Handle(pub RationalMatrix);

impl From<Matrix> for Handle {
    fn from(a: Matrix) -> Self {
        Self(a.into())
    }
}

impl Handle {
    fn numerators(&self) -> &Matrix {
        self.0.numerators()
    }

    /// The result of `job`, which runs with the GIL released.
    fn detached(
        py: Python,
        job: impl FnOnce() -> crate::Result<RationalMatrix> + Send,
    ) -> Outcome<Self> {
        Ok(Self(py.detach(job)?))
    }
}

type Bytes<'py> = Bound<'py, PyBytes>;

#[pymethods]
impl Handle {
    #[staticmethod]
    fn zeros(
        #[pyo3(from_py_with = size)] rows: usize,
        #[pyo3(from_py_with = size)] cols: usize,
    ) -> PyResult<Self> {
        guard(|| Ok(Matrix::zeros(rows, cols)?.into()))
    }

    #[staticmethod]
    fn identity(#[pyo3(from_py_with = size)] n: usize) -> PyResult<Self> {
        guard(|| Ok(Matrix::identity(n)?.into()))
    }

    /// `None` unless `rows` is a list of lists of ints, all of one length.
    #[staticmethod]
    fn from_rows(rows: &Bound<PyAny>) -> PyResult<Option<Self>> {
        guard(|| Ok(plain_rows(rows)?.map(Self::from)))
    }

    #[staticmethod]
    fn from_entries(shape: (usize, usize), entries: &Bound<PyList>) -> PyResult<Self> {
        let (rows, cols) = shape;
        let entry = |(k, x): (usize, Bound<PyAny>)| {
            from_python(x.cast().map_err(PyErr::from)?, (k / cols.max(1), k % cols.max(1)))
        };
        guard(|| {
            Matrix::from_entries(rows, cols, entries.iter().enumerate().map(entry)).map(Self::from)
        })
    }

    /// Each row of this matrix of integers over its own positive denominator.
    fn over_denominators(&self, denominators: Vec<Bound<PyInt>>) -> PyResult<Self> {
        guard(|| {
            let each = denominators.iter().map(|x| Ok(Int::from(integer(x)?)));
            Ok(Self(RationalMatrix::from_rows(
                self.0.integers()?,
                &each.collect::<Outcome<Vec<_>>>()?,
            )))
        })
    }

    /// From an array of int64.
    #[staticmethod]
    fn from_words(py: Python, shape: (usize, usize), array: PyBuffer<i64>) -> PyResult<Self> {
        guard(|| Ok(Matrix::from_i64(shape.0, shape.1, &copy_of(py, &array)?)?.into()))
    }

    /// The row and column indices are little-endian words, and `values` has an entry for each.
    #[staticmethod]
    fn from_triplets(
        shape: (usize, usize),
        rows: &[u8],
        cols: &[u8],
        values: &Self,
    ) -> PyResult<Self> {
        guard(|| {
            let denominator = values.0.denominator();
            let (rows, cols, values) = (words(rows), words(cols), values.0.numerators().dense());
            if rows.len() != cols.len() || rows.len() != values.entries().len() {
                return Err(Error::Argument(
                    "the rows, columns and values differ in number".into(),
                )
                .into());
            }
            let index = |word: u64| usize::try_from(word).unwrap_or(usize::MAX);
            let places = rows.into_iter().map(index).zip(cols.into_iter().map(index));
            let triplets = places.zip(values.entries()).map(|((i, j), x)| Ok((i, j, x.clone())));
            Ok(Self(RationalMatrix::new(
                Matrix::from_places(shape.0, shape.1, triplets)?,
                denominator,
            )?))
        })
    }

    /// From the signed number of limbs of each entry, and all limbs, as little-endian words.
    #[staticmethod]
    fn from_limbs(shape: (usize, usize), sizes: &[u8], limbs: &[u8]) -> PyResult<Self> {
        guard(|| {
            let sizes = collect(words(sizes).into_iter().map(u64::cast_signed));
            Ok(Matrix::from_limbs(shape.0, shape.1, &sizes, &words(limbs))?.into())
        })
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        let a = self.0.with_scaled_rows();
        (a.rows(), a.cols())
    }

    #[getter]
    fn denominator<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        guard(|| Ok(denominator(py, &self.0)?))
    }

    fn nonzeros(&self) -> usize {
        self.0.with_scaled_rows().nonzero_count()
    }

    fn entry<'py>(&self, py: Python<'py>, i: usize, j: usize) -> PyResult<Bound<'py, PyAny>> {
        guard(|| Ok(entry(py, &self.0, self.numerators().entry(i, j))?))
    }

    fn transpose(&self) -> PyResult<Self> {
        guard(|| Ok(Self(self.0.transpose()?)))
    }

    fn add(&self, py: Python, other: &Self) -> PyResult<Self> {
        guard(|| Self::detached(py, || self.0.checked_add(&other.0)))
    }

    fn subtract(&self, py: Python, other: &Self) -> PyResult<Self> {
        guard(|| Self::detached(py, || self.0.checked_sub(&other.0)))
    }

    /// The matrix times `top / bottom`, where `bottom` is not zero.
    fn scaled(&self, top: &Bound<PyInt>, bottom: &Bound<PyInt>) -> PyResult<Self> {
        guard(|| {
            let factor = Rational::from((integer(top)?, integer(bottom)?));
            Self::detached(top.py(), || self.0.scaled(&factor))
        })
    }

    fn modulo(&self, q: &Bound<PyInt>) -> PyResult<Self> {
        guard(|| {
            let modulus = integer(q)?;
            Self::detached(q.py(), || self.0.modulo(&modulus))
        })
    }

    fn submatrix(&self, py: Python, rows: Vec<usize>, cols: Vec<usize>) -> PyResult<Self> {
        guard(|| Self::detached(py, || self.0.submatrix(&rows, &cols)))
    }

    fn vstack(&self, py: Python, below: &Self) -> PyResult<Self> {
        guard(|| Self::detached(py, || self.0.vstack(&below.0)))
    }

    fn hstack(&self, py: Python, right: &Self) -> PyResult<Self> {
        guard(|| Self::detached(py, || self.0.hstack(&right.0)))
    }

    fn rows<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        guard(|| {
            let row = |row: &[Int]| list(py, row.iter().map(|x| entry(py, &self.0, x)));
            Ok(list(
                py,
                self.numerators().dense().iter().map(|each| row(each).map(Bound::into_any)),
            )?)
        })
    }

    fn entries<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        guard(|| {
            let a = self.numerators().dense();
            Ok(list(py, a.entries().iter().map(|x| entry(py, &self.0, x)))?)
        })
    }

    /// Fills an array of int64 that has the shape of the matrix.
    fn write_words(&self, py: Python, array: PyBuffer<i64>) -> PyResult<()> {
        guard(|| Ok(array.copy_from_slice(py, &self.0.integers()?.to_i64()?)?))
    }

    /// The inverse of `from_triplets`, with the values in one row.
    fn to_triplets<'py>(&self, py: Python<'py>) -> PyResult<(Bytes<'py>, Bytes<'py>, Self)> {
        guard(|| {
            let a = self.0.integers()?;
            let (count, mut values) = (self.nonzeros(), reserve(self.nonzeros(), 1));
            values.extend(a.nonzeros().map(|(_, _, x)| x.clone()));
            let rows = packed(py, count, a.nonzeros().map(|(i, _, _)| i as u64))?;
            let cols = packed(py, count, a.nonzeros().map(|(_, j, _)| j as u64))?;
            Ok((rows, cols, Matrix::from(Grid::from_vec(1, count, values)).into()))
        })
    }

    /// The inverse of `from_limbs`.
    fn to_limbs<'py>(&self, py: Python<'py>) -> PyResult<(Bytes<'py>, Bytes<'py>)> {
        guard(|| {
            let a = self.0.integers()?.dense();
            let mut limbs = reserve(a.entries().iter().map(|x| x.bits().div_ceil(64)).sum(), 1);
            for x in a.entries() {
                x.with_limbs(|own| limbs.extend_from_slice(own));
            }
            let sizes = a.entries().iter().map(|x| x.signed_size().cast_unsigned());
            Ok((packed(py, a.entries().len(), sizes)?, packed(py, limbs.len(), limbs.into_iter())?))
        })
    }

    /// The contents of a file in this format.
    fn to_bytes<'py>(&self, py: Python<'py>, format: &str) -> PyResult<Bytes<'py>> {
        guard(|| {
            let format = format.parse()?;
            let bytes = py.detach(|| self.0.to_bytes(format))?;
            Ok(PyBytes::new_with(py, bytes.len(), |copy| {
                copy.copy_from_slice(&bytes);
                Ok(())
            })?)
        })
    }

    /// Cuts the matrix into tiles of `height` x `width`, and gives the bits of the longest numerator in each.
    fn tile_bits(&self, height: usize, width: usize) -> Vec<Vec<usize>> {
        let mut tiles = vec![
            vec![0; self.0.with_scaled_rows().cols().div_ceil(width)];
            self.0.with_scaled_rows().rows().div_ceil(height)
        ];
        for (i, j, x) in self.0.with_scaled_rows().nonzeros() {
            let tile = &mut tiles[i / height][j / width];
            *tile = x.bits().max(*tile);
        }
        tiles
    }
}

fn denominator<'py>(py: Python<'py>, a: &RationalMatrix) -> PyResult<Bound<'py, PyAny>> {
    if a.is_integral() {
        to_python(py, &Int::ONE)
    } else {
        to_python(py, &a.denominator().clone().into())
    }
}

/// The entry of `a` that has this numerator: an int if it is an integer, and otherwise a `Fraction`.
#[inline]
pub fn entry<'py>(
    py: Python<'py>,
    a: &RationalMatrix,
    numerator: &Int,
) -> PyResult<Bound<'py, PyAny>> {
    if a.is_integral() { to_python(py, numerator) } else { fraction(py, numerator, a) }
}

fn fraction<'py>(
    py: Python<'py>,
    numerator: &Int,
    a: &RationalMatrix,
) -> PyResult<Bound<'py, PyAny>> {
    let bottom = Int::from(a.denominator().clone());
    if bottom.divides(numerator) {
        return to_python(py, &numerator.div_exact(&bottom));
    }
    let terms = (to_python(py, numerator)?, to_python(py, &bottom)?);
    py.import(intern!(py, "fractions"))?.call_method1(intern!(py, "Fraction"), terms)
}

/// Other threads may change an array at any time, so all work is on a copy.
pub fn copy_of(py: Python, array: &PyBuffer<i64>) -> PyResult<Vec<i64>> {
    let mut words = Grid::zeros(array.item_count(), 1).into_entries();
    array.copy_to_slice(py, &mut words).map(|()| words)
}

fn plain_rows(rows: &Bound<PyAny>) -> Outcome<Option<Matrix>> {
    let Ok(rows) = rows.cast_exact::<PyList>() else { return Ok(None) };
    let (count, mut cols, mut entries) = (rows.len(), 0, Vec::<Int>::new());
    for (i, row) in rows.iter().enumerate() {
        let Ok(row) = row.cast_exact::<PyList>() else { return Ok(None) };
        if i == 0 {
            cols = row.len();
            check_shape(count, cols)?;
            entries = reserve(count, cols);
        }
        for (j, x) in row.iter().enumerate().take(cols) {
            let Ok(x) = x.cast_exact::<PyInt>() else { return Ok(None) };
            entries.push(from_python(x, (i, j))?);
        }
        if row.len() != cols {
            return Ok(None);
        }
    }
    Ok((entries.len() == count * cols).then(|| Grid::from_vec(count, cols, entries).into()))
}

pub fn list<'py>(
    py: Python<'py>,
    items: impl ExactSizeIterator<Item = PyResult<Bound<'py, PyAny>>>,
) -> PyResult<Bound<'py, PyList>> {
    let mut made = reserve(items.len(), 1);
    for item in items {
        made.push(item?);
    }
    PyList::new(py, made)
}
