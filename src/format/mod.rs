//! Matrices as text.
//!
//! Reading goes through three layers: [`decode`] turns bytes into text, [`source`] blanks what is
//! not data, and one reader for each family of formats takes the rest. None of them guesses: what
//! could mean two matrices is an error.

mod brackets;
mod coordinates;
mod decode;
mod facets;
mod names;
mod number;
mod source;
mod table;
mod write;

pub use names::Format;

use crate::error::{Error, Result, catching};
use crate::matrix::Matrix;
use rug::Integer;
use source::Source;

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

/// What [`Reader::read_facets`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FacetReading {
    /// The vertices of each facet.
    pub facets: Vec<Vec<Integer>>,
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

    /// Reads the facets of a simplicial complex: nested brackets or braces, or one facet to a line. Of the
    /// settings only [`Reader::skip_lines`] applies to them, and the others are refused.
    pub fn read_facets(&self, bytes: &[u8]) -> Result<FacetReading> {
        if self.format.is_some() || self.skip_columns > 0 {
            return Err(Error::Argument(
                "a list of facets has no format to name, and no columns to skip".into(),
            ));
        }
        catching(|| {
            let text = decode::text(bytes)?;
            let source = Source::new(&text, self.skip_lines)?;
            let facets = facets::read(&source)?.into_iter();
            let facets =
                facets.map(|facet| facet.into_iter().map(Integer::from).collect()).collect();
            Ok(FacetReading { facets, notes: source.into_notes() })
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
