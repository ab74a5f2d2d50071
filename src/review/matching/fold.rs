//! One spelling for all the ways to write a text, and the way back to the original.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::{letters, offsets::Offsets};

/// It is folded unit by unit: a character with its marks, or a run of white space.
pub struct Folded<'a> {
    pub text: String,
    source: &'a str,
    /// Where each unit starts, and the last one ends, in `text` and in `source`.
    here: Offsets,
    there: Offsets,
}

impl<'a> Folded<'a> {
    pub fn new(source: &'a str) -> Self {
        let (mut here, mut there) = (Offsets::default(), Offsets::default());
        let text = fold_units(source, |folded, original| {
            here.push(folded);
            there.push(original);
        });
        here.push(text.len());
        there.push(source.len());
        Self { text, source, here, there }
    }

    /// Whether a word may start or end here.
    pub fn is_boundary(&self, at: usize) -> bool {
        let Some((before, after)) = self.text.split_at_checked(at) else { return false };
        self.here.contains(at)
            && !(before.ends_with(letters::continues_word) && after.starts_with(letters::continues_word))
    }

    /// `place` is between boundaries.
    pub fn original(&self, place: Range<usize>) -> Range<usize> {
        let [start, end] = [place.start, place.end].map(|at| self.there.nth(self.here.count_below(at)));
        start..start + self.source[start..end].trim_end_matches(letters::is_invisible).len()
    }

    /// The units that a range of the original touches.
    pub fn place_of(&self, range: &Range<usize>) -> Range<usize> {
        let first = self.there.count_below(range.start + 1).saturating_sub(1);
        self.here.nth(first)..self.here.nth(self.there.count_below(range.end))
    }
}

pub fn fold(source: &str) -> String {
    fold_units(source, |_, _| ())
}

/// `on_unit` is told where each unit starts in the result and in `source`.
fn fold_units(source: &str, mut on_unit: impl FnMut(usize, usize)) -> String {
    let (mut out, mut rest) = (String::with_capacity(source.len()), source);
    while let Some(first) = rest.chars().next() {
        let (start, is_space) = (out.len(), first.is_whitespace());
        let belongs = |c: char| match is_space {
            true => c.is_whitespace() || letters::is_invisible(c) || letters::is_decoration(c),
            false => !c.is_ascii() && (letters::is_attached(c) || letters::is_invisible(c)),
        };
        let after = rest[first.len_utf8()..].trim_start_matches(belongs);
        match rest.len() - after.len() {
            _ if is_space => out.push(' '),
            1 => out.push(first.to_ascii_lowercase()),
            length => push_unit(first, &rest[..length], &mut out),
        }
        if out.len() > start {
            on_unit(start, source.len() - rest.len());
        }
        rest = after;
    }
    out
}

fn push_unit(first: char, unit: &str, out: &mut String) {
    if letters::is_apostrophe(first) {
        out.push('\'');
    } else if !letters::is_decoration(first) && letters::stays_whole(first) {
        out.push(first);
    } else {
        // `stream_safe` bounds how many marks are held to be put in order.
        let parts = unit.chars().filter(|c| !letters::is_invisible(*c)).stream_safe().nfkd();
        for part in parts.filter(|part| *part != ' ' && !letters::is_decoration(*part)) {
            letters::push_plain(part, out);
        }
    }
}
