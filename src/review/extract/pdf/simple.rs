//! The reading that needs no other program. `page` reduces a page to what draws text, `glyphs` collects what
//! `pdf-extract` makes of that, and `lines` groups them. It also finds what Poppler does not tell: pictures,
//! fields, and glyphs that have no letter.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pdf_extract::{Document, Error, ObjectId, output_doc_page};

use super::{
    content::unpack,
    glyphs::Collector,
    lines,
    page::{self, Artwork},
    text::Page,
};
use crate::review::extract::model::{MAX_TEXT_BYTES, Refusal};

#[derive(Default)]
pub struct SimplePage {
    /// `None` if its drawing can't be parsed.
    pub artwork: Option<Artwork>,
    /// `None` then too, or if it has a font that can't be read.
    pub text: Option<Page>,
    pub typed: String,
    /// It draws glyphs whose letters the file does not name, so no reading can know them.
    pub loses_letters: bool,
}

pub fn open(bytes: &[u8]) -> Result<Document, Refusal> {
    // Loading decrypts a file whose password is empty.
    let loaded = catch_unwind(|| Document::load_mem(bytes)).map_err(|_| Refusal::Broken)?;
    let document = loaded.map_err(|error| match error {
        Error::InvalidPassword | Error::Decryption(_) | Error::UnsupportedSecurityHandler(_) => {
            Refusal::Locked
        }
        _ => Refusal::Broken,
    })?;
    if document.is_encrypted() {
        return Err(Refusal::Locked);
    }
    let pages = document.get_pages().len();
    if pages == 0 || declared_pages(&document).is_some_and(|count| count > pages) {
        return Err(Refusal::Broken);
    }
    Ok(document)
}

/// A page whose object is damaged is silently left out of the list, which only this count shows.
fn declared_pages(document: &Document) -> Option<usize> {
    let tree = document.get_dict_in_dict(document.catalog().ok()?, b"Pages").ok()?;
    tree.get_deref(b"Count", document).ok()?.as_i64().ok()?.try_into().ok()
}

pub fn read(mut document: Document) -> Result<Vec<SimplePage>, Refusal> {
    page::spell_out_widths(&mut document);
    page::scale_widths(&mut document);
    let mut pages = Vec::new();
    let mut bytes = 0;
    for (number, id) in document.get_pages() {
        // Poppler may read such a page as far as the damage, and say nothing.
        let is_cut = |id| {
            let stream = document.get_object(id).and_then(|object| object.as_stream());
            stream.is_ok_and(|stream| unpack(stream).is_none() && stream.get_plain_content().is_ok())
        };
        if document.get_page_contents(id).into_iter().any(is_cut) {
            return Err(Refusal::BrokenPage(number));
        }
        let page = read_page(&mut document, number, id);
        bytes += page.text.iter().flat_map(Page::words).map(str::len).sum::<usize>();
        if bytes > MAX_TEXT_BYTES {
            return Err(Refusal::TooMuchText);
        }
        pages.push(page);
    }
    Ok(pages)
}

fn read_page(document: &mut Document, number: u32, id: ObjectId) -> SimplePage {
    let typed = page::typed_on(document, id);
    let Some((spans, artwork)) = page::simplify(document, id) else {
        return SimplePage { typed, ..SimplePage::default() };
    };
    // `pdf-extract` panics at what it does not know.
    let text = catch_unwind(AssertUnwindSafe(|| {
        let mut collector = Collector::new(spans);
        output_doc_page(document, &mut collector, number).ok()?;
        Some(lines::page(collector))
    }));
    let text = text.ok().flatten();
    let has_gaps = text.iter().flat_map(Page::characters).any(|c| c == char::REPLACEMENT_CHARACTER);
    SimplePage { loses_letters: has_gaps && artwork.numbers_glyphs, artwork: Some(artwork), text, typed }
}
