//! The formats with one row to a line: CSV, white-space tables, and tables under a size line.

use super::names::Format;
use super::number::{Marks, resembles_number, short, unquote};
use super::source::{Source, Span, position};
use crate::error::Result;
use crate::grid::{Grid, push};
use crate::matrix::{Int, Matrix, check_shape};

pub fn ragged(row: usize, length: usize, expected: usize) -> String {
    let entries = if length == 1 { "entry" } else { "entries" };
    format!("ragged rows: row {row} has {length} {entries}, but the first has {expected}")
}

/// Reads `format`, or if it is `None`, whichever of these formats the text must be.
pub fn read(
    source: &Source,
    format: Option<Format>,
    skip_columns: usize,
) -> Result<(Matrix, Format)> {
    let mut table = Table { source, delimiter: None };
    let Some(last) = table.lines(0).last() else {
        return match format {
            Some(format @ (Format::Csv | Format::Table)) => Ok((Grid::default().into(), format)),
            _ => Err(source.fault(source.text.len(), "there is no matrix in the input")),
        };
    };
    if matches!(format, None | Some(Format::Csv)) {
        let has_digit = |line: &Span| source.text[line.clone()].iter().any(u8::is_ascii_digit);
        table.delimiter = table.find_delimiter(
            table.lines(0).filter(has_digit).last().unwrap_or(last.clone()),
            format.is_some(),
        );
    }
    let Some(first) = table.lines(0).find(|line| !table.is_title(line.clone(), skip_columns))
    else {
        let cause =
            format!("there is no row of numbers; the last line is {}", source.quote(last.clone()));
        return Err(source.fault(last.start, cause));
    };
    // Between tabs, two numbers with an empty cell between or before them are a damaged row.
    let is_spaced = table.delimiter.is_none_or(|delimiter| {
        delimiter == b'\t' && table.cells(first.clone()).iter().all(|cell| !cell.is_empty())
    });
    let sized = match format {
        Some(Format::FourTiTwo | Format::Flint) => true,
        None if is_spaced && skip_columns == 0 => has_size_line(source, first.clone())?,
        _ => false,
    };
    if sized {
        source.note_titles(table.lines(0).take_while(|line| line.start < first.start));
        return read_sized(source, first, format);
    }
    let matrix = table.read_rows(first, skip_columns)?;
    Ok((
        matrix,
        format.unwrap_or(if matches!(table.delimiter, None | Some(b'\t')) {
            Format::Table
        } else {
            Format::Csv
        }),
    ))
}

struct Table<'a> {
    source: &'a Source<'a>,
    /// `None` for white space.
    delimiter: Option<u8>,
}

