//! Binary files. Whatever they unpack to counts against the limit on expanded size, before it is kept.

mod archive;
mod excel;
mod matlab;
mod numpy;
mod scalars;

use super::Found;
use super::decode::{Binary, whole_file};
use super::ledger::Ledger;
use crate::error::{Error, Result};
use archive::Archive;

pub fn read(
    kind: Binary,
    bytes: &[u8],
    ledger: &Ledger,
    skip_lines: usize,
    skip_columns: usize,
) -> Result<Found> {
    let archive = matches!(kind, Binary::Zip).then(|| Archive::open(bytes)).transpose()?;
    match (kind, archive) {
        (_, Some(archive)) if archive.has("xl/workbook.xml") => {
            excel::read(bytes, ledger, skip_lines, skip_columns)
        }
        _ if skip_lines + skip_columns > 0 => {
            Err(Error::Argument(format!("{kind} has no lines or columns to skip")))
        }
        (_, Some(archive)) if archive.names().any(|name| name.ends_with(".npy")) => {
            numpy::read_archive(&archive, ledger)
        }
        (_, Some(_)) => Err(whole_file(
            "this archive is neither .npz nor .xlsx: unpack it, or save the sheet as .xlsx or CSV",
        )),
        (Binary::Matlab, _) => matlab::read(bytes, ledger),
        _ => numpy::read(bytes, ledger),
    }
}

fn no_matrix(dimensions: usize) -> Error {
    whole_file(format!("a matrix has 2 dimensions, but this array has {dimensions}"))
}
