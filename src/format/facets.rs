//! Lists of facets: in nested brackets, braces or parentheses, or one facet to a line.
//!
//! Before them may stand titles without a digit, a label such as `facets :=`, and the name of a call.
//! Everything after that is read strictly.

use super::clean::Span;
use super::cursor::{Cursor, closing};
use super::source::Source;
use super::titles;
use crate::error::Result;
use crate::grid::{collect, push};
use crate::matrix::Int;

pub fn read(source: &Source) -> Result<Vec<Vec<Int>>> {
    let is_title = |line: &Span| {
        let text = source.get(line);
        text[0].is_ascii_alphabetic()
            && !text.iter().any(|byte| byte.is_ascii_digit() || b"=[{(".contains(byte))
    };
    titles::note(source, source.lines().take_while(is_title));
    let start =
        source.lines().find(|line| !is_title(line)).map_or(source.text.len(), |line| line.start);
    let mut parser = Parser { cursor: Cursor::new(source, start), facets: Vec::new() };
    let is_call = parser.skip_label();
    match parser.cursor.peek() {
        None => return Err(source.unexpected(None, "a list of facets")),
        Some(byte) if closing(byte).is_some() => parser.lists(is_call)?,
        Some(_) => parser.lines()?,
    }
    Ok(parser.facets)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    facets: Vec<Vec<Int>>,
}

impl Parser<'_> {
    /// Passes `name :=`, `name =` or `return`, and then `name(`. Tells whether there was such a call.
    fn skip_label(&mut self) -> bool {
        self.cursor.take_text("return ");
        let _has_label = self.name_before(":=") || self.name_before("=");
        self.name_before("(")
    }

    fn name_before(&mut self, mark: &str) -> bool {
        let (start, cursor) = (self.cursor.at, &mut self.cursor);
        if cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
            cursor.at += cursor
                .rest()
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric() || b"_.^#".contains(byte))
                .count();
            if cursor.take_text(mark) {
                return true;
            }
        }
        cursor.at = start;
        false
    }

    /// One list of facets, or one facet in brackets after another.
    fn lists(&mut self, is_call: bool) -> Result<()> {
        let start = self.cursor.at;
        let outer = self.cursor.open().filter(|_| self.cursor.peek().and_then(closing).is_some());
        if outer.is_none() {
            self.cursor.at = start;
        }
        while let Some(close) = self.cursor.open() {
            self.facet(usize::MAX)?;
            if !self.cursor.take(close) {
                return Err(self.cursor.unexpected(&format!("a vertex or `{}`", close as char)));
            }
            self.cursor.take(b',');
        }
        for close in outer.into_iter().chain(is_call.then_some(b')')) {
            if !self.cursor.take(close) {
                return Err(self
                    .cursor
                    .unexpected(&format!("a facet in brackets or `{}`", close as char)));
            }
        }
        self.cursor.finish("the facets")
    }

    fn lines(&mut self) -> Result<()> {
        while self.cursor.peek().is_some() {
            let end = self.cursor.source.line_end(self.cursor.at);
            self.facet(end)?;
            if self.cursor.peek().is_some() && self.cursor.at < end {
                return Err(self.cursor.unexpected("a vertex"));
            }
        }
        Ok(())
    }

    /// Reads vertices, with or without commas, up to `end` or a bracket.
    fn facet(&mut self, end: usize) -> Result<()> {
        let (start, cursor) = (self.cursor.at, &mut self.cursor);
        let mut vertices = collect(cursor.range()?.into_iter().flatten().map(Int::from));
        while cursor.peek().is_some_and(|byte| !b"[]{}()".contains(&byte)) && cursor.at < end {
            push(&mut vertices, cursor.source.entry(cursor.word())?);
            if cursor.peek() == Some(b',') && cursor.at < end {
                cursor.at += 1;
            }
        }
        let mut sorted = collect(&vertices);
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(cursor
                .source
                .fault(start, format!("this facet has the vertex {} twice", pair[0])));
        }
        push(&mut self.facets, vertices);
        Ok(())
    }
}
