//! The text with everything that is not data blanked out.
//!
//! Cleaning keeps each byte in its place, so that an offset into the clean text names a line and
//! column of the user's file.

use super::number::{self, Fault, JOIN, Marks};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::matrix::Int;
use std::cell::{Cell, RefCell};
use std::ops::Range;

pub type Span = Range<usize>;

/// Skipped lines that are named one by one.
const NOTED_LINES: usize = 5;

pub struct Source<'a> {
    pub original: &'a [u8],
    pub text: Vec<u8>,
    /// The offset after the lines that the caller skips.
    pub start: usize,
    notes: RefCell<Vec<String>>,
    /// The digits that exponents have added so far.
    expanded: Cell<usize>,
}

/// The line and the character at `offset`, both from 1.
pub fn position(text: &[u8], offset: usize) -> (usize, usize) {
    let is_break =
        |&at: &usize| text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
    let (line, start) =
        (0..offset).filter(is_break).fold((1, 0), |(line, _), at| (line + 1, at + 1));
    (line, 1 + String::from_utf8_lossy(&text[start..offset]).chars().count())
}

impl<'a> Source<'a> {
    pub fn new(original: &'a [u8], skip_lines: usize) -> Result<Self> {
        let mut text = crate::grid::reserve(original.len(), 1);
        text.extend_from_slice(original);
        let mut source =
            Self { original, text, start: 0, notes: RefCell::default(), expanded: Cell::new(0) };
        let first_return = if original.contains(&b'\r') { 0 } else { original.len() };
        for at in (first_return..original.len()).filter(|&at| original[at] == b'\r') {
            source.text[at] = if original.get(at + 1) == Some(&b'\n') { b' ' } else { b'\n' };
        }
        for _ in 0..skip_lines.min(original.len()) {
            source.start = original.len().min(source.line_end(source.start) + 1);
        }
        if source.start > 0 {
            source.note(format!(
                "skipped {skip_lines} of the lines, as asked: {}",
                source.quote(0..source.start)
            ));
        }
        source.blank(0..source.start);
        source.clean()?;
        Ok(source)
    }

    fn blank(&mut self, span: Span) {
        self.text[span].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }

    pub fn line_end(&self, from: usize) -> usize {
        self.text[from..]
            .iter()
            .position(|&byte| byte == b'\n')
            .map_or(self.text.len(), |length| from + length)
    }

    fn clean(&mut self) -> Result<()> {
        let is_special =
            |byte: &u8| matches!(*byte, b'#' | b'%' | b'/' | b'(' | b'\\' | JOIN | 0x1a | 0x80..);
        let (mut at, mut comments, mut first_comment) = (0, 0, 0);
        while let Some(distance) = self.text[at..].iter().position(is_special) {
            at += distance;
            if let Some(end) = self.comment_end(at)? {
                if !self.text[at..].starts_with(b"%%") {
                    first_comment = if comments == 0 { at } else { first_comment };
                    comments += 1;
                }
                self.blank(at..end);
                at = end;
                continue;
            }
            let (replacement, length): (&[u8], usize) = match &self.text[at..] {
                [JOIN, ..] => return Err(self.fault(at, "a zero byte: this is not a text file")),
                [b'\\', rest @ ..] => {
                    let spaces =
                        |bytes: &[u8]| bytes.iter().take_while(|&&byte| byte == b' ').count();
                    let before = spaces(rest);
                    match rest.get(before) {
                        Some(b'\n') => {
                            (&[], 2 + before + self.indent_within_number(at, at + 2 + before))
                        }
                        _ => (b"\\", 1),
                    }
                }
                // The minus sign, and the en dash that word processors put for it.
                [0xe2, 0x88, 0x92, ..] | [0xe2, 0x80, 0x93, ..] => (b"-", 3),
                // Curly quotes, a no-break space, and the end-of-file mark of DOS.
                [0xe2, 0x80, 0x9c | 0x9d, ..] => (b"\"", 3),
                [0xc2, 0xa0, ..] => (b"  ", 2),
                [0x1a] => (b" ", 1),
                _ => (&self.original[at..=at], 1),
            };
            self.text[at..at + length].fill(JOIN);
            self.text[at..at + replacement.len()].copy_from_slice(replacement);
            at += length;
        }
        if comments > 0 {
            let line = position(self.original, first_comment).0;
            self.note(match comments {
                1 => format!("skipped a comment on line {line}"),
                _ => format!("skipped {comments} comments, the first on line {line}"),
            });
        }
        Ok(())
    }

