//! Reading, and the limits on what is read.

use super::answer::Answer;
use super::errors::guard;
use super::integers::size;
use super::options::{answer, member};
use crate::{Complex, Limit, Reader};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// ((numerators, denominator), notes). `skips` are lines and columns.
#[pyfunction]
pub fn read<'py>(
    py: Python<'py>,
    data: &[u8],
    file_name: &[u8],
    format: Option<String>,
    skips: (Bound<PyAny>, Bound<PyAny>),
    selection: &str,
    rational: bool,
) -> PyResult<Bound<'py, PyAny>> {
    guard(|| {
        let mut reader = Reader::new().fractions(true).rational(rational);
        reader = reader.skip_lines(size(&skips.0)?).skip_columns(size(&skips.1)?);
        reader = reader.file_name(&*String::from_utf8_lossy(file_name));
        if let Some(name) = format {
            reader = reader.format(name.parse()?);
        }
        let reading = py.detach(|| match selection {
            "" => reader.read(data),
            _ => reader.read_selected(data, selection),
        })?;
        Ok(Answer::from(((reading.matrix, reading.denominator), reading.notes)).into_python(py)?)
    })
}

/// (complex, notes).
#[pyfunction]
pub fn read_facets<'py>(data: &[u8], options: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyAny>> {
    answer(options, |o| {
        let reading = Reader::new().read_facets(data)?;
        Ok((Complex::from_facets(reading.facets, o)?, reading.notes).into())
    })
}

#[pyfunction]
pub fn get_limit(limit: &Bound<PyAny>) -> PyResult<u64> {
    member(limit, Limit::ALL, Limit::name, "limit").map(Limit::get)
}

#[pyfunction]
pub fn set_limit(limit: &Bound<PyAny>, value: u64) -> PyResult<()> {
    member(limit, Limit::ALL, Limit::name, "limit").map(|limit| limit.set(value))
}