impl Table<'_> {
    /// The lines that hold more than delimiters.
    fn lines(&self, from: usize) -> impl Iterator<Item = Span> + Clone {
        let is_filler = |byte: &u8| b",;\t \"".contains(byte);
        self.source.lines(from).filter(move |line| {
            // In a single column, a pair of quotes is a missing value.
            let text = self.source.text[line.clone()].trim_ascii();
            text == b"\"\"" || !text.iter().all(is_filler)
        })
    }

    /// The last line with a digit holds data, whatever stands above it.
    fn find_delimiter(&self, last: Span, is_csv: bool) -> Option<u8> {
        let line = &self.source.text[last.clone()];
        let cells = |delimiter, span| Self { delimiter: Some(delimiter), ..*self }.cells(span);
        let numbers = |cell: &Span| {
            self.source
                .words(cell.clone())
                .filter(|word| resembles_number(&self.source.text[word.clone()]))
                .count()
        };
        let separates = |&delimiter: &u8| match delimiter {
            // Tabs alone can enclose an empty cell; among spaces or commas they are mere white space.
            b'\t' => {
                let cells = cells(delimiter, last.clone());
                cells.iter().filter(|cell| !cell.is_empty()).count() > 1
                    && cells.iter().all(|cell| numbers(cell) <= 1)
                    && !line.windows(2).any(|pair| pair == b",\t")
            }
            _ => cells(delimiter, last.clone()).len() > 1,
        };
        [b';', b'\t', b','].into_iter().find(separates).or(is_csv.then_some(b','))
    }

    /// The cells of a line, without the white space around them.
    fn cells(&self, line: Span) -> Vec<Span> {
        let Some(delimiter) = self.delimiter else { return self.source.words(line).collect() };
        let (mut cells, mut start, mut quoted) = (Vec::new(), line.start, false);
        for at in line.clone() {
            quoted ^= self.source.text[at] == b'"';
            if self.source.text[at] == delimiter && !quoted {
                cells.push(self.source.trim(start..at));
                start = at + 1;
            }
        }
        cells.push(self.source.trim(start..line.end));
        cells
    }

    fn text(&self, cell: &Span) -> &[u8] {
        unquote(&self.source.text[cell.clone()])
    }

    /// A line without numbers, or one that starts with a word and has more words than numbers.
    fn is_title(&self, line: Span, skip_columns: usize) -> bool {
        let cells = self.cells(line);
        let filled: Vec<&[u8]> = cells
            .iter()
            .skip(skip_columns)
            .map(|cell| self.text(cell))
            .filter(|text| !text.is_empty())
            .collect();
        let numbers = filled.iter().filter(|text| resembles_number(text)).count();
        let is_word = |text: &[u8]| {
            text.iter().filter(|byte| byte.is_ascii_alphabetic()).count() > 2
                && !resembles_number(text)
        };
        numbers == 0
            || is_word(filled[0])
                && 2 * numbers <= filled.len()
                && self.delimiter.is_none()
                && filled.len() > 2
    }

    /// Whether `cells` are 0, 1, 2, … or 1, 2, 3, …
    fn counts(&self, cells: impl Iterator<Item = Span> + Clone) -> bool {
        (0..2).any(|first| {
            cells
                .clone()
                .zip(first..)
                .all(|(cell, k)| short(self.text(&cell)) == Some(Int::Small(k)))
        })
    }

    /// The columns that `header` shows to be an index of the rows from `from` on, as pandas and R
    /// write one: the header leaves their places empty or out, or the column holds no number at all.
    fn index_columns(&self, header: Span, from: usize) -> usize {
        let names = self.cells(header.clone());
        let mut labels = self.lines(from).map(|line| self.cells(line).swap_remove(0));
        let Some((start, row)) = self.lines(from).next().map(|line| (line.start, self.cells(line)))
        else {
            return 0;
        };
        let is_unnamed = |name: &&Span| matches!(self.text(name), b"" | b"Unnamed: 0");
        let unnamed =
            if names.len() == row.len() { names.iter().take_while(is_unnamed).count() } else { 0 };
        let named = &names[unnamed..];
        // A title may also have one word too few, but not quoted, delimited or aligned like this.
        let short_by_one = names.len() + 1 == row.len()
            && (self.source.text[names[0].start..].starts_with(b"\"")
                || self.delimiter.is_some() && names.len() > 1
                || names[0].start > header.start
                    && names[names.len() - 1].end - header.start == row[row.len() - 1].end - start);
        if named.iter().any(|name| resembles_number(self.text(name))) {
            let marked = unnamed == 1 || short_by_one && self.delimiter.is_none();
            return usize::from(
                marked && self.counts(named.iter().cloned()) && self.counts(labels),
            );
        }
        if unnamed > 0 && !named.is_empty() && named.iter().all(|name| !self.text(name).is_empty())
        {
            return unnamed;
        }
        let is_label = |label: Span| !label.is_empty() && !resembles_number(self.text(&label));
        usize::from(
            short_by_one || names.len() == row.len() && row.len() > 1 && labels.all(is_label),
        )
    }

    fn read_rows(&self, first: Span, mut skip_columns: usize) -> Result<Matrix> {
        let (source, mut start) = (self.source, first.start);
        let header = self.lines(0).take_while(|line| line.start < first.start).last();
        let numbered_header = skip_columns == 0
            && self
                .cells(first.clone())
                .iter()
                .all(|cell| self.text(cell).iter().all(u8::is_ascii_digit))
            && self.index_columns(first.clone(), first.end) > 0;
        if numbered_header {
            start = first.end;
        }
        source.note_titles(self.lines(0).take_while(|line| line.start < start));
        if skip_columns == 0 {
            let above = header.clone().map_or(0, |header| self.index_columns(header, start));
            skip_columns = if numbered_header { 1 } else { above };
            match skip_columns {
                0 => {}
                1 => source.note("skipped the first column as an index".into()),
                count => source.note(format!("skipped the first {count} columns as an index")),
            }
        } else {
            source.note(format!("skipped {skip_columns} of the columns, as asked"));
        }
        // They could also stand between two matrices.
        if let Some((_, after)) =
            self.lines(start).zip(self.lines(start).skip(1)).find(|(before, after)| {
                source.original[before.end..after.start].trim_ascii().is_empty()
                    && after.start > before.end + 1
            })
        {
            source.note(format!(
                "skipped blank lines between rows, the first before line {}",
                position(source.original, after.start).0
            ));
        }
        let rows = self.lines(start).map(|line| (line.start, self.cells(line)));
        // Spreadsheets pad every row to the widest cell ever used; a column with a name is no padding.
        let filled = |cells: &[Span]| {
            cells.iter().rposition(|cell| !self.text(cell).is_empty()).map_or(0, |at| at + 1)
        };
        let named = header
            .filter(|_| self.delimiter.is_some())
            .map_or(0, |header| filled(&self.cells(header)));
        let (mut entries, mut count, mut cols) = (source.room_for_entries(), 0, None);
        let widest = if self.delimiter.is_some() {
            rows.clone().map(|(_, cells)| filled(&cells)).max().unwrap_or(0)
        } else {
            usize::MAX
        };
        // Beside numbers without a point, 1.000 may well be a thousand.
        let is_plain = |cell: &Span| short(self.text(cell)).is_some();
        let marks = Marks {
            decimal_comma: matches!(self.delimiter, Some(b';' | b'\t')),
            grouping_point: self.delimiter == Some(b';')
                || rows.clone().any(|(_, cells)| cells.iter().skip(skip_columns).any(is_plain)),
        };
        for (at, mut cells) in rows {
            if count == 0 && cells.len() > widest.max(named) {
                source.note("skipped the empty cells at the end of every row".into());
            }
            cells.truncate(widest.max(named));
            let cells = cells.get(skip_columns..).unwrap_or_default();
            self.refuse_split_thousands(cells)?;
            for cell in cells {
                push(&mut entries, self.entry(cell.clone(), marks, count == 0)?);
            }
            count += 1;
            let expected = *cols.get_or_insert(cells.len());
            if cells.len() != expected {
                return Err(source.fault(at, ragged(count, cells.len(), expected)));
            }
        }
        check_shape(count, cols.unwrap_or(0))?;
        Ok(Grid::from_vec(count, cols.unwrap_or(0), entries).into())
    }

    /// In `1,000` or `1 050`, the separator of thousands has been taken for that of cells.
    fn refuse_split_thousands(&self, cells: &[Span]) -> Result<()> {
        let is_group = |cell: &&Span| {
            matches!(self.source.text[(*cell).clone()], [b'0', b'0'..=b'9', b'0'..=b'9'])
        };
        let padded = cells.iter().all(|cell| cell.len() == 3);
        match cells.iter().skip(1).find(is_group) {
            Some(cell) if !padded && !matches!(self.delimiter, Some(b';' | b'\t')) => {
                let cause = format!(
                    "{} looks like a group of thousands: save the numbers without separators",
                    self.source.quote(cell.clone())
                );
                Err(self.source.fault(cell.start, cause))
            }
            _ => Ok(()),
        }
    }

    fn entry(&self, cell: Span, marks: Marks, in_first_row: bool) -> Result<Int> {
        if let Some(value) = short(&self.source.text[cell.clone()]) {
            return Ok(value);
        }
        self.source.spelled_integer(cell, marks).map_err(|mut error| {
            if let (crate::Error::Parse { cause, .. }, true) = (&mut error, in_first_row) {
                cause.push_str(" (to skip a header or labels, use --skip-lines or --skip-columns)");
            }
            error
        })
    }
}

