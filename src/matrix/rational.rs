//! A matrix of fractions.

use crate::base::error::{Error, Result};
use crate::base::memory::require_integers;
use crate::base::unwind::catching;
use crate::matrix::{Int, Matrix};
use once_cell::race::OnceBox;
use rug::{Integer, Rational};
use std::borrow::Cow;

/// Integer numerators over their least common denominator.
///
/// The operations on such matrices are in [`rational`](crate::rational).
///
/// ```
/// let a: hnf::RationalMatrix = "[[1/2 1] [3/2 1]]".parse()?;
/// assert_eq!((a.numerators().to_i64()?, a.denominator()), (vec![1, 2, 3, 2], &2.into()));
/// # Ok::<(), hnf::Error>(())
/// ```
#[derive(Debug, Clone)]
#[repr(C)]
pub struct RationalMatrix {
    /// The numerators over `denominator`, or else over those of `rows`. They come first, since the C
    /// boundary recognises a handle by the first word of its layout.
    stored: Matrix,
    /// The usual 1 is borrowed, so that a matrix of integers costs no further allocation.
    denominator: Cow<'static, Integer>,
    rows: Option<Box<RowDenominators>>,
}

/// The least denominator of each row. If the entries have unrelated denominators, the common one is
/// longer than these by a factor of the number of rows, and so are its numerators.
#[derive(Debug, Clone)]
struct RowDenominators {
    each: Vec<Int>,
    /// The numerators over the common denominator, once an operation has needed them.
    common: OnceBox<Matrix>,
}

impl PartialEq for RationalMatrix {
    fn eq(&self, other: &Self) -> bool {
        self.denominator == other.denominator && self.numerators() == other.numerators()
    }
}

impl Eq for RationalMatrix {}

/// Row i of `numerators` over `denominator(i)`, as numerators and the least denominator of each row.
fn rows_in_lowest_terms<'a>(
    numerators: &Matrix,
    denominator: impl Fn(usize) -> &'a Int,
) -> (Matrix, Vec<Int>) {
    let common = |i: usize| denominator(i).gcd_with(numerators.row_nonzeros(i).map(|(_, x)| x));
    let common = Vec::from_iter((0..numerators.rows()).map(common));
    let least = common.iter().enumerate().map(|(i, common)| denominator(i).div_exact(common));
    (numerators.map_rows(|i, x| x.div_exact(&common[i])), least.collect())
}

