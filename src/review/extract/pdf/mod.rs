//! A PDF places glyphs, and has no lines or reading order. `page` reduces a page to what draws text, `glyphs`
//! collects what `pdf-extract` makes of that, `lines` groups them, and `order` puts a line in reading order.

mod content;
mod glyphs;
mod lines;
mod order;
mod page;

use std::panic::{AssertUnwindSafe, catch_unwind};

use pdf_extract::{Document, Error, ObjectId, output_doc_page};

use super::model::{Extracted, MAX_TEXT_BYTES, Refusal};
use glyphs::Collector;
use page::Artwork;

/// A scanner's stamp or a page number does not make a picture a page of text.
const LETTERS_IN_A_STAMP: usize = 100;
const MAX_NAMED_RANGES: usize = 30;

pub fn read(bytes: &[u8]) -> Result<Extracted, Refusal> {
    // Loading decrypts a file whose password is empty.
    let mut document = Document::load_mem(bytes).map_err(|error| match error {
        Error::InvalidPassword | Error::Decryption(_) | Error::UnsupportedSecurityHandler(_) => {
            Refusal::Locked
        }
        _ => Refusal::Broken,
    })?;
    if document.is_encrypted() {
        return Err(Refusal::Locked);
    }
    let pages = document.get_pages();
    if pages.is_empty() || declared_pages(&document).is_some_and(|count| count > pages.len()) {
        return Err(Refusal::Broken);
    }
    page::spell_out_widths(&mut document);

    let mut text = String::new();
    let (mut pictures, mut recognized, mut garbled) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_text = false;
    for (number, id) in pages {
        // `pdf-extract` panics at what it does not know.
        let read = catch_unwind(AssertUnwindSafe(|| read_page(&mut document, number, id)));
        let (page, artwork) = read.ok().flatten().ok_or(Refusal::BrokenPage(number))?;
        let letters = page.chars().filter(|c| c.is_alphanumeric()).count();
        if page.contains(char::REPLACEMENT_CHARACTER) {
            garbled.push(number);
        } else if (letters == 0 && artwork.is_present())
            || (letters < LETTERS_IN_A_STAMP && artwork.fills_page())
        {
            pictures.push(number);
        } else if artwork.fills_page() && artwork.has_invisible_text {
            recognized.push(number);
        }
        has_text |= letters > 0 && pictures.last() != Some(&number);
        if !page.is_empty() {
            text.extend([&page, "\n"]);
        }
        if text.len() > MAX_TEXT_BYTES {
            return Err(Refusal::TooMuchText);
        }
    }
    if !has_text && !pictures.is_empty() && garbled.is_empty() {
        return Err(Refusal::Scanned);
    }
    if is_garbled(&text) {
        return Err(Refusal::Garbled);
    }
    let warnings = [
        name_pages(&pictures).map(|pages| format!("There is only a picture on {pages}. Words in pictures are not checked.")),
        name_pages(&recognized).map(|pages| format!("The text of {pages} was recognized from a scan, and may have mistakes.")),
        name_pages(&garbled).map(|pages| {
            format!("Some characters on {pages} could not be read. They show as �, and a word with one in it may be missed.")
        }),
    ];
    Extracted::new(&text, "PDF", warnings.into_iter().flatten().collect())
}

/// A page whose object is damaged is silently left out of the list, which only this count shows.
fn declared_pages(document: &Document) -> Option<usize> {
    let tree = document.get_dict_in_dict(document.catalog().ok()?, b"Pages").ok()?;
    tree.get_deref(b"Count", document).ok()?.as_i64().ok()?.try_into().ok()
}

fn read_page(document: &mut Document, number: u32, id: ObjectId) -> Option<(String, Artwork)> {
    let (spans, artwork) = page::simplify(document, id)?;
    let mut collector = Collector::new(spans);
    output_doc_page(document, &mut collector, number).ok()?;
    Some((lines::text(collector.glyphs) + &page::typed_on(document, id), artwork))
}

/// Without a character map, glyphs come out as nothing, or as whichever signs have their numbers.
fn is_garbled(text: &str) -> bool {
    let count = |test: fn(&char) -> bool| text.chars().filter(test).count();
    let signs = count(|c| !c.is_whitespace() && !matches!(c, '.' | '_' | '-'));
    count(|c| *c == char::REPLACEMENT_CHARACTER) * 5 > signs || count(|c| c.is_alphanumeric()) * 2 < signs
}

/// Such as "pages 2–4, 7".
fn name_pages(numbers: &[u32]) -> Option<String> {
    let mut ranges: Vec<String> = numbers
        .chunk_by(|a, b| a + 1 == *b)
        .filter_map(|run| match run {
            [first, .., last] => Some(format!("{first}–{last}")),
            _ => run.first().map(u32::to_string),
        })
        .collect();
    let more = if ranges.len() > MAX_NAMED_RANGES { " and later ones" } else { "" };
    ranges.truncate(MAX_NAMED_RANGES);
    let noun = if numbers.len() == 1 { "page" } else { "pages" };
    (!numbers.is_empty()).then(|| format!("{noun} {}{more}", ranges.join(", ")))
}
