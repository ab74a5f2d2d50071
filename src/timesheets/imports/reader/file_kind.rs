//! Tells what a file is from its first bytes, whatever its name.

use std::io::{self, Read, Seek};

use super::ReadError;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF"),
    (b"PK\x03\x04", "a spreadsheet workbook or a zip archive"),
    (b"\xD0\xCF\x11\xE0", "an old or password-protected Office document"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"\x89PNG", "an image"),
    (b"\xFF\xD8\xFF", "an image"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
    (b"<!doctype html", "a web page"),
    (b"<html", "a web page"),
    (b"<?xml", "an XML document"),
];

pub fn first_bytes(source: &mut (impl Read + Seek)) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.rewind()?;
    source.take(512).read_to_end(&mut head)?;
    Ok(head)
}

pub fn require_text(source: &mut (impl Read + Seek)) -> Result<(), ReadError> {
    let head = first_bytes(source)?;
    let starts_with =
        |mark: &[u8]| head.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    match SIGNATURES.iter().find(|(mark, _)| starts_with(mark)) {
        Some((_, what)) => Err(ReadError::Unsupported { what }),
        None => Ok(()),
    }
}