    /// Magma indents the rest of a number that it has broken at `backslash`.
    fn indent_within_number(&self, backslash: usize, next_line: usize) -> usize {
        let indent = self.text[next_line..].iter().take_while(|&&byte| byte == b' ').count();
        let digit_at = |at: usize| self.text.get(at).is_some_and(u8::is_ascii_digit);
        if backslash > 0 && digit_at(backslash - 1) && digit_at(next_line + indent) {
            indent
        } else {
            0
        }
    }

    /// The end of the comment that starts at `at`, if one does.
    fn comment_end(&self, at: usize) -> Result<Option<usize>> {
        let rest = &self.text[at..];
        let stands_apart =
            at == 0 || matches!(self.text[at - 1], b' ' | b'\t' | b'\n' | b']' | b'}');
        let until = |close: &[u8]| match rest[2..].windows(2).position(|pair| pair == close) {
            Some(length) => Ok(Some(at + length + 4)),
            None => Err(self.fault(at, "this comment is never closed")),
        };
        let run = |byte: fn(&u8) -> bool, from: usize| {
            from + rest[from..].iter().take_while(|x| byte(x)).count()
        };
        match rest {
            [b'/', b'*', ..] => until(b"*/"),
            [b'(', b'*', ..] => until(b"*)"),
            // A spreadsheet's failed cell, in any language: #N/A, #DIV/0!, #WERT!.
            [b'#', b'A'..=b'Z', b'A'..=b'Z' | b'/', ..] if is_cell_error(rest) => Ok(None),
            // Mathematica applies a function with `//`.
            [b'/', b'/', ..]
                if self.text[..at].ends_with(b"]")
                    || self.text[at.saturating_sub(8)..at].trim_ascii_end().ends_with(b"}") =>
            {
                Ok(None)
            }
            // A cell too narrow for its number.
            [b'#', b'#', ..]
                if matches!(rest.get(run(|&x| x == b'#', 0)), Some(b',' | b';' | b'\t')) =>
            {
                Ok(None)
            }
            // GP labels its results `%1 = `.
            [b'%', b'0'..=b'9', ..] if rest[run(u8::is_ascii_digit, 1)..].starts_with(b" =") => {
                Ok(None)
            }
            [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'\\', b'\\', ..] if stands_apart => {
                Ok(Some(self.line_end(at)))
            }
            _ => Ok(None),
        }
    }

    /// The lines from `from` on that are not blank.
    pub fn lines(&self, mut from: usize) -> impl Iterator<Item = Span> + Clone {
        let all = std::iter::from_fn(move || {
            let line = (from < self.text.len()).then(|| from..self.line_end(from))?;
            from = line.end + 1;
            Some(line)
        });
        all.filter(|line| !self.trim(line.clone()).is_empty())
    }

    pub fn trim(&self, span: Span) -> Span {
        let text = &self.text[span.clone()];
        let start = span.start + text.iter().take_while(|&&byte| is_space(byte)).count();
        start..start.max(span.end - text.iter().rev().take_while(|&&byte| is_space(byte)).count())
    }

    /// The runs between white space in `span`.
    pub fn words(&self, span: Span) -> impl Iterator<Item = Span> + Clone {
        let mut at = span.start;
        std::iter::from_fn(move || {
            let start = at + self.text[at..span.end].iter().position(|&byte| !is_space(byte))?;
            at = self.text[start..span.end]
                .iter()
                .position(u8::is_ascii_whitespace)
                .map_or(span.end, |length| start + length);
            Some(start..at)
        })
    }

    /// An empty list with room for the numbers in the text, which growing would copy several times.
    pub fn room_for_entries(&self) -> Vec<Int> {
        let ends = |pair: &[u8]| {
            usize::from(
                pair[0].is_ascii_digit()
                    & matches!(pair[1], b'\t'..=b' ' | b',' | b';' | b']' | b'}' | b'"'),
            )
        };
        crate::grid::reserve(self.text.windows(2).map(ends).sum::<usize>() + 1, 1)
    }

    pub fn first_content(&self) -> usize {
        self.trim(0..self.text.len()).start
    }

