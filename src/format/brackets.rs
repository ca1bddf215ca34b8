//! The formats with brackets: nested lists, PARI's rows between semicolons, printed rows, and calls
//! such as `array(…)` around them. Lists nest two deep, so nothing here recurses.

use super::names::Format;
use super::number::resembles_number;
use super::source::{Source, Span, is_space};
use crate::error::Result;
use crate::grid::Grid;
use crate::matrix::{Int, Matrix, Sparse, check_shape};

/// The calls that may wrap a matrix, and whose syntax each is.
const CALLS: [(&str, Format); 7] = [
    ("array", Format::Numpy),
    ("np.array", Format::Numpy),
    ("numpy.array", Format::Numpy),
    ("np.matrix", Format::Numpy),
    ("Matrix", Format::Magma),
    ("matrix", Format::Sage),
    ("Mat", Format::Pari),
];
const INTEGER_RINGS: [&str; 4] = ["ZZ", "Z", "Integers", "IntegerRing"];

/// Where the matrix starts, if the first line that is no title starts one.
pub fn find_start(source: &Source) -> Option<usize> {
    for line in source.lines(0) {
        let line = source.trim(line);
        let text = &source.text[line.clone()];
        let head =
            &text[..text.iter().position(|byte| b"[{(,".contains(byte)).unwrap_or(text.len())];
        // `A := …`, `%1 = …`, `Out[3]= …` or GAP's `return …`.
        let label = match head.iter().position(|&byte| byte == b'=') {
            _ if text.starts_with(b"return") => "return".len(),
            _ if text.starts_with(b"Out[") => {
                text.iter().position(|byte| b"=:".contains(byte)).map_or(0, |at| at + 1)
            }
            Some(equals) if !text[0].is_ascii_digit() => equals + 1,
            _ => 0,
        };
        let start = source.trim(line.start + label..line.end).start;
        let rest = &source.text[start..line.end];
        let is_call = |name: &str| {
            rest.strip_prefix(name.as_bytes()).is_some_and(|after| after.starts_with(b"("))
        };
        if matches!(rest.first(), Some(b'[' | b'{')) || CALLS.iter().any(|(name, _)| is_call(name))
        {
            return Some(start);
        }
        if resembles_number(text) || matches!(text[0], b',' | b';') {
            return None;
        }
    }
    None
}

pub fn read(source: &Source, start: usize) -> Result<(Matrix, Format)> {
    source.note_titles(source.lines(0).take_while(|line| line.end < start));
    let mut parser = Parser {
        source,
        at: start,
        entries: source.room_for_entries(),
        rows: 0,
        cols: None,
        commas: None,
    };
    let (shape, format) = match parser.peek() {
        Some(b'[' | b'{') => (None, parser.list(false)?),
        _ => parser.call()?,
    };
    while parser.take(b';') {}
    if parser.peek().is_some() {
        return Err(parser.unexpected("the end of the input after the matrix"));
    }
    let (rows, cols) = shape.unwrap_or((parser.rows, parser.cols.unwrap_or(0)));
    check_shape(rows, cols)?;
    if shape.is_some() && parser.rows == 0 && format == Format::Pari {
        return Ok((Sparse::zeros(rows, cols).into(), format));
    }
    if rows.checked_mul(cols) != Some(parser.entries.len())
        || parser.rows > 1 && parser.rows != rows
    {
        let (count, lists) = (parser.entries.len(), parser.rows);
        return Err(source.fault(
            start,
            format!("the size says {rows} x {cols}, but {count} entries follow in {lists} lists"),
        ));
    }
    Ok((Grid::from_vec(rows, cols, parser.entries).into(), format))
}

struct Parser<'a> {
    source: &'a Source<'a>,
    at: usize,
    entries: Vec<Int>,
    rows: usize,
    cols: Option<usize>,
    /// Whether commas stand between entries, once two have been seen.
    commas: Option<bool>,
}

