//! Writing each format.

use super::names::Format;
use crate::matrix::{Int, Matrix};
use std::fmt::{Display, Formatter, Result, Write};

impl Matrix {
    /// The matrix as text in `format`, without a final line break.
    ///
    /// A matrix without rows or columns keeps its shape in the formats that state one.
    pub fn display(&self, format: Format) -> impl Display {
        Formatted(self, format)
    }

    /// The text of [`Matrix::display`], or an error if there is no memory for it.
    pub fn to_text(&self, format: Format) -> crate::Result<String> {
        let digits: usize = self.nonzeros().map(|(_, _, x)| x.bits() / 3).sum();
        let cells = match format {
            Format::Sms | Format::MatrixMarket => 8 * self.nonzeros().count(),
            _ => self.rows().saturating_mul(self.cols() + 4),
        };
        let room = crate::error::catching(|| {
            Ok(crate::grid::reserve(cells.saturating_mul(3).saturating_add(digits), 1))
        });
        let mut text = String::from_utf8(room?).expect("it is empty");
        write!(text, "{}", self.display(format)).expect("a string takes any text");
        Ok(text)
    }
}

impl Display for Matrix {
    /// Writes [`Format::Brackets`].
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Formatted(self, Format::Brackets).fmt(f)
    }
}

struct Formatted<'a>(&'a Matrix, Format);

impl Display for Formatted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self(a, format) = *self;
        let (rows, cols) = (a.rows(), a.cols());
        let empty = rows == 0 || cols == 0;
        match format {
            Format::Brackets => list(f, a, ["[", "[", " ", "]", "\n", "]"]),
            Format::Json => list(f, a, ["[", "[", ", ", "]", ",\n ", "]"]),
            Format::Mathematica => list(f, a, ["{", "{", ", ", "}", ",\n ", "}"]),
            Format::Pari if empty => write!(f, "matrix({rows}, {cols})"),
            Format::Pari if rows == 1 => list(f, a, ["Mat([", "", ", ", "", "", "])"]),
            // GP ends an expression at a line break.
            Format::Pari => list(f, a, ["[", "", ", ", "", "; ", "]"]),
            Format::Magma if empty => write!(f, "Matrix(Integers(), {rows}, {cols}, [])"),
            Format::Magma => list(
                f,
                a,
                [&format!("Matrix(Integers(), {rows}, {cols}, [\n"), "", ", ", "", ",\n", "])"],
            ),
            Format::Sage if empty => f.write_str("[]"),
            Format::Sage => list(f, a, ["", "[", " ", "]", "\n", ""]),
            Format::Numpy if empty => write!(f, "array([], shape=({rows}, {cols}), dtype=int64)"),
            Format::Numpy => {
                // Without this, NumPy would round entries between 2^63 and 2^64 to floats.
                let long = a.nonzeros().any(|(_, _, x)| x.to_i64().is_none());
                list(
                    f,
                    a,
                    [
                        "array([",
                        "[",
                        ", ",
                        "]",
                        ",\n       ",
                        if long { "], dtype=object)" } else { "])" },
                    ],
                )
            }
            // The two spaces tell a reader that this is no row.
            Format::FourTiTwo | Format::Flint if empty => write!(f, "{rows} {cols}  "),
            Format::FourTiTwo => list(f, a, [&format!("{rows} {cols}\n"), "", " ", "", "\n", ""]),
            Format::Flint => list(f, a, [&format!("{rows} {cols}  "), "", " ", "", " ", ""]),
            Format::Csv => list(f, a, ["", "", ",", "", "\n", ""]),
            Format::Table => list(f, a, ["", "", " ", "", "\n", ""]),
            Format::MatrixMarket => {
                write!(
                    f,
                    "%%MatrixMarket matrix coordinate integer general\n{rows} {cols} {}",
                    a.nonzeros().count()
                )?;
                triplets(f, a)
            }
            Format::MatrixMarketArray => {
                write!(f, "%%MatrixMarket matrix array integer general\n{rows} {cols}")?;
                (0..cols)
                    .try_for_each(|j| (0..rows).try_for_each(|i| write!(f, "\n{}", a.entry(i, j))))
            }
            Format::Sms => {
                write!(f, "{rows} {cols} M")?;
                triplets(f, a)?;
                f.write_str("\n0 0 0")
            }
        }
    }
}

fn list(
    f: &mut Formatter<'_>,
    a: &Matrix,
    [open, open_row, between, close_row, between_rows, close]: [&str; 6],
) -> Result {
    f.write_str(open)?;
    // A row goes out in one piece: a normal form is mostly zeros, and a call for each costs more.
    let mut line = String::new();
    for i in 0..a.rows() {
        line.clear();
        line.push_str(if i == 0 { "" } else { between_rows });
        line.push_str(open_row);
        for (j, x) in a.row(i).enumerate() {
            line.push_str(if j == 0 { "" } else { between });
            match x {
                Int::Small(0) => line.push('0'),
                _ => write!(line, "{x}")?,
            }
        }
        line.push_str(close_row);
        f.write_str(&line)?;
    }
    f.write_str(close)
}

fn triplets(f: &mut Formatter<'_>, a: &Matrix) -> Result {
    a.nonzeros().try_for_each(|(i, j, x)| write!(f, "\n{} {} {x}", i + 1, j + 1))
}
