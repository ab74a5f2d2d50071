//! What someone searches for, as a pattern in which none of their characters has a special meaning.

use std::{collections::HashMap, sync::LazyLock};

use unicode_normalization::UnicodeNormalization;

/// An `ilike` pattern that finds `text` anywhere. A trigram index can serve it.
pub fn containing(text: &str) -> String {
    format!("%{}%", text.replace('\\', "\\\\").replace('%', "\\%").replace('_', "\\_"))
}

/// The operator for [`any_spelling`].
pub const MATCHES: &str = "collate \"C\" ~ ";

/// A regular expression that finds `word` anywhere, in either case and with or without accents. Folding each
/// row instead would cost many times more, and depend on the database's locale.
pub fn any_spelling(word: &str) -> String {
    let ending = if is_reference(word) { "(?![0-9])" } else { "" };
    word.nfc().map(class).collect::<String>() + ending
}

/// Such as `JO-1`, which must not find `JO-12`.
fn is_reference(word: &str) -> bool {
    word.split_once('-').is_some_and(|(series, number)| {
        series.ends_with(char::is_alphabetic) && number.parse::<u32>().is_ok()
    })
}

fn class(typed: char) -> String {
    if let Some(spellings) = plain_letter(typed).and_then(|letter| SPELLINGS.get(&letter)) {
        return format!("[{spellings}][\u{300}-\u{36f}]?");
    }
    let others = [typed.to_lowercase().to_string(), typed.to_uppercase().to_string()];
    // `ß` has no capital of one letter.
    let cases = others.iter().filter_map(|other| other.parse().ok()).chain([typed]);
    format!("[{}]", cases.map(|case: char| format!("\\U{:08x}", u32::from(case))).collect::<String>())
}

/// Each plain letter, with every Latin one that is made from it.
static SPELLINGS: LazyLock<HashMap<char, String>> = LazyLock::new(|| {
    let mut spellings: HashMap<char, String> = HashMap::new();
    for letter in ('A'..='\u{24f}').chain('\u{1e00}'..='\u{1eff}') {
        if let Some(plain) = plain_letter(letter) {
            spellings.entry(plain).or_default().push(letter);
        }
    }
    spellings
});

fn plain_letter(letter: char) -> Option<char> {
    // Unicode does not take a stroke for an accent, but people who type do.
    let plain = match letter {
        'ø' | 'Ø' => 'o',
        'ł' | 'Ł' => 'l',
        'đ' | 'Đ' => 'd',
        'ı' => 'i',
        _ => [letter].into_iter().nfd().next()?,
    };
    plain.is_ascii_alphabetic().then(|| plain.to_ascii_lowercase())
}
