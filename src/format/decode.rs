//! From the bytes of a file to its text: gzip, byte-order marks and UTF-16.

use crate::error::{Error, Result};
use crate::limits::Limit;
use std::borrow::Cow;
use std::io::{Read, sink};

/// The text as UTF-8 or a legacy code page; these agree on everything that a matrix is made of.
pub fn text(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let unpacked = gunzip(bytes)?;
        return Ok(Cow::Owned(unicode(&unpacked)?.into_owned()));
    }
    unicode(bytes)
}

fn at_end(text: &[u8], cause: String) -> Error {
    let (line, column) = super::source::position(text, text.len());
    Error::Parse { line, column, cause }
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let decoder = || {
        flate2::read::MultiGzDecoder::new(bytes).take(Limit::ExpandedBytes.get().saturating_add(1))
    };
    // Measure first, so that a file which unpacks without end costs no memory.
    let size = std::io::copy(&mut decoder(), &mut sink())
        .map_or(0, |size| size.try_into().unwrap_or(usize::MAX));
    Limit::ExpandedBytes.check(size, "the decompressed text")?;
    let mut text = crate::grid::reserve(size, 1);
    match decoder().read_to_end(&mut text) {
        Ok(_) => Ok(text),
        Err(error) => Err(at_end(&text, format!("the gzip data is damaged or cut short: {error}"))),
    }
}

fn unicode(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok(Cow::Borrowed(rest)),
        // Without a mark, the zero half of a first ASCII character shows the byte order.
        [0xff, 0xfe, rest @ ..] | rest @ [1..=127, 0, _, _, ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=127, _, _, ..] => utf16(rest, u16::from_be_bytes),
        _ => Ok(Cow::Borrowed(bytes)),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, [u8]>> {
    let (pairs, odd) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    let text: String = characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    match odd {
        [] => Ok(Cow::Owned(text.into_bytes())),
        _ => Err(at_end(text.as_bytes(), "the UTF-16 text is cut short".into())),
    }
}
