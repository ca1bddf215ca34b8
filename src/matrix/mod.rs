//! The integer matrix of the public API, over a dense and a sparse layout.

mod arithmetic;
mod int;
pub mod moduli;
mod pair;
pub mod rational;
mod reshape;
pub mod sparse;

pub use int::{Int, WORD_DIGITS, dot, extended_gcd, max_bits};
pub use pair::clear_first;
pub use sparse::{Sparse, SparseRow};

use crate::base::error::{Error, Result};
use crate::base::grid::{Grid, push, reserve};
use crate::base::limits::Limit;
use crate::base::unwind::catching;
use crate::runtime::options::Convention;
use rug::Integer;

/// A matrix of integers of any size.
///
/// It is stored densely or sparsely as it was made, which changes no result. The operators `+`,
/// `-` and `*` panic on shapes that do not fit; `checked_add`, `checked_sub` and
/// [`multiply`](crate::multiply) give an error instead.
///
/// ```
/// let a = hnf::Matrix::from_rows([[1, 2], [3, 4]])?;
/// assert_eq!(a, "[[1, 2], [3, 4]]".parse()?);
/// assert_eq!(&a * &a - &a * 5, hnf::Matrix::identity(2)? * 2);
/// # Ok::<(), hnf::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Matrix(pub(crate) Layout);

/// Its first word is 0 or 1, by which the C boundary tells a handle from an object of PARI's.
#[derive(Debug, Clone)]
#[repr(usize)]
pub(crate) enum Layout {
    Dense(Grid<Int>),
    Sparse(Sparse),
}

/// Refuses a shape that no matrix may have.
pub(crate) fn check_shape(rows: usize, cols: usize) -> Result<()> {
    Limit::Dimension.check(rows.max(cols), format_args!("a {rows} x {cols} matrix"))
}

/// Refuses an entry of at least `bits` bits if that is too long.
pub(crate) fn check_entry(i: usize, j: usize, bits: usize) -> Result<()> {
    Limit::EntryBits.check(bits, format_args!("entry ({i}, {j})"))
}

/// Checks a modulus that a caller has given.
pub(crate) fn positive_modulus(q: &Integer) -> Result<Int> {
    q.is_positive()
        .then(|| q.clone().into())
        .ok_or_else(|| Error::Argument(format!("the modulus must be positive, not {q}")))
}

/// The entry at (i, j) with these limbs, unless it is too long.
pub(crate) fn limb_entry(i: usize, j: usize, negative: bool, limbs: &[u64]) -> Result<Int> {
    check_entry(i, j, limbs.iter().rposition(|&limb| limb != 0).unwrap_or(0).saturating_mul(64))?;
    Ok(Int::from_limbs(negative, limbs))
}

fn admit(i: usize, j: usize, x: Integer) -> Result<Int> {
    check_entry(i, j, x.significant_digits::<bool>()).map(|()| x.into())
}

