//! Turns a line from the order that it is seen in into the order that it is read in.

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

const OPENING: &str = "([{«";
const CLOSING: &str = ")]}»";

/// `pieces` are glyphs from left to right. The letters inside one are in reading order already.
pub fn reading_order(pieces: &[String]) -> String {
    let firsts: Vec<char> = pieces.iter().map(|piece| piece.chars().next().unwrap_or(' ')).collect();
    let directions: Vec<bool> = firsts.iter().filter_map(|first| is_right_to_left(*first)).collect();
    let leftward = directions.iter().filter(|is| **is).count();
    if leftward == 0 {
        return pieces.concat();
    }
    let starts_right = directions.first() == Some(&true) && directions.last() == Some(&true);
    let base = if starts_right || leftward * 2 > directions.len() { Level::rtl() } else { Level::ltr() };
    // Reversing runs undoes itself, so the algorithm that laid the line out also takes it back.
    let seen: String = firsts.iter().collect();
    let info = ParagraphBidiInfo::new(&seen, Some(base));
    let levels = info.reordered_levels_per_char(0..seen.len());
    let order = ParagraphBidiInfo::reorder_visual(&levels);

    // Some programs name a mirrored bracket by its shape, and others by its meaning.
    let mut brackets =
        order.iter().filter(|at| levels[**at].is_rtl()).map(|at| firsts[*at]).filter(|c| mirror(*c) != *c);
    let by_shape = brackets.next().is_some_and(|c| CLOSING.contains(c))
        && brackets.next_back().is_some_and(|c| OPENING.contains(c));
    let mut line = String::new();
    for at in order {
        line.extend(pieces[at].chars().map(|c| if by_shape && levels[at].is_rtl() { mirror(c) } else { c }));
    }
    line
}

pub fn is_leftward(character: char) -> bool {
    !character.is_ascii() && is_right_to_left(character) == Some(true)
}

fn is_right_to_left(character: char) -> Option<bool> {
    match bidi_class(character) {
        BidiClass::R | BidiClass::AL => Some(true),
        BidiClass::L => Some(false),
        _ => None,
    }
}

fn mirror(character: char) -> char {
    let mut pairs = OPENING.chars().zip(CLOSING.chars()).flat_map(|(a, b)| [(a, b), (b, a)]);
    pairs.find(|(from, _)| *from == character).map_or(character, |(_, to)| to)
}
