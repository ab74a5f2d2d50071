//! A PDF places glyphs, and has no words or lines. Poppler finds those: `prepare` makes its copy of the file,
//! `poppler` runs it, `boxes` parses its answer, `flow` and `spelling` put that in reading order, and `mend`
//! joins words that it parted. The `simple` reading checks it, and stands in where it is not installed.
//! Either way, `margins` moves headers and footers after the body, and `signs` looks for broken text.

mod boxes;
mod content;
mod flow;
mod glyphs;
mod lines;
mod margins;
mod mend;
mod order;
mod page;
mod poppler;
mod prepare;
mod signs;
mod simple;
mod spelling;
mod text;
mod warnings;

use poppler::Failure;
pub use poppler::is_installed as has_pdf_engine;
use simple::SimplePage;
use text::Page;
use warnings::Warnings;

use super::model::{Extracted, Refusal};

/// A scanner's stamp or a page number does not make a picture a page of text.
const LETTERS_IN_A_STAMP: usize = 100;

pub fn read(bytes: &[u8]) -> Result<Extracted, Refusal> {
    let mut warnings = Warnings::default();
    let opened = simple::open(bytes);
    let rewritten = opened.is_err().then(|| poppler::rewrite(bytes).ok()).flatten();
    warnings.is_repaired = matches!(opened, Err(Refusal::Broken));
    let opened = opened.or_else(|refusal| rewritten.as_deref().map_or(Err(refusal), simple::open));
    let (copy, simple, unopened) = match opened {
        Ok(document) => (prepare::copy(document.clone()).or(rewritten), simple::read(document)?, None),
        Err(refusal) => (None, Vec::new(), Some(refusal)),
    };
    warnings.is_uninspected = unopened.is_some();
    warnings.is_repaired |= warnings.is_uninspected;

    // Poppler scatters a watermark's letters among the lines, so the simple reading gives it if it can.
    let slanted_apart = !simple.is_empty() && simple.iter().all(|page| page.text.is_some());
    let mut is_damaged = true;
    let by_engine = match (poppler::read(copy.as_deref().unwrap_or(bytes), slanted_apart), unopened) {
        (Ok(reading), _) if reading.pages.len() >= simple.len() => {
            warnings.lacks_cjk_data = reading.complaints.of_cjk_data;
            is_damaged = reading.complaints.of_damage && !warnings.lacks_cjk_data;
            reading.pages
        }
        (Err(Failure::Killed), _) => return Err(Refusal::TooDemanding),
        (Err(Failure::TooMuchText), _) => return Err(Refusal::TooMuchText),
        (Err(Failure::Locked), Some(_)) => return Err(Refusal::Locked),
        (_, Some(refusal)) => return Err(refusal),
        (failed, None) => {
            warnings.lacks_engine = matches!(failed, Err(Failure::NotInstalled));
            warnings.engine_failed = !warnings.lacks_engine;
            Vec::new()
        }
    };
    if is_damaged && let Some((number, _)) = (1..).zip(&simple).find(|(_, page)| page.artwork.is_none()) {
        return Err(Refusal::BrokenPage(number));
    }

    let count = by_engine.len().max(simple.len());
    let mut by_engine = by_engine.into_iter();
    let mut simple = simple.into_iter();
    let mut pages = Vec::new();
    let mut has_text = false;
    for number in (1..).take(count) {
        let mut own = simple.next().unwrap_or_default();
        let page = choose(by_engine.next(), &mut own, slanted_apart);
        has_text |= judge(number, &page, &own, &mut warnings);
        pages.push(page);
    }
    let margins = margins::take(&mut pages);
    let parts: Vec<String> =
        pages.iter().map(Page::text).chain([margins]).filter(|part| !part.is_empty()).collect();
    let text = parts.join("\n");
    if !has_text && warnings.garbled.is_empty() {
        match (warnings.unread.first(), warnings.missing_package()) {
            (Some(_), Some(package)) => return Err(Refusal::NeedsPackage(package.to_owned())),
            (Some(_), None) if warnings.is_uninspected => return Err(Refusal::Broken),
            (Some(number), None) => return Err(Refusal::BrokenPage(*number)),
            (None, _) if !warnings.pictures.is_empty() => return Err(Refusal::Scanned),
            (None, _) => {}
        }
    }
    if signs::is_garbled(&text) {
        return Err(Refusal::Garbled);
    }
    Extracted::new(&text, "PDF", warnings.sentences())
}

/// Poppler's reading of a page, unless the simple one shows it to be wrong.
fn choose(by_engine: Option<Page>, own: &mut SimplePage, slanted_apart: bool) -> Page {
    let typed = std::mem::take(&mut own.typed);
    let page = match (by_engine, own.text.as_mut()) {
        (Some(mut page), Some(simple)) => {
            page.climbs = simple.climbs;
            mend::join_parted_words(&mut page, simple);
            let is_garbled = signs::is_garbled(&simple.text());
            // Poppler takes a glyph's number for its letter, which would pass for text.
            let is_guessed = own.loses_letters && is_garbled;
            // It leaves out what it has no data for, and what lies off the paper.
            let is_partial = !is_garbled && page.letters() * 2 < simple.letters();
            if is_guessed || is_partial {
                std::mem::take(simple)
            } else {
                page.slanted.extend(slanted_apart.then_some(simple.slanted.as_str()));
                page
            }
        }
        (page, simple) => page.or(simple.map(std::mem::take)).unwrap_or_default(),
    };
    Page { typed, ..page }
}

/// Notes what is wrong with a page, and returns whether it has text of its own.
fn judge(number: u32, page: &Page, own: &SimplePage, warnings: &mut Warnings) -> bool {
    let text = page.text();
    let letters = text.chars().filter(|c| c.is_alphanumeric()).count();
    let shows = |test: fn(&page::Artwork) -> bool| own.artwork.as_ref().is_some_and(test);
    let fills_page = shows(page::Artwork::fills_page);
    if own.loses_letters || text.contains(char::REPLACEMENT_CHARACTER) {
        warnings.garbled.push(number);
    } else if letters == 0 && own.text.is_none() {
        warnings.unread.push(number);
    } else if (letters == 0 && shows(page::Artwork::is_present))
        || (letters < LETTERS_IN_A_STAMP && fills_page)
    {
        warnings.pictures.push(number);
        return false;
    } else if fills_page && shows(|artwork| artwork.has_invisible_text) {
        warnings.recognized.push(number);
    }
    if signs::is_broken(page) {
        warnings.broken.push(number);
    }
    letters > 0
}
