//! Which reader a text is for.

use super::Found;
use super::clean::{Span, Syntax};
use super::dialects::{
    brackets, cdd, coordinates, framed, latex, normaliz, octave, polymake, printout, r,
    side_by_side, sized, unread,
};
use super::names::Format;
use super::sections::{self, Boundary};
use super::select::{LISTED_PARTS, Part, read_stretch};
use super::source::Source;
use super::table::{self, Told};
use super::titles;
use crate::error::{Error, Result};

/// Gives `None` unless the text has its dialect's marks.
type Dialect = fn(&Source) -> Option<Result<Found>>;

/// The files of other programs. They say themselves where each of their matrices ends.
const SAVED: [Dialect; 8] = [
    octave::read,
    polymake::read_json,
    polymake::read_xml,
    polymake::read_sections,
    normaliz::read,
    cdd::read,
    sized::read_palp,
    side_by_side::read,
];

/// What people paste: one matrix, perhaps among others.
const PRINTED: [Dialect; 4] = [printout::read, r::read, framed::read, polymake::read_rows];

pub fn read(source: &Source, told: Told) -> Result<Found> {
    match sections::fenced(source).filter(|_| source.syntax != Syntax::Latex) {
        None => read_unfenced(source, told),
        Some(parts) => {
            source.note("skipped the text outside the code fence");
            read_stretch(source, &parts, |source| read_unfenced(source, told))
        }
    }
}

fn read_unfenced(source: &Source, told: Told) -> Result<Found> {
    let source = &titles::without_open_prompt(source);
    let marked = match told.format {
        Some(Format::Latex) => Some(latex::read(source)),
        Some(Format::Normaliz) => normaliz::read(source),
        Some(Format::Npy) => {
            return Err(source.fault(source.start, "expected a .npy file, but this is text"));
        }
        Some(_) => None,
        None if source.syntax == Syntax::MatrixMarket => {
            Some(coordinates::read_matrix_market(source))
        }
        None if source.syntax == Syntax::Latex => Some(latex::read(source)),
        None => {
            unread::refuse(source).map(Err).or_else(|| SAVED.iter().find_map(|read| read(source)))
        }
    };
    match marked {
        Some(found) => without_columns_to_skip(told).and(found),
        None => read_sections(source, told),
    }
}

fn without_columns_to_skip(told: Told) -> Result<()> {
    match told.skip_columns {
        0 => Ok(()),
        _ => Err(Error::Argument("columns can be skipped only in a CSV file or a table".into())),
    }
}

/// Reads the text as one matrix, unless it fails to be one or the caller wants a part.
fn read_sections(source: &Source, told: Told) -> Result<Found> {
    let read = |source: &Source| read_matrix(source, told);
    let is_readable =
        |part: &&Part<Span>| source.within(part.content.clone()).trial(|part| read(part).is_ok());
    let several = |boundary| {
        let parts = sections::split(source, boundary);
        (parts.len() > 1 && parts.iter().take(LISTED_PARTS).filter(is_readable).nth(1).is_some())
            .then_some(parts)
    };
    let parts = || several(Boundary::Marked).or_else(|| several(Boundary::Blank));
    if source.ledger.selection().is_none() {
        return read(source).or_else(|error| match (error, parts()) {
            (Error::Parse { line, column, cause }, Some(parts)) => {
                match read_stretch(source, &parts, read) {
                    // Unnamed parts may also be one matrix with a fault.
                    Err(Error::Parse { cause: list, .. }) if parts[1].name.is_empty() => {
                        Err(Error::Parse {
                            line,
                            column,
                            cause: format!("{cause}; or else {list}"),
                        })
                    }
                    listed => listed,
                }
            }
            (error, _) => Err(error),
        });
    }
    let whole = || {
        let name =
            sections::split(source, Boundary::Marked).into_iter().next().map(|part| part.name);
        vec![Part { name: name.unwrap_or_default(), content: source.all() }]
    };
    // GP puts a blank line after every row.
    let are_rows = |parts: &Vec<Part<Span>>| {
        parts[1..].iter().all(|part| source.within(part.content.clone()).lines().nth(1).is_none())
            && source.trial(|all| read(all).is_ok())
    };
    read_stretch(source, &parts().filter(|parts| !are_rows(parts)).unwrap_or_else(whole), read)
}

fn read_matrix(source: &Source, told: Told) -> Result<Found> {
    use Format::{
        Csv, Flint, FourTiTwo, Markdown, MatrixMarket, MatrixMarketArray, Normaliz, Sms, Table,
    };
    let found = match told.format.or_else(|| coordinates::detect(source)) {
        Some(Csv | Table | Markdown | FourTiTwo | Flint | Normaliz) => {
            return table::read(source, told);
        }
        Some(MatrixMarket | MatrixMarketArray) => coordinates::read_matrix_market(source),
        Some(Sms) => coordinates::read_sms(source),
        Some(format) => match brackets::read(source, told.format) {
            Some(found) => found.map(|(a, _)| (a, format)),
            None => Err(source.fault(source.first_content(), "expected a matrix in brackets")),
        },
        None => match PRINTED
            .iter()
            .find_map(|read| read(source))
            .or_else(|| brackets::read(source, None))
        {
            Some(found) => found,
            None => return table::read(source, told),
        },
    };
    without_columns_to_skip(told).and(found)
}
