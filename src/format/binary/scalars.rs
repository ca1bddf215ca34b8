//! Arrays of machine numbers, and the matrices that they make.

use super::archive::damaged;
use crate::error::{Error, Result};
use crate::format::ledger::{Ledger, located};
use crate::format::number::Marks;
use crate::matrix::{Int, Matrix, check_shape};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Bool,
    Signed,
    Unsigned,
    Float,
}

#[derive(Clone, Copy)]
pub struct Scalars<'a> {
    pub kind: Kind,
    size: usize,
    is_big_endian: bool,
    bytes: &'a [u8],
}

enum Value {
    Whole(i128),
    /// With the largest number up to which its type holds every integer.
    Float(f64, f64),
}

impl<'a> Scalars<'a> {
    /// `None` unless numbers of this kind have this size.
    pub fn new(kind: Kind, size: usize, is_big_endian: bool, bytes: &'a [u8]) -> Option<Self> {
        let is_known = matches!(size, 4 | 8) || matches!(size, 1 | 2) && kind != Kind::Float;
        is_known.then_some(Self { kind, size, is_big_endian, bytes })
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.size
    }

    fn value(&self, k: usize) -> Value {
        let (bytes, append) =
            (self.bytes[k * self.size..][..self.size].iter(), |word: u64, byte: &u8| {
                word << 8 | u64::from(*byte)
            });
        let word =
            if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) };
        let unused_bits = 64 - 8 * self.size;
        match self.kind {
            Kind::Bool => Value::Whole((word != 0).into()),
            Kind::Unsigned => Value::Whole(word.into()),
            Kind::Signed => Value::Whole(((word << unused_bits) as i64 >> unused_bits).into()),
            Kind::Float if self.size == 4 => Value::Float(
                f32::from_bits(word as u32).into(),
                2f64.powi(f32::MANTISSA_DIGITS as i32),
            ),
            Kind::Float => {
                Value::Float(f64::from_bits(word), 2f64.powi(f64::MANTISSA_DIGITS as i32))
            }
        }
    }

    /// Number k, which must be there and of an integer type.
    pub fn signed(&self, k: usize) -> Result<i128> {
        match (k < self.len()).then(|| self.value(k)) {
            Some(Value::Whole(x)) => Ok(x),
            _ => Err(damaged("an index or a size is missing")),
        }
    }

    pub fn index(&self, k: usize) -> Result<usize> {
        self.signed(k)?.try_into().map_err(|_| damaged("an index is negative"))
    }

    /// Number k as the entry in row i and column j, from 0.
    pub fn entry(&self, k: usize, (i, j): (usize, usize), ledger: &Ledger) -> Result<Int> {
        let entry = match (k < self.len())
            .then(|| self.value(k))
            .ok_or_else(|| damaged("an entry is missing"))?
        {
            Value::Whole(x) => return Ok(ledger.integer(x.into())),
            Value::Float(x, exact) if x.fract() == 0.0 && x.abs() <= exact => {
                return Ok(ledger.integer((x as i64).into()));
            }
            Value::Float(x, _) if x.fract() == 0.0 && !ledger.numbers.exact_decimals => {
                Err(Error::Argument(format!(
                    "{x:e} is beyond the range in which its type holds every integer, and may have been rounded: take it as exact with --rational"
                )))
            }
            Value::Float(x, _) => {
                // A whole one has all its digits, and any other the fewest that identify it.
                let text = match self.size {
                    _ if x.fract() == 0.0 => format!("{x:.0}"),
                    4 => (x as f32).to_string(),
                    _ => x.to_string(),
                };
                ledger.spelled(text.as_bytes(), text.as_bytes(), Marks::default())
            }
        };
        entry.map_err(|error| {
            located(error, |cause| Error::Parse { line: i + 1, column: j + 1, cause })
        })
    }

    pub fn dense(
        &self,
        (rows, cols): (usize, usize),
        by_columns: bool,
        ledger: &Ledger,
    ) -> Result<Matrix> {
        check_shape(rows, cols)?;
        if rows.checked_mul(cols) != Some(self.len()) {
            return Err(damaged(format!("a {rows} x {cols} matrix has {} entries", self.len())));
        }
        let entry = |(i, j)| {
            self.entry(if by_columns { j * rows + i } else { i * cols + j }, (i, j), ledger)
        };
        Matrix::from_entries(rows, cols, (0..rows * cols).map(|k| entry((k / cols, k % cols))))
    }

    /// The matrix that has number k in each of these places. Those for one place add up, and truths stay true.
    pub fn sparse(
        &self,
        (rows, cols): (usize, usize),
        places: impl Iterator<Item = Result<(usize, (usize, usize))>>,
        ledger: &Ledger,
    ) -> Result<Matrix> {
        let triplet = |(k, (i, j))| match i < rows && j < cols {
            true => Ok((i, j, self.entry(k, (i, j), ledger)?)),
            false => {
                Err(damaged(format!("entry ({i}, {j}) is outside the {rows} x {cols} matrix")))
            }
        };
        let a = Matrix::from_places(rows, cols, places.map(|place| triplet(place?)))?;
        Ok(if self.kind == Kind::Bool { a.map_nonzeros(|_| Int::ONE) } else { a })
    }
}

/// For compressed lines: each entry's number, with its line and its place in that line. Line l has the
/// entries from `starts[l]` to `starts[l + 1]`.
pub fn compressed<'a>(
    lines: usize,
    starts: Scalars<'a>,
    indices: Scalars<'a>,
) -> Result<impl Iterator<Item = Result<(usize, (usize, usize))>>> {
    let starts: Vec<usize> =
        (0..starts.len()).map(|line| starts.index(line)).collect::<Result<_>>()?;
    if starts.len().checked_sub(1) != Some(lines) || starts[0] != 0 || !starts.is_sorted() {
        return Err(damaged("the lines of a sparse matrix are out of order"));
    }
    Ok((0..lines).flat_map(move |line| {
        (starts[line]..starts[line + 1]).map(move |k| Ok((k, (line, indices.index(k)?))))
    }))
}
