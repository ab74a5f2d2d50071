//! Spells out one of Poppler's lines, in reading order.

use unicode_normalization::char::is_combining_mark;

use super::{
    boxes::{Area, Word},
    glyphs::letters,
    order::{self, is_leftward},
};

/// Poppler also ends a word where the font changes. A gap is a space only if it is this share of the words'
/// height, or of a letter's width.
const SPACE_BY_HEIGHT: f64 = 0.06;
const SPACE_BY_WIDTH: f64 = 0.3;

pub fn line(words: &[Word]) -> String {
    order::reading_order(&pieces(words)).trim().to_owned()
}

/// Each letter with its marks, and the spaces, from left to right.
fn pieces(words: &[Word]) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    // In Arabic and Hebrew, a mark comes before its letter.
    let mut marks = String::new();
    let mut previous: Option<(Area, f64)> = None;
    for word in words {
        let count = word.text.chars().filter(|c| !is_combining_mark(*c)).count();
        if count > 0 {
            let area = word.area;
            let letter = area.width().max(area.height() * 0.2) / count as f64;
            let mut reach = area;
            if let Some((before, its_letter)) = previous {
                let by_height = SPACE_BY_HEIGHT * before.height().min(area.height());
                if before.gap_to(area) > by_height.min(SPACE_BY_WIDTH * letter.max(its_letter)) {
                    pieces.push(" ".to_owned());
                } else {
                    reach.right = area.right.max(before.right);
                }
            }
            previous = Some((reach, letter));
        }
        for c in word.text.chars() {
            match pieces.last_mut() {
                _ if is_combining_mark(c) && ('\u{590}'..='\u{8FF}').contains(&c) => marks.insert(0, c),
                Some(last) if is_combining_mark(c) && last != " " => last.push(c),
                _ if is_leftward(c) => pieces.push(letters(&format!("{c}{}", std::mem::take(&mut marks)))),
                _ => pieces.push(letters(c.encode_utf8(&mut [0; 4]))),
            }
        }
    }
    if let Some(last) = pieces.iter_mut().rfind(|piece| piece.starts_with(is_leftward)) {
        last.push_str(&marks);
    }
    pieces
}
