//! Tells what a file is from its first bytes, whatever its name.

use std::io::{self, Read, Seek};

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x1F\x8B", "a gzip archive"),
    (b"\x89PNG", "an image"),
    (b"\xFF\xD8\xFF", "an image"),
    (b"GIF87a", "an image"),
    (b"GIF89a", "an image"),
    (b"II*\0", "an image"),
    (b"MM\0*", "an image"),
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
    /// Or anything else that has no signature.
    Text,
    Zip,
    Pdf,
    /// The container of .doc and .xls, and of a newer Office file with a password.
    OldOffice,
    /// Such as "an image".
    Other(&'static str),
}

pub fn identify(source: &mut (impl Read + Seek)) -> io::Result<Kind> {
    let head = first_bytes(source)?;
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
        return Ok(Kind::Zip);
    }
    if head.starts_with(b"\xD0\xCF\x11\xE0") {
        return Ok(Kind::OldOffice);
    }
    let head = head.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&head).trim_ascii_start();
    let starts_with =
        |mark: &[u8]| head.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    if starts_with(b"%PDF-") {
        return Ok(Kind::Pdf);
    }
    Ok(SIGNATURES
        .iter()
        .find(|(mark, _)| starts_with(mark))
        .map_or(Kind::Text, |(_, what)| Kind::Other(what)))
}
