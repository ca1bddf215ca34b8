//! Lists of facets: in nested brackets, braces or parentheses, or one facet to a line.
//!
//! Before them may stand titles without a digit, a label such as `facets :=`, and the name of a call.
//! Everything after that is read strictly.

use super::source::{Source, Span, is_space};
use crate::error::{Error, Result};
use crate::grid::push;
use crate::matrix::Int;

const OPENING: &[u8] = b"[{(<";
const CLOSING: &[u8] = b"]})>";

pub fn read(source: &Source) -> Result<Vec<Vec<Int>>> {
    let is_title = |line: &Span| {
        let text = &source.text[source.trim(line.clone())];
        text[0].is_ascii_alphabetic()
            && !text.iter().any(|byte| byte.is_ascii_digit() || b"=[{(<".contains(byte))
    };
    source.note_titles(source.lines(0).take_while(is_title));
    let first = source.lines(0).find(|line| !is_title(line));
    let first = first.ok_or_else(|| source.fault(source.end(), "expected a list of facets"))?;
    let mut parser = Parser { source, at: first.start, facets: Vec::new() };
    let is_call = parser.skip_label();
    match parser.peek() {
        Some(byte) if OPENING.contains(&byte) => parser.lists(is_call)?,
        _ => parser.lines()?,
    }
    Ok(parser.facets)
}

struct Parser<'a> {
    source: &'a Source<'a>,
    at: usize,
    facets: Vec<Vec<Int>>,
}

impl Parser<'_> {
    fn rest(&self) -> &[u8] {
        &self.source.text[self.at..]
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.rest().iter().take_while(|&&byte| is_space(byte)).count();
        self.rest().first().copied()
    }

    fn take(&mut self, text: &[u8]) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn unexpected(&mut self, expected: &str) -> Error {
        if self.peek().is_none() {
            return self
                .source
                .fault(self.source.end(), format!("the input is cut short: expected {expected}"));
        }
        let found = self.source.quote(self.at..self.source.line_end(self.at));
        self.source.fault(self.at, format!("expected {expected}, found {found}"))
    }

    /// Passes `name :=`, `name =` or `return`, and then `name(`. Tells whether there was such a call.
    fn skip_label(&mut self) -> bool {
        self.take(b"return ");
        let _ = self.name_before(b":=") || self.name_before(b"=");
        self.name_before(b"(")
    }

    fn name_before(&mut self, mark: &[u8]) -> bool {
        let start = self.at;
        if self.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
            self.at += self
                .rest()
                .iter()
                .take_while(|&&byte| byte.is_ascii_alphanumeric() || b"_.^#".contains(&byte))
                .count();
            if self.take(mark) {
                return true;
            }
        }
        self.at = start;
        false
    }

    /// Takes an opening bracket, and gives the one that closes it.
    fn open(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        let kind = OPENING.iter().position(|&opening| opening == byte)?;
        self.at += 1;
        Some(CLOSING[kind])
    }

    /// One list of facets, or one facet in brackets after another.
    fn lists(&mut self, is_call: bool) -> Result<()> {
        let start = self.at;
        let close = self.open().expect("the caller has seen it");
        let is_nested = self.peek().is_some_and(|byte| OPENING.contains(&byte));
        if !is_nested {
            self.at = start;
        }
        while let Some(inner) = self.open() {
            self.facet(self.source.text.len())?;
            if !self.take(&[inner]) {
                return Err(self.unexpected(&format!("a vertex or `{}`", inner as char)));
            }
            self.take(b",");
        }
        for (is_open, close) in [(is_nested, close), (is_call, b')')] {
            if is_open && !self.take(&[close]) {
                return Err(self.unexpected(&format!("a facet in brackets or `{}`", close as char)));
            }
        }
        while self.take(b";") {}
        match self.peek() {
            Some(_) => Err(self.unexpected("the end of the input after the facets")),
            None => Ok(()),
        }
    }

    fn lines(&mut self) -> Result<()> {
        if self.peek().is_none() {
            return Err(self.unexpected("a list of facets"));
        }
        while self.peek().is_some() {
            let end = self.source.line_end(self.at);
            self.facet(end)?;
            if self.peek().is_some() && self.at < end {
                return Err(self.unexpected("a vertex"));
            }
        }
        Ok(())
    }

    /// Reads vertices, with or without commas, up to `end` or a bracket.
    fn facet(&mut self, end: usize) -> Result<()> {
        let is_bracket = |byte: &u8| OPENING.contains(byte) || CLOSING.contains(byte);
        let (start, mut vertices) = (self.at, Vec::new());
        while self.peek().is_some_and(|byte| !is_bracket(&byte)) && self.at < end {
            let ends = |byte: &u8| byte.is_ascii_whitespace() || *byte == b',' || is_bracket(byte);
            let word = self.at..self.at + self.rest().iter().take_while(|byte| !ends(byte)).count();
            vertices.push(self.source.integer(word.clone())?);
            self.at = word.end;
            if self.peek() == Some(b',') && self.at < end {
                self.at += 1;
            }
        }
        let mut sorted: Vec<&Int> = vertices.iter().collect();
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(self
                .source
                .fault(start, format!("this facet has the vertex {} twice", pair[0])));
        }
        push(&mut self.facets, vertices);
        Ok(())
    }
}
