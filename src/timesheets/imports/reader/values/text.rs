//! Cleaning and comparing text.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use super::super::translations::{self, KIMAI};
use crate::input::ascii_digits;

static ANSWERS: LazyLock<HashMap<String, bool>> = LazyLock::new(|| {
    let words = |heading, answer| translations::words(KIMAI, heading).map(move |word| (folded(word), answer));
    words("yes", true).chain(words("no", false)).collect()
});

/// NFC with no-break spaces and line ends made plain, so that names that look the same are the same.
pub fn composed(text: &str) -> String {
    if text.contains('\r') {
        return composed(&text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    if text.is_ascii() { text.to_owned() } else { text.replace(['\u{A0}', '\u{202F}'], " ").nfc().collect() }
}

/// Lower case, with other digits, full-width characters and unusual spaces made plain.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        ascii_digits(text).nfkc().flat_map(char::to_lowercase).collect()
    }
}

/// What is left of a name without its case, accents, spacing and punctuation. `%` makes it another name.
pub fn key(text: &str) -> String {
    text.nfkd().filter(|c| c.is_alphanumeric() || *c == '%').flat_map(char::to_lowercase).collect()
}

/// The first `limit` characters, with no NUL, which PostgreSQL can't store.
pub fn cut(text: &str, limit: usize) -> String {
    text.chars().take(limit).map(|c| if c == '\0' { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

/// Digits only: `str::parse` would also take a sign.
pub fn digits(text: &str) -> Option<u32> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    match folded(text).trim_end_matches('.') {
        "yes" | "y" | "true" | "1" | "billable" | "ja" | "wahr" | "sí" | "si" | "sim" | "oui"
        | "verdadero" | "verdadeiro" | "vrai" => Some(true),
        "no" | "n" | "false" | "0" | "non-billable" | "nein" | "falsch" | "não" | "nao" | "non" | "nee"
        | "falso" | "faux" => Some(false),
        other => ANSWERS.get(other).copied(),
    }
}