/// Whether the first line is a size. It is an error if it could as well be a row.
fn has_size_line(source: &Source, first: Span) -> Result<bool> {
    let words: Vec<Span> = source.words(first.clone()).collect();
    let size = |k: usize| words.get(k).and_then(|word| source.count(word.clone(), "").ok());
    let (Some(rows), Some(cols)) = (size(0), size(1)) else { return Ok(false) };
    let mut widths = source.lines(first.end).map(|line| source.words(line).count()).peekable();
    let (alone, mut count, mut like_first) = (widths.peek().is_none(), words.len() - 2, true);
    for width in widths {
        count += width;
        like_first &= width == words.len();
    }
    let adds_up = rows.checked_mul(cols) == Some(count);
    if words.len() == 2 && !like_first {
        // A ragged table of two columns is the likelier fault if the second line has two as well.
        let second = source.lines(first.end).next().map(|line| source.words(line).count());
        return Ok(adds_up || second != Some(2) && second == Some(cols) || second > Some(2));
    }
    // FLINT puts two spaces after the size, and one everywhere else.
    let gap = |k: usize| {
        &source.original[words[k].end..words.get(k + 1).map_or(first.end, |next| next.start)]
    };
    if alone
        && adds_up
        && gap(1).starts_with(b"  ")
        && (0..words.len() - 1).all(|k| k == 1 || gap(k) == b" ")
    {
        return Ok(true);
    }
    if adds_up && (alone || words.len() == 2 && cols == 2) {
        let cause = format!(
            "`{rows} {cols}` could be the size of the matrix or belong to its first row: say which with --from {} or --from table",
            if words.len() == 2 { "4ti2" } else { "flint" }
        );
        return Err(source.fault(words[0].start, cause));
    }
    if alone
        && words.len() > 3
        && gap(1) == b"  "
        && (0..words.len() - 1).all(|k| k == 1 || gap(k) == b" ")
        && rows > 0
        && cols > 0
    {
        let cause = format!(
            "this looks like FLINT's format, but {rows} x {cols} is not {count} entries; if it is one row, use --from table"
        );
        return Err(source.fault(words[0].start, cause));
    }
    Ok(false)
}