    /// The offset just after the last data.
    pub fn end(&self) -> usize {
        self.trim(0..self.text.len()).end
    }

    pub fn fault(&self, offset: usize, cause: impl Into<String>) -> Error {
        let (line, column) = position(self.original, offset);
        Error::Parse { line, column, cause: cause.into() }
    }

    /// The user's text in `span`, shortened and between backticks.
    pub fn quote(&self, span: Span) -> String {
        let text =
            String::from_utf8_lossy(&self.original[span.start..span.end.min(span.start + 200)]);
        let shown: String =
            text.trim().chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
        format!("`{shown}{}`", if text.trim().chars().count() > 40 { "…" } else { "" })
    }

    pub fn note(&self, note: String) {
        self.notes.borrow_mut().push(note);
    }

    pub fn note_titles(&self, lines: impl Iterator<Item = Span>) {
        let mut lines = lines.fuse();
        for line in lines.by_ref().take(NOTED_LINES) {
            let number = position(self.original, line.start).0;
            self.note(format!("skipped line {number} as a title or header: {}", self.quote(line)));
        }
        if let more @ 1.. = lines.count() {
            self.note(format!("skipped {more} more lines of text"));
        }
    }

    pub fn into_notes(self) -> Vec<String> {
        self.notes.into_inner()
    }

    /// The integer that `span` spells.
    #[inline]
    pub fn integer(&self, span: Span) -> Result<Int> {
        number::short(&self.text[span.clone()])
            .map_or_else(|| self.spelled_integer(span, Marks::default()), Ok)
    }

    /// As [`Source::integer`], in a file that a spreadsheet of any country may have written.
    pub fn spelled_integer(&self, span: Span, marks: Marks) -> Result<Int> {
        let spelling = number::Spelling::new(&self.text[span.clone()], marks).map_err(|fault| {
            let text = self.quote(span.clone());
            self.fault(
                span.start,
                match fault {
                    Fault::Empty => "an empty cell, where a number should be".into(),
                    Fault::Ellipsis => format!(
                        "{text} stands for entries that were left out: print the whole matrix"
                    ),
                    Fault::Fraction => format!("{text} is a fraction, not an integer"),
                    Fault::Rounded => {
                        format!("{text} has been rounded: save the number with all its digits")
                    }
                    Fault::Grouped => format!(
                        "{text} could have a decimal mark or a thousands separator: save it without"
                    ),
                    Fault::Mistyped => format!("{text} is not an integer"),
                },
            )
        })?;
        self.expanded.set(self.expanded.get().saturating_add(spelling.zeros));
        let within = Limit::EntryBits.check(spelling.bits(), "this number");
        self.locate(
            span.start,
            within.and(Limit::ExpandedBytes.check(self.expanded.get(), "the text written out")),
        )?;
        Ok(spelling.value())
    }

    /// Adds the place to the message of a limit.
    pub fn locate<T>(&self, offset: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            Error::Limit(cause) => Error::Limit(self.fault(offset, cause).to_string()),
            other => other,
        })
    }

    /// A size, count or index.
    pub fn count(&self, span: Span, what: &str) -> Result<usize> {
        let text = &self.text[span.clone()];
        if text.is_empty() || !text.iter().all(u8::is_ascii_digit) {
            return Err(
                self.fault(span.start, format!("expected {what}, found {}", self.quote(span)))
            );
        }
        Ok(text.iter().fold(0usize, |value, digit| {
            value.saturating_mul(10).saturating_add((digit - b'0').into())
        }))
    }

    /// The numbers of rows and columns in these two words.
    pub fn shape(&self, rows: Span, cols: Span) -> Result<(usize, usize)> {
        let start = rows.start;
        let shape =
            (self.count(rows, "the number of rows")?, self.count(cols, "the number of columns")?);
        self.locate(start, crate::matrix::check_shape(shape.0, shape.1)).map(|()| shape)
    }
}

fn is_cell_error(text: &[u8]) -> bool {
    let name =
        text[1..].iter().take_while(|byte| matches!(byte, b'A'..=b'Z' | b'/' | b'0')).count();
    text.starts_with(b"#N/A")
        || matches!(text.get(1 + name), Some(b'!' | b'?' | b',' | b';' | b'\t'))
}

pub fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == JOIN
}
