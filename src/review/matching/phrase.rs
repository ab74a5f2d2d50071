//! A word or several, folded, and whether they stand at a place.
//!
//! Arabic writes its article and some particles as part of the next word, and an indefinite accusative with a
//! final alef. Folding drops the hamza that tells such an alef from a word's own, so that is looked up in the
//! text as it is written.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::folding::{Folded, fold, letters};

const ALEF: &str = "ا";
const ARTICLE: &str = "ال";
/// The article as it is written after the particles that attach to it.
const ARTICLES: &[&str] =
    &[ARTICLE, "وال", "فال", "بال", "كال", "لل", "ولل", "فلل", "وبال", "فبال", "وكال", "فكال"];
/// Before a word that starts with ل, لل loses a letter.
const BEFORE_LAM: &[&str] = &["ل", "ول", "فل"];
/// "And" or "so", then "with", "like" or "for".
const PARTICLES: &[&str] = &["و", "ف", "ب", "ك", "ل", "وب", "وك", "ول", "فب", "فك", "فل"];
const LONGEST_PREFIX: usize = "وبال".len();
/// Without their article, these are other words.
const INSEPARABLE: &[&str] = &["الله", "اللهم", "الذي", "التي", "الذين", "الان"];
/// Most roots have three letters, so two letters and one more are as a rule another word: حر and بحر.
const SHORTEST_ROOT: usize = 3;
/// The madda, and the hamza above and below.
const HAMZAS: [char; 3] = ['\u{653}', '\u{654}', '\u{655}'];
const FATHATAN: [char; 1] = ['\u{64B}'];

/// A term or an exception, split before each Arabic word, since an article may stand there.
pub struct Phrase {
    first: Part,
    rest: Vec<Part>,
}

struct Part {
    /// Without the article.
    stem: String,
    had_article: bool,
    needs_article: bool,
}

impl Part {
    fn new(typed: &str, folded: String) -> Self {
        // A hamza shows that the alef belongs to the word, as in ألعاب.
        let has_hamza = has_mark_at(&Folded::new(typed), 0..ALEF.len(), &HAMZAS);
        match folded.strip_prefix(ARTICLE).filter(|stem| stem.chars().count() > 1 && !has_hamza) {
            Some(stem) => Self {
                stem: stem.to_owned(),
                had_article: true,
                needs_article: INSEPARABLE.contains(&folded.as_str()),
            },
            None => Self { stem: folded, had_article: false, needs_article: false },
        }
    }

    fn is_short(&self) -> bool {
        self.stem.chars().count() < SHORTEST_ROOT
    }

    /// What may be written before the stem.
    fn prefixes(&self, takes_particles: bool) -> impl Iterator<Item = &'static str> {
        let when = |applies: bool, prefixes: &'static [&'static str]| if applies { prefixes } else { &[] };
        let is_arabic = self.stem.starts_with(letters::is_arabic);
        let bare = when(!self.needs_article, &[""]).iter();
        bare.chain(when(is_arabic, ARTICLES))
            .chain(when(self.stem.starts_with('ل'), BEFORE_LAM))
            .chain(when(is_arabic && takes_particles && !self.needs_article, PARTICLES))
            .copied()
    }

    /// Where the word ends, if it is written from `start` on with this prefix.
    fn end(&self, folded: &Folded, start: usize, prefix: &str) -> Option<usize> {
        let after = folded.text.get(start..)?.strip_prefix(prefix)?.strip_prefix(&self.stem)?;
        let end = folded.text.len() - after.len();
        let Some(alef) = prefix.find(ALEF).map(|at| start + at) else {
            let has_ending = after.starts_with(ALEF) && self.takes_ending(folded, end);
            return Some(end + if has_ending { ALEF.len() } else { 0 });
        };
        // ألغاز is no غاز. But a term that was typed as العاب may be ألعاب without its hamza.
        (self.had_article || !has_mark_at(folded, alef..alef + ALEF.len(), &HAMZAS)).then_some(end)
    }

    /// Whether the alef at `end` is the accusative's.
    fn takes_ending(&self, folded: &Folded, end: usize) -> bool {
        let alef = end..end + ALEF.len();
        self.stem.ends_with(|last| letters::is_arabic(last) && !['ا', 'ة', 'ى'].contains(&last))
            && !self.needs_article
            && !has_mark_at(folded, alef.clone(), &HAMZAS)
            // Its mark is written on the alef or on the letter before.
            && (!self.is_short() || has_mark_at(folded, end - ALEF.len()..alef.end, &FATHATAN))
    }
}

fn has_mark_at(folded: &Folded, place: Range<usize>, marks: &[char]) -> bool {
    folded.written(place).chars().stream_safe().nfkd().any(|part| marks.contains(&part))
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

    /// What every match holds at its start, or just after its prefix.
    pub fn opening(&self) -> &str {
        &self.first.stem
    }

    /// Its words without their articles.
    pub fn stems(self) -> Vec<String> {
        [self.first].into_iter().chain(self.rest).map(|part| part.stem).collect()
    }

    /// The match whose opening is at this offset.
    pub fn opening_at(&self, folded: &Folded, at: usize) -> Option<Range<usize>> {
        let (before, _) =
            folded.text.split_at_checked(at).filter(|(_, after)| after.starts_with(self.opening()))?;
        let takes_particles = !self.first.is_short() || !self.rest.is_empty();
        let (start, mut end) = self.first.prefixes(takes_particles).find_map(|prefix| {
            let start = before.strip_suffix(prefix).map(str::len).filter(|at| folded.is_boundary(*at))?;
            Some((start, self.first.end(folded, start, prefix)?))
        })?;
        for part in &self.rest {
            let word = folded.text[end..].starts_with(' ').then_some(end + 1)?;
            end = part.prefixes(false).find_map(|prefix| part.end(folded, word, prefix))?;
        }
        folded.is_boundary(end).then_some(start..end)
    }

    /// Whether some match of this phrase holds all of `place`.
    pub fn surrounds(&self, folded: &Folded, place: &Range<usize>) -> bool {
        let longest = |part: &Part| 1 + LONGEST_PREFIX + part.stem.len() + ALEF.len();
        let reach = self.opening().len() + ALEF.len() + self.rest.iter().map(longest).sum::<usize>();
        (place.end.saturating_sub(reach)..=place.start + LONGEST_PREFIX)
            .filter_map(|at| self.opening_at(folded, at))
            .any(|found| found.start <= place.start && place.end <= found.end)
    }
}
