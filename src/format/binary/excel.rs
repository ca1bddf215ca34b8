//! Excel's `.xlsx`. A sheet is written out as CSV, so that titles and labels follow the rules of any table.

use super::archive::damaged;
use crate::error::{Error, Result};
use crate::format::clean::{Syntax, Text, quote};
use crate::format::decode::whole_file;
use crate::format::ledger::Ledger;
use crate::format::select::{Part, read_one};
use crate::format::source::Source;
use crate::format::table::{self, Told};
use crate::format::{Format, Found};
use crate::grid::push;
use crate::limits::Limit;
use calamine::{DataRef, Reader, SheetType, Xlsx};
use std::io::Cursor;

/// Excel keeps 15 digits of a number, and makes the rest zeros.
const KEPT_BELOW: f64 = 1e15;

/// The row, the column and the text of each cell that is not empty.
type Cells = Vec<(usize, usize, String)>;

pub fn read(
    bytes: &[u8],
    ledger: &Ledger,
    skip_lines: usize,
    skip_columns: usize,
) -> Result<Found> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (names, mut parts, mut size) =
        (sheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>(), Vec::new(), 0);
    for name in names {
        let (mut reader, mut cells) =
            (book.worksheet_cells_reader(&name).map_err(damaged)?, Cells::new());
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let Some(text) = text(cell.value, cell.formula.is_some()) else { continue };
            // A shared string can stand in any number of cells.
            size += text.len();
            Limit::ExpandedBytes.check(size, "the text of the cells")?;
            push(&mut cells, (cell.pos.0 as usize, cell.pos.1 as usize, text));
        }
        cells.sort_unstable();
        if cells.iter().any(|(.., text)| {
            text.bytes().any(|byte| byte.is_ascii_digit()) || text.starts_with('#')
        }) {
            parts.push(Part::new(name.as_bytes(), cells));
        } else if !cells.is_empty() {
            ledger.note(format!(
                "skipped the sheet {}, which holds no number",
                quote(name.as_bytes())
            ));
        }
    }
    read_one(
        ledger,
        &parts,
        |ledger, cells| read_sheet(cells, ledger, skip_lines, skip_columns),
        whole_file,
    )
}

/// What is no number must not pass for a label, so it becomes a failed cell.
fn text(value: DataRef, has_formula: bool) -> Option<String> {
    let quoted = |text: &str| {
        Some(format!(
            "\"{}\"",
            text.trim()
                .replace(|c: char| c.is_control() || "\"\\%#(".contains(c), " ")
                .replace("//", "/")
                .replace("/*", "/ ")
        ))
    };
    match value {
        DataRef::Empty => has_formula.then(|| "#FORMULA! without its value".into()),
        DataRef::Int(x) => Some(x.to_string()),
        DataRef::Float(x) if x.abs() >= KEPT_BELOW => Some(format!("{x:.14e}")),
        DataRef::Float(x) => Some(x.to_string()),
        DataRef::String(text) => quoted(&text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(truth) => Some(u8::from(truth).to_string()),
        DataRef::Error(error) => Some(error.to_string()),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Some("#DATE!".into())
        }
    }
    .filter(|text| text != "\"\"")
}

fn read_sheet(
    cells: &Cells,
    ledger: &Ledger,
    skip_lines: usize,
    skip_columns: usize,
) -> Result<Found> {
    let columns = || cells.iter().filter(|(i, ..)| *i >= skip_lines).map(|(_, j, _)| *j);
    // The table may stand anywhere in the sheet.
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let lines = cells.chunk_by(|a, b| a.0 == b.0).filter(|line| line[0].0 >= skip_lines);
    ledger.expand(
        lines
            .clone()
            .count()
            .saturating_mul(right - left)
            .saturating_add(cells.last().map_or(0, |cell| cell.0)),
    )?;
    let csv = as_csv(lines, left, right);
    let told = Told {
        format: Some(Format::Csv),
        likely: None,
        skip_columns: skip_columns.saturating_sub(left),
    };
    let found = Text::new(csv.as_bytes(), skip_lines, Some(Syntax::Any))
        .and_then(|text| table::read(&Source::new(&text, ledger), told));
    found.map_err(|error| match error {
        Error::Parse { line, column, cause } => {
            Error::Parse { line, column: left + cells_before(&csv, line, column) + 1, cause }
        }
        other => other,
    })
}

/// The columns from `left` to `right`, with each row in the line of its number.
fn as_csv<'a>(
    lines: impl Iterator<Item = &'a [(usize, usize, String)]>,
    left: usize,
    right: usize,
) -> String {
    let (mut csv, mut row) = (String::new(), 0);
    for line in lines {
        csv.extend(std::iter::repeat_n('\n', line[0].0 - row));
        let mut column = left;
        for (_, j, text) in line {
            csv.extend(std::iter::repeat_n(',', j - column));
            csv.push_str(text);
            column = *j;
        }
        csv.extend(std::iter::repeat_n(',', right - column));
        row = line[0].0;
    }
    csv
}

/// The cells of a line that end before a character. Both count from 1.
fn cells_before(csv: &str, line: usize, column: usize) -> usize {
    let text = csv.lines().nth(line - 1).unwrap_or_default();
    let before: String = text.chars().take(column - 1).collect();
    before.split('"').step_by(2).map(|unquoted| unquoted.matches(',').count()).sum()
}
