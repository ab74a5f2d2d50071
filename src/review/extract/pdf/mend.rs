//! Poppler parts a word where a dot or vowel mark stands off its letter, and between widely spaced letters.
//! The simple reading knows which glyphs make one letter, so its words say which parts belong together.

use std::collections::HashMap;

use unicode_normalization::char::is_combining_mark;

use super::{order::is_leftward, text::Page};

const MOST_PARTS: usize = 20;

/// Each word without its marks, and with them if it is always written alike.
type Spellings<'a> = HashMap<String, Option<&'a str>>;

pub fn join_parted_words(page: &mut Page, simple: &Page) {
    let mut known = Spellings::new();
    for word in simple.words() {
        known
            .entry(bare(word))
            .and_modify(|only| *only = only.filter(|only| *only == word))
            .or_insert(Some(word));
    }
    for line in &mut page.lines {
        let parts: Vec<&str> = line.text.split(' ').collect();
        let mut words = Vec::new();
        let mut rest = &parts[..];
        while !rest.is_empty() {
            let (word, after) = rest.split_at(parts_of_first_word(rest, &known));
            let word = word.concat();
            // Poppler may also hang a vowel mark on the next letter.
            let is_vowelled = word.contains(is_leftward) && word.contains(is_combining_mark);
            let spelling = is_vowelled.then(|| *known.get(&bare(&word))?).flatten();
            words.push(spelling.map_or(word, str::to_owned));
            rest = after;
        }
        line.text = words.join(" ");
    }
}

fn parts_of_first_word(parts: &[&str], known: &Spellings) -> usize {
    let is_short = |part: &&str| part.chars().count() == 1;
    let has_marks = |part: &&str| part.contains(|c| is_leftward(c) || is_combining_mark(c));
    let is_word = |parts: &[&str]| {
        (parts.iter().all(is_short) || parts.iter().any(has_marks))
            && known.contains_key(&bare(&parts.concat()))
            && !parts.iter().all(|part| known.contains_key(&bare(part)))
    };
    (2..=parts.len().min(MOST_PARTS)).rfind(|count| is_word(&parts[..*count])).unwrap_or(1)
}

fn bare(word: &str) -> String {
    word.replace(is_combining_mark, "")
}
