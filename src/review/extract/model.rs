use serde::{Deserialize, Serialize};

pub const MAX_TEXT_BYTES: usize = 50 << 20;
const WHAT_TO_UPLOAD: &str = "Upload the script as txt, Fountain, docx or PDF.";

#[derive(Debug, Serialize, Deserialize)]
pub struct Extracted {
    /// Never blank. Its lines end in `\n`, and it has no NUL.
    pub text: String,
    /// Such as "PDF" or "Text (UTF-8)". Up to 60 characters.
    pub format: String,
    /// What had to be guessed, or could not be read.
    pub warnings: Vec<String>,
}

impl Extracted {
    pub(super) fn new(raw: &str, format: &str, warnings: Vec<String>) -> Result<Self, Refusal> {
        let mut text = String::with_capacity(raw.len() + 1);
        let mut characters = raw.chars().peekable();
        while let Some(character) = characters.next() {
            match character {
                '\r' if characters.peek() == Some(&'\n') => {}
                '\n' | '\r' | '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}' => text.push('\n'),
                '\t' => text.push('\t'),
                '\u{FEFF}' => {}
                _ if character.is_control() => {}
                _ => text.push(character),
            }
        }
        text.truncate(text.trim_end().len());
        if text.len() > MAX_TEXT_BYTES {
            return Err(Refusal::TooMuchText);
        }
        if !text.chars().any(char::is_alphanumeric) {
            return Err(Refusal::Empty);
        }
        text.push('\n');
        Ok(Self { text, format: format.to_owned(), warnings })
    }
}

/// A raised number in raised digits. A footnote's mark then stays apart from its word, as it is on the page.
pub(super) fn as_footnote_mark(text: &str) -> Option<String> {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |c: char| match c.to_digit(10) {
        Some(digit) => RAISED.get(digit as usize).copied(),
        None => (!c.is_alphabetic()).then_some(c),
    };
    text.chars().map(raised).collect()
}

/// Why a file is refused, in words for the person who uploaded it.
#[derive(Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Refusal {
    #[error("This file has no text in it. Check that it is the right one.")]
    Empty,
    #[error("This file is {0}, which can't be read as a script. {WHAT_TO_UPLOAD}")]
    Unsupported(String),
    #[error(
        "This file is scanned: it has pictures of pages, and no text to check. Upload the document that it \
         was made from, or run text recognition (OCR) on it first."
    )]
    Scanned,
    #[error("This file is locked with a password. Save a copy without the password, and upload that.")]
    Locked,
    #[error("This file is damaged or incomplete. Save or export it again.")]
    Broken,
    #[error(
        "Page {0} of this PDF is damaged, or has a font that can't be read. \
         Export it again, or upload it as docx."
    )]
    BrokenPage(u32),
    #[error(
        "The text of this PDF comes out garbled, because its fonts don't say which letters they draw. Export \
         it again, or upload it as docx."
    )]
    Garbled,
    #[error(
        "This PDF has fonts that can't be read, because the server lacks the package {0}. Ask your \
         administrator to install it, or upload the script as docx."
    )]
    NeedsPackage(String),
    #[error("This file has more than {} MB of text. Split it into several scripts.", MAX_TEXT_BYTES >> 20)]
    TooMuchText,
    #[error(
        "This file is damaged, or takes too much time or memory to read. \
         Export it again, or upload it as txt."
    )]
    TooDemanding,
}