impl Matrix {
    /// The matrix with the given entries, row after row. There must be `rows · cols` of them.
    ///
    /// ```
    /// assert_eq!(hnf::Matrix::new(2, 2, 1..=4)?, "[[1 2] [3 4]]".parse()?);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn new<T: Into<Integer>>(
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = T>,
    ) -> Result<Self> {
        let entries = entries.into_iter().enumerate();
        Self::from_entries(
            rows,
            cols,
            entries.map(|(k, x)| admit(k / cols.max(1), k % cols.max(1), x.into())),
        )
    }

    /// As [`Matrix::new`], but faster.
    ///
    /// ```
    /// assert_eq!(hnf::Matrix::from_i64(1, 2, &[1, -2])?, "[[1 -2]]".parse()?);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn from_i64(rows: usize, cols: usize, entries: &[i64]) -> Result<Self> {
        Self::from_entries(rows, cols, entries.iter().map(|&x| Ok(x.into())))
    }

    pub(crate) fn from_entries<E: From<Error>>(
        rows: usize,
        cols: usize,
        entries: impl Iterator<Item = Result<Int, E>>,
    ) -> Result<Self, E> {
        check_shape(rows, cols)?;
        let mut data = catching(|| Ok(reserve(rows, cols)))?;
        for entry in entries.take(rows * cols + 1) {
            data.push(entry?);
        }
        if data.len() != rows * cols {
            let given =
                if data.len() < rows * cols { data.len().to_string() } else { "more".into() };
            let cause =
                format!("a {rows} x {cols} matrix has {} entries, not {given}", rows * cols);
            return Err(Error::Shape(cause).into());
        }
        Ok(Grid::from_vec(rows, cols, data).into())
    }

    /// From the [`Int::signed_size`] of each entry, and the limbs of all.
    pub(crate) fn from_limbs(
        rows: usize,
        cols: usize,
        sizes: &[i64],
        mut limbs: &[u64],
    ) -> Result<Self> {
        let (total, count) =
            (sizes.iter().map(|size| u128::from(size.unsigned_abs())).sum::<u128>(), limbs.len());
        if total != count as u128 {
            return Err(Error::Argument(format!(
                "the sizes add up to {total} limbs, but `limb_count` is {count}"
            )));
        }
        let entries = sizes.iter().enumerate().map(|(k, &size)| {
            let own;
            (own, limbs) = limbs.split_at(size.unsigned_abs() as usize);
            limb_entry(k / cols.max(1), k % cols.max(1), size < 0, own)
        });
        Self::from_entries(rows, cols, entries)
    }

    /// The matrix with the given rows, which must have the same length.
    ///
    /// ```
    /// assert_eq!(hnf::Matrix::from_rows([[1, 2], [3, 4]])?.to_i64()?, [1, 2, 3, 4]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn from_rows<T: Into<Integer>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self> {
        let (mut entries, mut count, mut cols) = (Vec::<Integer>::new(), 0, None);
        for row in rows {
            let start = entries.len();
            entries.extend(row.into_iter().map(Into::into));
            let len = entries.len() - start;
            let first = *cols.get_or_insert(len);
            if len != first {
                return Err(Error::Shape(format!(
                    "row {count} has {len} entries, row 0 has {first}"
                )));
            }
            count += 1;
        }
        Self::new(count, cols.unwrap_or(0), entries)
    }

    /// The sparse matrix with the given (row, column, value), counted from 0 and in any order.
    /// Values given for the same place are added.
    ///
    /// ```
    /// let a = hnf::Matrix::from_triplets(2, 2, [(1, 0, 5), (0, 1, 2), (1, 0, 1)])?;
    /// assert_eq!(a, "[[0 2] [6 0]]".parse()?);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn from_triplets<T: Into<Integer>>(
        rows: usize,
        cols: usize,
        triplets: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        let triplets = triplets.into_iter().map(|(i, j, x)| Ok((i, j, admit(i, j, x.into())?)));
        Self::from_places(rows, cols, triplets)
    }

    pub(crate) fn from_places(
        rows: usize,
        cols: usize,
        triplets: impl Iterator<Item = Result<(usize, usize, Int)>>,
    ) -> Result<Self> {
        check_shape(rows, cols)?;
        catching(|| {
            let mut a = Sparse::zeros(rows, cols);
            for (k, triplet) in triplets.enumerate() {
                let (i, j, x) = triplet?;
                if i >= rows || j >= cols {
                    let cause =
                        format!("triplet {k} is at ({i}, {j}), outside the {rows} x {cols} matrix");
                    return Err(Error::Argument(cause));
                }
                push(&mut a.rows[i], (j, x));
            }
            for row in &mut a.rows {
                sparse::gather(row);
            }
            Ok(a.into())
        })
    }

    /// The zero matrix, which is held sparsely.
    ///
    /// ```
    /// assert_eq!(hnf::Matrix::zeros(1, 2)?.to_i64()?, [0, 0]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn zeros(rows: usize, cols: usize) -> Result<Self> {
        Self::from_places(rows, cols, std::iter::empty())
    }

    /// The n × n identity matrix, which is held sparsely.
    ///
    /// ```
    /// assert_eq!(hnf::Matrix::identity(2)?.to_i64()?, [1, 0, 0, 1]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn identity(n: usize) -> Result<Self> {
        check_shape(n, n)?;
        catching(|| Ok(Sparse::identity(n).into()))
    }

    /// Sets the entry in row `i` and column `j`, counted from 0.
    ///
    /// ```
    /// let mut a = hnf::Matrix::zeros(1, 2)?;
    /// a.set(0, 1, 7)?;
    /// assert_eq!(a.to_i64()?, [0, 7]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn set(&mut self, i: usize, j: usize, value: impl Into<Integer>) -> Result<()> {
        if i >= self.rows() || j >= self.cols() {
            return Err(Error::Argument(format!(
                "({i}, {j}) is outside the {} matrix",
                self.shape()
            )));
        }
        self.set_entry(i, j, admit(i, j, value.into())?);
        Ok(())
    }

    /// The number of rows.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!(a.rows(), 2);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn rows(&self) -> usize {
        match &self.0 {
            Layout::Dense(a) => a.rows(),
            Layout::Sparse(a) => a.rows.len(),
        }
    }

    /// The number of columns.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!(a.cols(), 3);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn cols(&self) -> usize {
        match &self.0 {
            Layout::Dense(a) => a.cols(),
            Layout::Sparse(a) => a.cols,
        }
    }

    /// The entry in row `i` and column `j`, counted from 0, or `None` outside the matrix.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!((a.get(1, 0), a.get(2, 0)), (Some(4.into()), None));
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn get(&self, i: usize, j: usize) -> Option<Integer> {
        (i < self.rows() && j < self.cols()).then(|| self.entry(i, j).to_gmp())
    }

    /// All entries, as a list of rows.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!(a.to_rows(), [[1, 0, 3], [4, 5, 0]]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn to_rows(&self) -> Vec<Vec<Integer>> {
        (0..self.rows()).map(|i| self.row(i).map(Int::to_gmp).collect()).collect()
    }

    /// All entries, row after row. One that does not fit is an error.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!(a.to_i64()?, [1, 0, 3, 4, 5, 0]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn to_i64(&self) -> Result<Vec<i64>> {
        let mut words = catching(|| Ok(reserve(self.rows(), self.cols())))?;
        words.resize(self.rows() * self.cols(), 0);
        for (i, j, x) in self.nonzeros() {
            words[i * self.cols() + j] = word_at(i, j, x)?;
        }
        Ok(words)
    }

    /// The nonzero entries as (row, column, value), row after row.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!(a.triplets().nth(1), Some((0, 2, 3.into())));
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, Integer)> {
        self.nonzeros().map(|(i, j, x)| (i, j, x.to_gmp()))
    }

    /// The transpose.
    ///
    /// ```
    /// let a: hnf::Matrix = "[[1 0 3] [4 5 0]]".parse()?;
    /// assert_eq!(a.transpose()?, "[[1 4] [0 5] [3 0]]".parse()?);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn transpose(&self) -> Result<Self> {
        catching(|| Ok(self.transposed()))
    }

    pub(crate) fn entry(&self, i: usize, j: usize) -> &Int {
        match &self.0 {
            Layout::Dense(a) => &a[i][j],
            Layout::Sparse(a) => sparse::entry(&a.rows[i], j).unwrap_or(&Int::Small(0)),
        }
    }

    pub(crate) fn set_entry(&mut self, i: usize, j: usize, x: Int) {
        match &mut self.0 {
            Layout::Dense(a) => a[i][j] = x,
            Layout::Sparse(a) => {
                let row = &mut a.rows[i];
                let stored =
                    row.partition_point(|(at, _)| *at < j)..row.partition_point(|(at, _)| *at <= j);
                row.splice(stored, (!x.is_zero()).then_some((j, x)));
            }
        }
    }

    /// Puts entries with distinct columns into a zero row.
    #[inline]
    pub(crate) fn fill_row(
        &mut self,
        i: usize,
        entries: impl ExactSizeIterator<Item = (usize, Int)>,
    ) {
        match &mut self.0 {
            Layout::Dense(a) => {
                for (j, x) in entries {
                    a[i][j] = x;
                }
            }
            Layout::Sparse(a) => {
                a.rows[i].reserve_exact(entries.len());
                a.rows[i].extend(entries.filter(|(_, x)| !x.is_zero()));
                a.rows[i].sort_unstable_by_key(|(j, _)| *j);
            }
        }
    }

    /// The two layouts of row i; the one not in use is empty.
    fn stored_row(&self, i: usize) -> (&[Int], &[(usize, Int)]) {
        match &self.0 {
            Layout::Dense(a) => (&a[i], &[]),
            Layout::Sparse(a) => (&[], &a.rows[i]),
        }
    }

    /// All entries of row i.
    pub(crate) fn row(&self, i: usize) -> impl Iterator<Item = &Int> {
        let (dense, sparse) = self.stored_row(i);
        let mut sparse = sparse.iter().peekable();
        (0..self.cols()).map(move |j| {
            let stored =
                dense.get(j).or_else(|| sparse.next_if(|(at, _)| *at == j).map(|(_, x)| x));
            stored.unwrap_or(&Int::Small(0))
        })
    }

    pub(crate) fn row_nonzeros(&self, i: usize) -> impl Iterator<Item = (usize, &Int)> {
        let (dense, sparse) = self.stored_row(i);
        let dense = dense.iter().enumerate().filter(|(_, x)| !x.is_zero());
        dense.chain(sparse.iter().map(|(j, x)| (*j, x)))
    }

    pub(crate) fn nonzeros(&self) -> impl Iterator<Item = (usize, usize, &Int)> {
        (0..self.rows()).flat_map(|i| self.row_nonzeros(i).map(move |(j, x)| (i, j, x)))
    }

    pub(crate) fn nonzero_count(&self) -> usize {
        match &self.0 {
            Layout::Dense(a) => a.entries().iter().filter(|x| !x.is_zero()).count(),
            Layout::Sparse(a) => a.nonzeros(),
        }
    }

    /// Sizes the job's reserve of memory, on which it unwinds if it runs out, for a matrix like this.
    pub(crate) fn count_as_input(&self) {
        let stored = match &self.0 {
            Layout::Dense(a) => size_of_val(a.entries()),
            Layout::Sparse(a) => size_of::<(usize, Int)>() * a.nonzeros(),
        };
        crate::base::memory::count_input(
            stored + size_of::<SparseRow>() * (self.rows() + self.cols()),
        );
    }

    /// The least b with all entries below 2^b in absolute value.
    pub(crate) fn max_bits(&self) -> usize {
        max_bits(self.nonzeros().map(|(_, _, x)| x))
    }

    /// The shape, as messages give it.
    pub(crate) fn shape(&self) -> String {
        format!("{} x {}", self.rows(), self.cols())
    }

    /// The number of coordinates of a vector.
    pub(crate) fn dimension(&self, convention: Convention) -> usize {
        if convention.by_columns() { self.rows() } else { self.cols() }
    }

    /// Refuses a matrix that is not square, for a `result` that needs one.
    #[inline]
    pub(crate) fn check_square(&self, result: &str) -> Result<()> {
        if self.rows() != self.cols() {
            return Err(Error::Shape(format!(
                "{result} needs a square matrix, not {}",
                self.shape()
            )));
        }
        Ok(())
    }

    /// Refuses two matrices whose vectors have different lengths.
    pub(crate) fn check_same_space(&self, other: &Self, convention: Convention) -> Result<()> {
        if self.dimension(convention) == other.dimension(convention) {
            return Ok(());
        }
        let (vector, first, second) = (convention.vector(), self.shape(), other.shape());
        Err(Error::Shape(format!(
            "the {vector}s of a {first} and a {second} matrix differ in length"
        )))
    }
}

