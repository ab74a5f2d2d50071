//! What someone searches for, as a pattern in which none of their characters has a special meaning.

use std::sync::LazyLock;

use crate::folding::{LONGEST_LIGATURE, fold, variants_of};

/// An `ilike` pattern that finds `text` anywhere. A trigram index can serve it.
pub fn containing(text: &str) -> String {
    // `unaccented` turns the wide and the small forms into the plain ones.
    let is_special = |c: char| matches!(fold(&c.to_string()).as_str(), "\\" | "%" | "_");
    let escaped = text.chars().flat_map(|c| is_special(c).then_some('\\').into_iter().chain([c]));
    format!("%{}%", escaped.collect::<String>())
}

/// An `ilike` pattern that the `unaccented` form of every match of this search has: its longest word. Only ASCII
/// counts, since what `ilike` makes of other letters depends on the database's locale.
pub fn for_an_index(search: &str) -> String {
    let folded = fold(search);
    let words = folded.split_whitespace().filter(|word| word.is_ascii());
    containing(words.max_by_key(|word| word.len()).unwrap_or_default())
}

/// The operator for [`any_spelling`].
pub const MATCHES: &str = "collate \"C\" ~ ";

/// A regular expression that finds `word` anywhere, in every spelling that folds as it does. Folding each
/// row instead would cost many times more, and depend on the database's locale.
pub fn any_spelling(word: &str) -> String {
    static DROPPED: LazyLock<String> = LazyLock::new(|| class(variants_of("")));
    let letters = places(&fold(word));
    if letters.is_empty() {
        return word.chars().map(|mark| class(&[mark])).collect();
    }
    let mut pattern = String::new();
    for Place { starting, continuing } in letters {
        let gap = if pattern.is_empty() { String::new() } else { format!("{}*", *DROPPED) };
        let letter = gap + &class(&starting) + if starting.contains(&' ') { "+" } else { "" };
        // PostgreSQL compiles a look behind at one character away, so it costs a row nothing.
        pattern += &match continuing.is_empty() {
            true => letter,
            false => format!("(?:{letter}|(?<={}))", class(&continuing)),
        };
    }
    pattern + if is_reference(word) { "(?![0-9])" } else { "" }
}

/// What can stand for one letter of a folded word.
struct Place {
    /// The letter, its variants, and the ligatures that spell the word from here on.
    starting: Vec<char>,
    /// The ligatures that started earlier and hold this letter too, as ß holds the second s of "strasse".
    continuing: Vec<char>,
}

fn places(folded: &str) -> Vec<Place> {
    let letters: Vec<char> = folded.chars().collect();
    let mut places: Vec<Place> =
        letters.iter().map(|letter| Place { starting: vec![*letter], continuing: Vec::new() }).collect();
    for length in 1..=LONGEST_LIGATURE {
        for (start, run) in letters.windows(length).enumerate() {
            let variants = variants_of(&String::from_iter(run));
            places[start].starting.extend(variants);
            for place in &mut places[start + 1..start + length] {
                place.continuing.extend(variants);
            }
        }
    }
    places
}

/// Such as `JO-1`, which must not find `JO-12`.
fn is_reference(word: &str) -> bool {
    word.split_once('-').is_some_and(|(series, number)| {
        series.ends_with(char::is_alphabetic) && number.parse::<u32>().is_ok()
    })
}

fn class(characters: &[char]) -> String {
    // Only ASCII has a meaning of its own between brackets.
    let escape = |c: char| if c.is_ascii() { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    let ranges = characters.chunk_by(|a, b| u32::from(*a) + 1 == u32::from(*b)).map(|run| match run {
        [first, .., last] => format!("{}-{}", escape(*first), escape(*last)),
        _ => run.iter().copied().map(escape).collect(),
    });
    format!("[{}]", ranges.collect::<String>())
}
