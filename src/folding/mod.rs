//! One spelling for all the ways to write a text, and the way back to the original.
//!
//! This is the only place that says which texts are the same to a reader. The glossary compares its terms by
//! it, the matcher folds a script with it, and a search makes its pattern from [`variants_of`]. Where an
//! index must serve a search, the SQL function `unaccented` does the same. A test holds it to that.

pub mod letters;
mod offsets;
mod spellings;

use std::ops::Range;

use offsets::Offsets;
pub use spellings::{LONGEST_LIGATURE, variants_of};
use unicode_normalization::UnicodeNormalization;

/// A text with its differences of case, accents and spacing removed. It is folded unit by unit, where a unit
/// is a character with its marks, or a run of white space.
pub struct Folded<'a> {
    pub text: String,
    source: &'a str,
    /// Where each unit starts, and the last one ends, in `text` and in `source`.
    folded_starts: Offsets,
    source_starts: Offsets,
}

impl<'a> Folded<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut folded_starts = Offsets::default();
        let mut source_starts = Offsets::default();
        let text = fold_units(source, |folded, original| {
            folded_starts.push(folded);
            source_starts.push(original);
        });
        folded_starts.push(text.len());
        source_starts.push(source.len());
        Self { text, source, folded_starts, source_starts }
    }

    /// Whether a word may start or end here.
    pub fn is_boundary(&self, at: usize) -> bool {
        let Some((before, after)) = self.text.split_at_checked(at) else { return false };
        self.folded_starts.contains(at)
            && !(before.ends_with(letters::continues_word) && after.starts_with(letters::continues_word))
    }

    /// The range of the original that `place` was folded from. Both its ends must be boundaries.
    pub fn original(&self, place: Range<usize>) -> Range<usize> {
        let [start, end] =
            [place.start, place.end].map(|at| self.source_starts.nth(self.folded_starts.count_below(at)));
        start..start + self.source[start..end].trim_end_matches(letters::is_invisible).len()
    }

    /// The units that start in `place`, as they are written.
    pub fn written(&self, place: Range<usize>) -> &'a str {
        &self.source[self.original(place)]
    }

    /// The units that a range of the original touches.
    pub fn place_of(&self, range: &Range<usize>) -> Range<usize> {
        let first = self.source_starts.count_below(range.start + 1).saturating_sub(1);
        self.folded_starts.nth(first)..self.folded_starts.nth(self.source_starts.count_below(range.end))
    }
}

pub fn fold(source: &str) -> String {
    fold_units(source, |_, _| ())
}

/// `on_unit` is told where each unit starts in the result and in `source`.
fn fold_units(source: &str, mut on_unit: impl FnMut(usize, usize)) -> String {
    let mut out = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        let start = out.len();
        let is_space = first.is_whitespace();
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

fn push_unit(first: char, mut unit: &str, out: &mut String) {
    let is_apostrophe = letters::is_apostrophe(first);
    if is_apostrophe || (!letters::is_decoration(first) && letters::stays_whole(first)) {
        out.push(if is_apostrophe { '\'' } else { first });
        unit = &unit[first.len_utf8()..];
    }
    let counts = |c: &char| *c != ' ' && !letters::is_invisible(*c) && !letters::is_decoration(*c);
    // `stream_safe` bounds how many marks are held to be put in order.
    for part in unit.chars().filter(counts).stream_safe().nfkd().filter(counts) {
        letters::push_plain(part, out);
    }
}
