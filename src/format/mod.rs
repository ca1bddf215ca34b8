//! Matrices as text.
//!
//! Reading goes through three layers: [`decode`] turns bytes into text, [`source`] blanks what is
//! not data, and one reader for each family of formats takes the rest. None of them guesses: what
//! could mean two matrices is an error.

mod brackets;
mod coordinates;
mod decode;
mod number;
mod source;
mod table;
mod write;

use crate::error::{Error, Result, catching};
use crate::matrix::Matrix;
use source::Source;

/// A way to write a matrix.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `[[1 2]` and `[3 4]]`: NTL, fplll, and NumPy's `print`.
    Brackets,
    /// `[[1, 2], [3, 4]]`: JSON, GAP, Python.
    Json,
    /// `[1, 2; 3, 4]`: PARI/GP.
    Pari,
    /// `{{1, 2}, {3, 4}}`.
    Mathematica,
    /// `Matrix(Integers(), 2, 2, [1, 2, 3, 4])`.
    Magma,
    /// `[1 2]` and `[3 4]`, as Sage, Magma and GP print it.
    Sage,
    /// `array([[1, 2], [3, 4]])`.
    Numpy,
    /// A line `2 2`, then the rows: 4ti2.
    FourTiTwo,
    /// `2 2  1 2 3 4` on one line: FLINT.
    Flint,
    /// Cells between commas or, when read, semicolons or tabs.
    Csv,
    /// Rows of numbers between white space.
    Table,
    /// Matrix Market's coordinate format.
    MatrixMarket,
    /// Matrix Market's array format.
    MatrixMarketArray,
    /// The sparse format of LinBox and SpaSM.
    Sms,
}

impl Format {
    /// All formats.
    pub const ALL: &[Self] = &[
        Self::Brackets,
        Self::Json,
        Self::Pari,
        Self::Mathematica,
        Self::Magma,
        Self::Sage,
        Self::Numpy,
        Self::FourTiTwo,
        Self::Flint,
        Self::Csv,
        Self::Table,
        Self::MatrixMarket,
        Self::MatrixMarketArray,
        Self::Sms,
    ];

    /// The name that [`str::parse`] and the command line take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Brackets => "brackets",
            Self::Json => "json",
            Self::Pari => "pari",
            Self::Mathematica => "mathematica",
            Self::Magma => "magma",
            Self::Sage => "sage",
            Self::Numpy => "numpy",
            Self::FourTiTwo => "4ti2",
            Self::Flint => "flint",
            Self::Csv => "csv",
            Self::Table => "table",
            Self::MatrixMarket => "matrix-market",
            Self::MatrixMarketArray => "matrix-market-array",
            Self::Sms => "sms",
        }
    }

    /// Other names that are taken for it.
    pub fn aliases(self) -> &'static [&'static str] {
        match self {
            Self::Brackets => &["ntl", "fplll"],
            Self::Json => &["gap"],
            Self::Pari => &["gp"],
            Self::MatrixMarket => &["mtx"],
            _ => &[],
        }
    }
}

impl std::str::FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let named = |format: &&Self| format.name() == name || format.aliases().contains(&name);
        Self::ALL.iter().find(named).copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::Argument(format!(
                "unknown format `{name}`; the formats are {}",
                names.join(", ")
            ))
        })
    }
}

/// Reads matrices from text, which may be gzipped or in UTF-16.
///
/// ```
/// let reading = hnf::Reader::new().read(b"x;y\r\n1;2\r\n3;4\r\n")?;
/// assert_eq!(reading.matrix.to_i64()?, [1, 2, 3, 4]);
/// assert_eq!(reading.format, hnf::Format::Csv);
/// assert_eq!(reading.notes, ["skipped line 1 as a title or header: `x;y`"]);
/// # Ok::<(), hnf::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct Reader {
    format: Option<Format>,
    skip_lines: usize,
    skip_columns: usize,
}

/// What a [`Reader`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The matrix.
    pub matrix: Matrix,
    /// The format that it was in.
    pub format: Format,
    /// What was skipped, in words.
    pub notes: Vec<String>,
}

impl Reader {
    /// A reader that detects the format.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the format, which settles a text that could be read in two ways.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Ignores the first lines, whatever they hold.
    pub fn skip_lines(self, skip_lines: usize) -> Self {
        Self { skip_lines, ..self }
    }

    /// Ignores the first columns of a CSV file or table, whatever they hold.
    pub fn skip_columns(self, skip_columns: usize) -> Self {
        Self { skip_columns, ..self }
    }

    /// Reads one matrix, which must be all that `bytes` holds.
    pub fn read(&self, bytes: &[u8]) -> Result<Reading> {
        catching(|| {
            let text = decode::text(bytes)?;
            let source = Source::new(&text, self.skip_lines)?;
            let (matrix, format) = self.read_source(&source)?;
            Ok(Reading { matrix, format, notes: source.into_notes() })
        })
    }

    fn read_source(&self, source: &Source) -> Result<(Matrix, Format)> {
        use Format::{Csv, Flint, FourTiTwo, MatrixMarket, MatrixMarketArray, Sms, Table};
        let format = self.format.or_else(|| coordinates::detect(source));
        let bracketed = brackets::find_start(source);
        if matches!(format, Some(Csv | Table | FourTiTwo | Flint))
            || format.is_none() && bracketed.is_none()
        {
            return table::read(source, format, self.skip_columns);
        }
        if self.skip_columns > 0 {
            return Err(Error::Argument(
                "columns can be skipped only in a CSV file or a table".into(),
            ));
        }
        match (format, bracketed) {
            (Some(MatrixMarket | MatrixMarketArray), _) => coordinates::read_matrix_market(source),
            (Some(Sms), _) => Ok((coordinates::read_sms(source)?, Sms)),
            (_, Some(start)) => {
                brackets::read(source, start).map(|(a, found)| (a, format.unwrap_or(found)))
            }
            (_, None) => Err(source.fault(source.first_content(), "expected a matrix in brackets")),
        }
    }
}

impl std::str::FromStr for Matrix {
    type Err = Error;

    /// Reads any format that can be detected.
    fn from_str(text: &str) -> Result<Self> {
        Ok(Reader::new().read(text.as_bytes())?.matrix)
    }
}