fn read_sized(source: &Source, first: Span, format: Option<Format>) -> Result<(Matrix, Format)> {
    let mut words = source.words(first.start..source.text.len());
    let (Some(rows), Some(cols)) = (words.next(), words.next()) else {
        return Err(source.fault(first.start, "expected the numbers of rows and columns"));
    };
    let (start, one_line) = (cols.end, source.words(first.clone()).count() > 2);
    let (rows, cols) = source.shape(rows, cols)?;
    let expected = rows.saturating_mul(cols);
    let mut entries = source.room_for_entries();
    for word in words {
        if entries.len() == expected {
            return Err(source.fault(
                word.start,
                format!("the size line says {rows} x {cols}, but there are more entries"),
            ));
        }
        push(&mut entries, source.integer(word)?);
    }
    // Entries may flow freely; but with a line for each row, a row of another length is a slip.
    let lines = source.lines(start).map(|line| (line.start, source.words(line).count()));
    if lines.clone().count() == rows
        && let Some((row, (at, length))) =
            lines.enumerate().find(|(_, (_, length))| *length != cols)
    {
        return Err(source.fault(
            at,
            format!(
                "ragged rows: row {} has {length} entries, but the size line says {cols}",
                row + 1
            ),
        ));
    }
    if entries.len() < expected {
        let cause = format!(
            "the input is cut short: the size line says {rows} x {cols}, but there are {} entries",
            entries.len()
        );
        return Err(source.fault(source.end(), cause));
    }
    Ok((
        Grid::from_vec(rows, cols, entries).into(),
        format.unwrap_or(if one_line { Format::Flint } else { Format::FourTiTwo }),
    ))
}