impl Parser<'_> {
    /// The next byte that is not white space, or the bar of one of Sage's subdivisions.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.source.text.get(self.at) {
                Some(&byte) if is_space(byte) || byte == b'|' => self.at += 1,
                next => return next.copied(),
            }
        }
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, byte: u8) -> Result<()> {
        if self.take(byte) { Ok(()) } else { Err(self.unexpected(&format!("`{}`", byte as char))) }
    }

    /// The text up to the next white space or punctuation.
    #[inline]
    fn word(&mut self) -> Span {
        self.peek();
        let ends = |byte: &u8| {
            matches!(
                byte,
                b'\t'
                    ..=b'\r'
                        | b' '
                        | b','
                        | b';'
                        | b'['
                        | b']'
                        | b'{'
                        | b'}'
                        | b'('
                        | b')'
                        | b'|'
                        | b'='
            )
        };
        let (start, rest) = (self.at, &self.source.text[self.at..]);
        self.at += rest.iter().position(ends).unwrap_or(rest.len());
        start..self.at
    }

    fn unexpected(&mut self, expected: &str) -> crate::Error {
        if self.peek().is_none() {
            return self
                .source
                .fault(self.source.end(), format!("the input is cut short: expected {expected}"));
        }
        let word = self.word();
        let found = word.start..word.end.max(word.start + 1);
        if &self.source.text[found.clone()] == b"..." {
            return self.source.integer(found).expect_err("an ellipsis is no integer");
        }
        self.source
            .fault(found.start, format!("expected {expected}, found {}", self.source.quote(found)))
    }

    /// Reads a list of rows, of entries, or one printed row after another.
    fn list(&mut self, in_call: bool) -> Result<Format> {
        let (open, close) = if self.peek() == Some(b'{') { (b'{', b'}') } else { (b'[', b']') };
        self.expect(open)?;
        let start = self.at - 1;
        let format = if self.take(close) {
            Format::Brackets
        } else if self.peek() == Some(open) {
            self.nested_rows(open, close)?
        } else {
            self.flat_rows(start, close, in_call)?
        };
        Ok(if open == b'{' { Format::Mathematica } else { format })
    }

    fn nested_rows(&mut self, open: u8, close: u8) -> Result<Format> {
        let mut commas = false;
        while !self.take(close) {
            if !self.take(open) {
                return Err(self.unexpected(&format!("a row or `{}`", close as char)));
            }
            self.row(self.at - 1, close)?;
            self.expect(close)?;
            commas |= self.take(b',');
        }
        Ok(if commas || self.commas == Some(true) { Format::Json } else { Format::Brackets })
    }

    fn flat_rows(&mut self, start: usize, close: u8, in_call: bool) -> Result<Format> {
        let mut semicolons = self.take(b';');
        if !semicolons {
            self.row(start, close)?;
            while self.take(b';') {
                semicolons = true;
                if self.peek() != Some(close) {
                    self.row(self.at, close)?;
                }
            }
        }
        self.expect(close)?;
        // python-flint prints rows with commas, one after another.
        if semicolons || self.commas == Some(true) && self.peek() != Some(b'[') {
            if self.rows == 1 && self.take(b'~') {
                (self.rows, self.cols) = (self.entries.len(), Some(1));
            }
            return Ok(Format::Pari);
        }
        if !in_call
            && self.peek() != Some(b'[')
            && self.source.text[start..self.at].trim_ascii_end().contains(&b'\n')
        {
            return Err(self.source.fault(
                start,
                "these lines could be one row or several: put each row in brackets",
            ));
        }
        while close == b']' && self.take(b'[') {
            let rule =
                self.source.text[self.at..].iter().take_while(|byte| b"-+".contains(byte)).count();
            if rule > 1 && self.source.text.get(self.at + rule) == Some(&b']') {
                self.at += rule;
            } else {
                self.row(self.at - 1, close)?;
            }
            self.expect(close)?;
        }
        Ok(Format::Sage)
    }

    /// Reads entries up to `close` or a semicolon.
    fn row(&mut self, start: usize, close: u8) -> Result<()> {
        let (before, mut comma) = (self.entries.len(), false);
        while !self.peek().is_some_and(|byte| byte == close || byte == b';') {
            let word = self.word();
            if word.is_empty() && self.peek() != Some(b',') {
                return Err(match self.peek() {
                    Some(b'[' | b'{') => self.source.fault(
                        self.at,
                        "a list inside a row: a matrix nests two deep, or a row was not closed",
                    ),
                    _ => self.unexpected(&format!("a number or `{}`", close as char)),
                });
            }
            let entry = self.source.integer(word.clone())?;
            if self.entries.len() > before && *self.commas.get_or_insert(comma) != comma {
                return Err(self.source.fault(
                    word.start,
                    "commas stand between some entries and not between others",
                ));
            }
            crate::grid::push(&mut self.entries, entry);
            comma = self.take(b',');
        }
        let length = self.entries.len() - before;
        let expected = *self.cols.get_or_insert(length);
        self.rows += 1;
        if length != expected {
            return Err(self
                .source
                .fault(start, super::table::ragged(self.rows, length, expected)));
        }
        Ok(())
    }

    /// Reads `name(ring, rows, cols, list, key=value)`, where each argument is optional.
    fn call(&mut self) -> Result<(Option<(usize, usize)>, Format)> {
        let name = self.word();
        let named =
            CALLS.iter().find(|(call, _)| call.as_bytes() == &self.source.text[name.clone()]);
        let mut format = named.map_or(Format::Json, |&(_, format)| format);
        self.expect(b'(')?;
        let (mut sizes, mut listed) = (Vec::new(), false);
        while !self.take(b')') {
            match self.peek() {
                Some(b'[') if !listed => listed = self.list(true).map(|_| true)?,
                // PARI writes a 1 x 1 matrix so.
                Some(_) if format == Format::Pari && !listed => {
                    listed = self.row(self.at, b')').map(|()| true)?
                }
                Some(b'0'..=b'9') if !listed && sizes.len() < 2 => sizes.push(self.word()),
                _ => self.named_argument(&mut sizes)?,
            }
            if self.peek() != Some(b')') {
                self.expect(b',')?;
            }
        }
        if !listed && format == Format::Sage {
            format = Format::Pari;
        }
        match &sizes[..] {
            [] if listed => Ok((None, format)),
            [rows, cols] => Ok((Some(self.source.shape(rows.clone(), cols.clone())?), format)),
            _ => Err(self.source.fault(
                name.start,
                "give the rows as lists, or the numbers of both rows and columns",
            )),
        }
    }

    fn named_argument(&mut self, sizes: &mut Vec<Span>) -> Result<()> {
        let word = self.word();
        match &self.source.text[word.clone()] {
            b"dtype" => {
                self.expect(b'=')?;
                self.word();
                Ok(())
            }
            b"shape" => {
                sizes.clear();
                self.expect(b'=')?;
                for before in *b"(," {
                    self.expect(before)?;
                    sizes.push(self.word());
                }
                self.expect(b')')
            }
            ring if INTEGER_RINGS.iter().any(|name| name.as_bytes() == ring) => {
                if self.take(b'(') && !self.take(b')') {
                    return Err(self
                        .source
                        .fault(word.start, "the matrix is not over the integers"));
                }
                Ok(())
            }
            _ => {
                self.at = word.start;
                Err(self.unexpected("the ring of integers, a size or a list"))
            }
        }
    }
}