impl RationalMatrix {
    /// Cancels what the numerators have in common with the positive `denominator`.
    ///
    /// ```
    /// let a = hnf::RationalMatrix::new("[[2 6]]".parse()?, &4.into())?;
    /// assert_eq!(a, "[[1/2 3/2]]".parse()?);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn new(numerators: Matrix, denominator: &Integer) -> Result<Self> {
        if !denominator.is_positive() {
            return Err(Error::Argument(format!(
                "the denominator must be positive, not {denominator}"
            )));
        }
        if denominator == Integer::ONE {
            return Ok(numerators.into());
        }
        catching(|| {
            let denominator = Int::from(denominator.clone());
            let common = denominator.gcd_with(numerators.nonzeros().map(|(_, _, x)| x));
            let numerators = if common.is_one() {
                numerators
            } else {
                numerators.map_nonzeros(|x| x.div_exact(&common))
            };
            Ok(Self::in_lowest_terms(numerators, denominator.div_exact(&common)))
        })
    }

    /// For numerators that have no factor in common with the positive `denominator`.
    pub(crate) fn in_lowest_terms(numerators: Matrix, denominator: Int) -> Self {
        if denominator.is_one() {
            return numerators.into();
        }
        Self { stored: numerators, denominator: Cow::Owned(denominator.into()), rows: None }
    }

    /// Each row of `numerators` over its own positive denominator. The numerators over the common
    /// one may later abandon a job for lack of memory, so this is for callers that guard every use.
    #[cfg(any(feature = "python", test))]
    pub(crate) fn from_rows(numerators: &Matrix, denominators: &[Int]) -> Self {
        let (stored, each) = rows_in_lowest_terms(numerators, |i| &denominators[i]);
        let denominator = each.iter().fold(Int::ONE, |lcm, own| lcm.lcm(own));
        let is_common = each.iter().all(|own| *own == denominator);
        let rows = (!is_common).then(|| Box::new(RowDenominators { each, common: OnceBox::new() }));
        Self { rows, ..Self::in_lowest_terms(stored, denominator) }
    }

    /// The matrix with each row multiplied by some positive number, at no cost. It has the shape, the
    /// zeros and the rank profiles of this one.
    pub(crate) fn with_scaled_rows(&self) -> &Matrix {
        &self.stored
    }

    /// The numerators over the least denominator of each row, and those denominators.
    pub(crate) fn by_rows(&self) -> (Cow<'_, Matrix>, Cow<'_, [Int]>) {
        if let Some(rows) = &self.rows {
            return (Cow::Borrowed(&self.stored), Cow::Borrowed(&rows.each));
        }
        let denominator = Int::from(self.denominator().clone());
        let (numerators, each) = rows_in_lowest_terms(&self.stored, |_| &denominator);
        (Cow::Owned(numerators), Cow::Owned(each))
    }

    /// Whether all entries are integers.
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert!(!a.is_integral());
    /// # Ok::<(), hnf::Error>(())
    /// ```
    #[inline]
    pub fn is_integral(&self) -> bool {
        matches!(self.denominator, Cow::Borrowed(_))
    }

    /// The matrix itself, for an operation that needs integers.
    ///
    /// # Errors
    /// [`Error::Argument`] names the first entry that is a fraction.
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[4/2 3]]".parse()?;
    /// assert_eq!(a.integers()?.to_i64()?, [2, 3]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    #[inline]
    pub fn integers(&self) -> Result<&Matrix> {
        if self.is_integral() { Ok(&self.stored) } else { Err(self.first_fraction()) }
    }

    #[cold]
    fn first_fraction(&self) -> Error {
        let denominator = Int::from(self.denominator().clone());
        let found = self.numerators().nonzeros().find(|(_, _, x)| !denominator.divides(x));
        let (i, j, _) = found.expect("the denominator is the least");
        Error::Argument(format!(
            "entry ({i}, {j}) is a fraction, and not an integer as is needed here"
        ))
    }

    /// As [`RationalMatrix::integers`], to change entries in place.
    pub(crate) fn integers_mut(&mut self) -> Result<&mut Matrix> {
        self.integers()?;
        Ok(&mut self.stored)
    }

    /// The entry in row `i` and column `j`, counted from 0, or `None` outside the matrix.
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert_eq!(a.get(0, 1), Some((1, 3).into()));
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn get(&self, i: usize, j: usize) -> Option<Rational> {
        Some((self.numerators().get(i, j)?, self.denominator()).into())
    }

    /// The transpose.
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert_eq!(a.transpose()?, "[[1/2] [1/3]]".parse()?);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn transpose(&self) -> Result<Self> {
        let stored = self.numerators().transpose()?;
        Ok(Self { stored, denominator: self.denominator.clone(), rows: None })
    }

    /// The entries times a positive multiple of the denominator.
    pub(crate) fn numerators_over(&self, multiple: &Integer) -> Result<Cow<'_, Matrix>> {
        if multiple == self.denominator() {
            return Ok(Cow::Borrowed(self.numerators()));
        }
        self.numerators().scaled(&multiple.clone().div_exact(&self.denominator)).map(Cow::Owned)
    }

    /// The entries times the [`denominator`](Self::denominator).
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert_eq!(a.numerators().to_i64()?, [3, 2]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    #[inline]
    pub fn numerators(&self) -> &Matrix {
        match &self.rows {
            None => &self.stored,
            Some(rows) => rows.common.get_or_init(|| Box::new(self.over_common(&rows.each))),
        }
    }

    #[cold]
    fn over_common(&self, each: &[Int]) -> Matrix {
        let denominator = Int::from(self.denominator().clone());
        require_integers(self.stored.nonzero_count(), denominator.bits(), "a common denominator");
        let factors = Vec::from_iter(each.iter().map(|own| denominator.div_exact(own)));
        self.stored.map_rows(|i, x| x * &factors[i])
    }

    /// The least positive number whose products with all entries are integers.
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert_eq!(*a.denominator(), 6);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The [`numerators`](Self::numerators) and the [`denominator`](Self::denominator).
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert_eq!(a.into_parts(), ("[[3 2]]".parse()?, 6.into()));
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn into_parts(self) -> (Matrix, Integer) {
        let numerators = if self.rows.is_some() { self.numerators().clone() } else { self.stored };
        (numerators, self.denominator.into_owned())
    }

    /// The entries times a positive `multiple` of the denominator, such as one that two matrices share.
    ///
    /// ```
    /// let a: hnf::RationalMatrix = "[[1/2 1/3]]".parse()?;
    /// assert_eq!(a.into_numerators(&12.into())?.to_i64()?, [6, 4]);
    /// # Ok::<(), hnf::Error>(())
    /// ```
    pub fn into_numerators(self, multiple: &Integer) -> Result<Matrix> {
        if !multiple.is_positive() || !multiple.is_divisible(&self.denominator) {
            return Err(Error::Argument(format!(
                "{multiple} is no positive multiple of the denominator {}",
                self.denominator
            )));
        }
        if multiple == self.denominator() {
            return Ok(self.into_parts().0);
        }
        self.numerators_over(multiple).map(Cow::into_owned)
    }
}

impl From<Matrix> for RationalMatrix {
    #[inline]
    fn from(numerators: Matrix) -> Self {
        Self { stored: numerators, denominator: Cow::Borrowed(Integer::ONE), rows: None }
    }
}
