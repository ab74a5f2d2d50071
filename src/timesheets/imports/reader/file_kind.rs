//! Tells what a file is from its first bytes, whatever its name.

use std::io::{self, Read, Seek};

use super::ReadError;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"\x89PNG", "an image"),
    (b"\xFF\xD8\xFF", "an image"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
    (b"<!doctype html", "a web page (HTML)"),
    (b"<html", "a web page (HTML)"),
    (b"<table", "a web page (HTML)"),
    (b"<head", "a web page (HTML)"),
    (b"<meta", "a web page (HTML)"),
    (b"<!--", "a web page (HTML)"),
    (b"{\\rtf", "a rich-text document"),
    (b"<?xml", "an XML document"),
];

pub fn first_bytes(source: &mut (impl Read + Seek)) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.rewind()?;
    source.take(512).read_to_end(&mut head)?;
    Ok(head)
}

pub enum Kind {
    Text,
    Zip,
}

pub fn identify(source: &mut (impl Read + Seek)) -> Result<Kind, ReadError> {
    let head = first_bytes(source)?;
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
        return Ok(Kind::Zip);
    }
    if head.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(ReadError::NeedsSaving {
            what: "an old Excel workbook (.xls), or an Office file that is encrypted with a password",
            advice: "Open it and save it as xlsx or CSV, without a password.",
        });
    }
    let head = head.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&head).trim_ascii_start();
    let starts_with =
        |mark: &[u8]| head.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    match SIGNATURES.iter().find(|(mark, _)| starts_with(mark)) {
        Some((_, what)) => Err(ReadError::Unsupported { what }),
        None => Ok(Kind::Text),
    }
}
