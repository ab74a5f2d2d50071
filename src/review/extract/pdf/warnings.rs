//! What a reader of the findings should know about how a PDF was read.

use super::poppler::{CJK_PACKAGE, PACKAGE};

const MAX_NAMED_RANGES: usize = 30;

/// The lists are of page numbers.
#[derive(Default)]
pub struct Warnings {
    pub lacks_engine: bool,
    pub lacks_cjk_data: bool,
    pub engine_failed: bool,
    pub is_repaired: bool,
    pub is_uninspected: bool,
    pub unread: Vec<u32>,
    pub pictures: Vec<u32>,
    pub recognized: Vec<u32>,
    pub garbled: Vec<u32>,
    pub broken: Vec<u32>,
}

impl Warnings {
    pub fn missing_package(&self) -> Option<&'static str> {
        self.lacks_engine.then_some(PACKAGE).or(self.lacks_cjk_data.then_some(CJK_PACKAGE))
    }

    pub fn sentences(&self) -> Vec<String> {
        let when = |applies: bool, sentence: &str| applies.then(|| sentence.to_owned());
        let on =
            |pages: &[u32], sentence: &str| name_pages(pages).map(|pages| sentence.replace("{}", &pages));
        let sentences = [
            self.missing_package().map(|package| {
                format!(
                    "This PDF was read in a simpler way, which may miss or scramble words, because the \
                     server lacks the package {package}. Don't rely on its findings until an administrator has \
                     installed that, and the file has been uploaded again."
                )
            }),
            when(
                self.engine_failed,
                "This PDF could only be read in a simpler way, which may miss words. Export it again, or \
                 upload it as docx.",
            ),
            when(self.is_repaired, "This PDF has faults, and was read as far as they allow. Check its text."),
            when(
                self.is_uninspected,
                "Words in its pictures and fields may be missing, and Arabic words may be misspelled.",
            ),
            on(&self.unread, "No text could be read on {}, so nothing there is checked."),
            on(&self.pictures, "There is only a picture on {}. Words in pictures are not checked."),
            on(&self.recognized, "The text of {} was recognized from a scan, and may have mistakes."),
            on(
                &self.garbled,
                "Some characters on {} could not be read. They show as � or as other signs, or are left \
                 out, and a word with one in it may be missed.",
            ),
            on(
                &self.broken,
                "The text of {} came out broken, with words split, joined or misspelled, so findings there \
                 may be missed. Upload the script as docx, or export it in another font.",
            ),
        ];
        sentences.into_iter().flatten().collect()
    }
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