pub(crate) fn identity(n: usize) -> Grid<Int> {
    Grid::from_fn(n, n, |i, j| Int::Small((i == j).into()))
}

/// The entry at (i, j) as a machine word.
pub(crate) fn word_at(i: usize, j: usize, x: &Int) -> Result<i64> {
    x.to_i64().ok_or_else(|| {
        let bits = x.bits();
        Error::Overflow(format!(
            "entry ({i}, {j}) has {bits} bits and does not fit a signed 64-bit integer"
        ))
    })
}

impl From<Grid<Int>> for Matrix {
    fn from(a: Grid<Int>) -> Self {
        Self(Layout::Dense(a))
    }
}

impl From<Sparse> for Matrix {
    fn from(a: Sparse) -> Self {
        Self(Layout::Sparse(a))
    }
}

impl Default for Matrix {
    /// The 0 × 0 matrix.
    fn default() -> Self {
        Grid::default().into()
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        (self.rows(), self.cols()) == (other.rows(), other.cols())
            && self.nonzeros().eq(other.nonzeros())
    }
}

impl Eq for Matrix {}
/// The bits of the longest entry in each column.
pub fn column_bits(a: &Grid<Int>) -> Vec<usize> {
    let mut bits = vec![0; a.cols()];
    for row in a.iter() {
        for (longest, x) in bits.iter_mut().zip(row) {
            *longest = x.bits().max(*longest);
        }
    }
    bits
}
