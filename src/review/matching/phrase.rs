//! A word or several, folded, and whether they stand at a place.

use std::ops::Range;

use super::{
    fold::{Folded, fold},
    letters,
};

const ARTICLE: &str = "ال";
/// The article as it is written after the particles that attach to it.
const ARTICLES: &[&str] = &[ARTICLE, "وال", "فال", "بال", "كال", "لل", "ولل", "فلل", "وبال", "فبال", "وكال"];
/// Before a word that starts with ل, لل loses a letter.
const BEFORE_LAM: &[&str] = &["ل", "ول", "فل"];
const LONGEST_ARTICLE: usize = "وبال".len();
/// Without their article, these are other words.
const INSEPARABLE: &[&str] = &["الله", "اللهم", "الذي", "التي", "الذين", "الان"];

/// A term or an exception, split before each Arabic word, since an article may stand there.
pub struct Phrase {
    first: Part,
    rest: Vec<Part>,
}

struct Part {
    /// Without the article.
    stem: String,
    needs_article: bool,
}

impl Part {
    fn new(typed: &str, folded: String) -> Self {
        // A hamza shows that the alef belongs to the word, as in ألعاب.
        let stem = folded.strip_prefix(ARTICLE).filter(|stem| stem.chars().count() > 1);
        match stem.filter(|_| !typed.starts_with(['أ', 'إ', 'آ'])) {
            Some(stem) => {
                Self { stem: stem.to_owned(), needs_article: INSEPARABLE.contains(&folded.as_str()) }
            }
            None => Self { stem: folded, needs_article: false },
        }
    }

    /// What may be written before the stem.
    fn prefixes(&self) -> impl Iterator<Item = &'static str> {
        let when = |applies: bool, prefixes: &'static [&'static str]| if applies { prefixes } else { &[] };
        let bare = when(!self.needs_article, &[""]).iter();
        bare.chain(when(self.stem.starts_with(letters::is_arabic), ARTICLES))
            .chain(when(self.stem.starts_with('ل'), BEFORE_LAM))
            .copied()
    }
}

impl Phrase {
    /// `None` if nothing is left of it once it is folded.
    pub fn new(typed: &str) -> Option<Self> {
        let mut parts: Vec<Part> = Vec::new();
        let words = typed.split_whitespace().map(|word| (word, fold(word)));
        for (word, folded) in words.filter(|(_, folded)| !folded.is_empty()) {
            match parts.last_mut().filter(|_| !folded.starts_with(letters::is_arabic)) {
                Some(last) => last.stem.extend([" ", &folded]),
                None => parts.push(Part::new(word, folded)),
            }
        }
        let mut parts = parts.into_iter();
        Some(Self { first: parts.next()?, rest: parts.collect() })
    }

    /// What every match holds at its start, or just after its article.
    pub fn opening(&self) -> &str {
        &self.first.stem
    }

    /// The match whose opening is at this offset.
    pub fn opening_at(&self, folded: &Folded, at: usize) -> Option<Range<usize>> {
        let (before, after) = folded.text.split_at_checked(at)?;
        let mut after = after.strip_prefix(self.opening())?;
        let mut starts = self.first.prefixes().filter_map(|prefix| before.strip_suffix(prefix)).map(str::len);
        let start = starts.find(|start| folded.is_boundary(*start))?;
        for part in &self.rest {
            let word = after.strip_prefix(' ')?;
            after = part.prefixes().find_map(|prefix| word.strip_prefix(prefix)?.strip_prefix(&part.stem))?;
        }
        let end = folded.text.len() - after.len();
        folded.is_boundary(end).then_some(start..end)
    }

    /// Whether some match of this phrase holds all of `place`.
    pub fn surrounds(&self, folded: &Folded, place: &Range<usize>) -> bool {
        let rest: usize = self.rest.iter().map(|part| 1 + LONGEST_ARTICLE + part.stem.len()).sum();
        (place.end.saturating_sub(self.opening().len() + rest)..=place.start + LONGEST_ARTICLE)
            .filter_map(|at| self.opening_at(folded, at))
            .any(|found| found.start <= place.start && place.end <= found.end)
    }
}
