//! A hyphen at a line's end may split one word, as in "ca-sino", or be part of it, as in "risk-free".

use std::ops::Range;

const HYPHENS: [char; 3] = ['-', '\u{2010}', '\u{AD}'];

/// A text with its split words made whole, and every byte still in its place.
pub struct Rejoined {
    pub text: String,
    /// Where each hyphen was, in order.
    joints: Vec<usize>,
}

impl Rejoined {
    /// `None` if no word is split.
    pub fn of(text: &str) -> Option<Self> {
        let splits: Vec<Range<usize>> =
            text.match_indices('\n').filter_map(|(at, _)| split_at(text, at)).collect();
        if splits.is_empty() {
            return None;
        }
        let mut rejoined = String::with_capacity(text.len());
        for split in &splits {
            rejoined.push_str(&text[rejoined.len()..split.start]);
            rejoined.push_str(&invisible(split.len()));
        }
        rejoined.push_str(&text[rejoined.len()..]);
        Some(Self { text: rejoined, joints: splits.iter().map(|split| split.start).collect() })
    }

    pub fn has_joint_in(&self, range: &Range<usize>) -> bool {
        let next = self.joints.partition_point(|joint| *joint < range.start);
        self.joints.get(next).is_some_and(|joint| *joint < range.end)
    }
}

pub fn without_hyphens(term: &str) -> String {
    term.replace(HYPHENS, "")
}

/// From the hyphen before this line end to the first letter after it.
fn split_at(text: &str, line_end: usize) -> Option<Range<usize>> {
    let is_padding = |c: char| c.is_whitespace() && c != '\n';
    let before = text[..line_end].trim_end_matches(is_padding).strip_suffix(HYPHENS)?;
    let after = text[line_end + 1..].trim_start_matches('\n').trim_start_matches(is_padding);
    (before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic))
        .then(|| before.len()..text.len() - after.len())
}

/// Characters that folding passes over, in two bytes or more.
fn invisible(bytes: usize) -> String {
    let odd = if bytes % 2 == 1 { "\u{200B}" } else { "" };
    odd.to_owned() + &"\u{AD}".repeat(bytes.saturating_sub(odd.len()) / 2)
}
