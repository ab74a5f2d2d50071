//! Finds a text file's encoding.

use std::io::{self, Read, Seek};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::kind::first_bytes;

pub const CHUNK_BYTES: u64 = 64 * 1024;
/// The detector is slow, and this many chunks with accents in them tell it enough.
const CHUNKS_TO_GUESS_FROM: usize = 8;

#[derive(Clone, Copy)]
pub struct Detected {
    pub encoding: &'static Encoding,
    /// A code page leaves no mark in the file, so it can only be guessed.
    pub guessed: bool,
}

pub fn detect(source: &mut (impl Read + Seek)) -> io::Result<Detected> {
    let head = first_bytes(source)?;
    let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&head));
    Ok(match marked {
        Some(encoding) => Detected { encoding, guessed: false },
        None if is_mostly_utf8(source)? => Detected { encoding: UTF_8, guessed: false },
        None => Detected { encoding: guess_code_page(source)?, guessed: true },
    })
}

/// In UTF-16, every other byte of Latin, Greek, Cyrillic, Hebrew or Arabic text is lower than a tab.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let low_from = |first| head.iter().skip(first).step_by(2).filter(|byte| **byte < b'\t').count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|(first, _)| low_from(*first) > head.len() / 4)
        .map(|(_, encoding)| encoding)
}

/// A few stray bytes must not turn every other accent in a UTF-8 file into two wrong letters.
fn is_mostly_utf8(source: &mut (impl Read + Seek)) -> io::Result<bool> {
    let mut valid = 0_usize;
    let mut invalid = 0_usize;
    let mut chunk = Vec::new();
    source.rewind()?;
    while source.take(CHUNK_BYTES).read_to_end(&mut chunk)? > 0 {
        // What is invalid at the very end may be a character that the next chunk completes.
        let mut unfinished: &[u8] = &[];
        for piece in chunk.utf8_chunks() {
            invalid = invalid.saturating_add(usize::from(!unfinished.is_empty()));
            valid = valid.saturating_add(piece.valid().bytes().filter(|byte| *byte >= 0xC0).count());
            unfinished = piece.invalid();
        }
        chunk = unfinished.to_vec();
    }
    Ok(valid >= invalid.saturating_add(usize::from(!chunk.is_empty())))
}

fn guess_code_page(source: &mut (impl Read + Seek)) -> io::Result<&'static Encoding> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut chunks_left = CHUNKS_TO_GUESS_FROM;
    let mut chunk = Vec::new();
    let mut may_be_mid_character = false;
    source.rewind()?;
    while chunks_left > 0 && source.take(CHUNK_BYTES).read_to_end(&mut chunk)? > 0 {
        if may_be_mid_character || !chunk.is_ascii() {
            detector.feed(&chunk, false);
            chunks_left = chunks_left.saturating_sub(1);
        }
        may_be_mid_character = chunk.last().is_some_and(|byte| !byte.is_ascii());
        chunk.clear();
    }
    Ok(detector.guess(None, Utf8Detection::Deny))
}
