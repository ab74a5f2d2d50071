//! Finds a glossary's terms in a text.
//!
//! The text and the terms are folded. One automaton finds where a `phrase` may start, and the phrase checks
//! the rest. An `expression` runs on the text as it is written. The server does this in a `child` process.

pub mod child;
mod expression;
mod hyphens;
mod phrase;
#[cfg(test)]
mod tests;

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use aho_corasick::AhoCorasick;
use hyphens::{Rejoined, without_hyphens};
use phrase::Phrase;
use serde::{Deserialize, Serialize};

use super::glossary::model::{Kind, Term};
use crate::{folding::Folded, format};

/// For the words and phrases, and again for the regular expressions together.
const SECONDS_FOR_ALL: u64 = 20;

#[derive(Serialize, Deserialize)]
pub struct Match {
    /// An index into the terms.
    pub term: usize,
    /// In bytes of the original text.
    pub range: Range<usize>,
}

/// Why this can't be a term or an exception, as a sentence for the person who typed it.
pub fn check(kind: Kind, typed: &str) -> Result<(), String> {
    match kind {
        Kind::Regex => expression::compile(typed).map(drop),
        Kind::Word | Kind::Phrase => Phrase::new(typed).map(drop).ok_or_else(|| {
            "This has only accents or invisible characters, so it could never match.".to_owned()
        }),
    }
}

/// Whether a term that was given as a word or phrase was surely meant as a regular expression.
pub(super) fn looks_like_an_expression(typed: &str) -> bool {
    let signs = [r"\b", r"\s", r"\d", r"\w", "(?", ".*", ".+", ")?", "]?", "]*", "]+"];
    signs.iter().any(|sign| typed.contains(sign)) && expression::compile(typed).is_ok()
}

/// What a word or phrase is without its accents and articles.
pub(super) fn stems(typed: &str) -> Vec<String> {
    Phrase::new(typed).map(Phrase::stems).unwrap_or_default()
}

/// Every match, ordered by where it starts.
/// It fails, with a message for the person, if there are more than `most`.
/// Nothing can stop it, so a request uses [`child::find`].
pub fn find(terms: &[Term], text: &str, most: usize) -> Result<Vec<Match>, String> {
    find_reporting(terms, text, most, |_| ())
}

/// `on_expression` is told the index of each regular expression before it runs.
fn find_reporting(
    terms: &[Term],
    text: &str,
    most: usize,
    on_expression: impl Fn(usize),
) -> Result<Vec<Match>, String> {
    let exceptions = |term: &Term| term.exceptions.iter().filter_map(|typed| Phrase::new(typed)).collect();
    let exceptions = terms.iter().map(exceptions).collect();
    let mut search = Search { terms, text, exceptions, found: Vec::new(), most };
    if let Some(rejoined) = Rejoined::of(text) {
        search.phrases(&Folded::new(&rejoined.text), Some(&rejoined))?;
    }
    let folded = Folded::new(text);
    search.phrases(&folded, None)?;
    search.expressions(&folded, on_expression)?;
    let order = |found: &Match| (found.range.start, found.range.end, found.term);
    search.found.sort_unstable_by_key(order);
    search.found.dedup_by_key(|found| order(found));
    Ok(search.found)
}

/// These seconds, and two more for each megabyte.
fn allowance(seconds: u64, text: &str) -> Duration {
    Duration::from_secs(seconds + 2 * (text.len() as u64 >> 20))
}

fn too_slow(expression: &Term) -> String {
    format!(
        "The regular expressions took too long, and the search stopped at “{}”. \
         Simplify them, or switch some off.",
        expression.text
    )
}

struct Search<'a> {
    terms: &'a [Term],
    text: &'a str,
    /// For each term.
    exceptions: Vec<Vec<Phrase>>,
    found: Vec<Match>,
    most: usize,
}

impl Search<'_> {
    /// In a rejoined text it looks only for what crosses a joint, where a term's own hyphen may have been.
    fn phrases(&mut self, folded: &Folded, rejoined: Option<&Rejoined>) -> Result<(), String> {
        let mut phrases = Vec::new();
        for (index, term) in self.terms.iter().enumerate().filter(|(_, term)| term.kind != Kind::Regex) {
            let closed_up = rejoined.map(|_| without_hyphens(&term.text)).filter(|text| *text != term.text);
            let spellings = [&term.text].into_iter().chain(&closed_up);
            phrases.extend(spellings.filter_map(|text| Some((index, Phrase::new(text)?))));
        }
        let automaton = AhoCorasick::new(phrases.iter().map(|(_, phrase)| phrase.opening()))
            .map_err(|error| format!("The glossary is too large to search: {error}."))?;
        for hit in automaton.find_overlapping_iter(&folded.text) {
            let (term, phrase) = &phrases[hit.pattern()];
            let Some(place) = phrase.opening_at(folded, hit.start()) else { continue };
            let range = folded.original(place.clone());
            let is_wanted = rejoined.is_none_or(|rejoined| rejoined.has_joint_in(&range));
            if is_wanted && !self.is_excepted(*term, folded, &place) {
                self.keep(*term, range)?;
            }
        }
        Ok(())
    }

    fn expressions(&mut self, folded: &Folded, on_expression: impl Fn(usize)) -> Result<(), String> {
        // One search is linear, but a pattern such as `.*x|y` reads to the end again after each match.
        let deadline = Instant::now() + allowance(SECONDS_FOR_ALL, self.text);
        for (index, term) in self.terms.iter().enumerate().filter(|(_, term)| term.kind == Kind::Regex) {
            on_expression(index);
            let regex = expression::compile(&term.text).map_err(|why| format!("“{}”: {why}", term.text))?;
            let mut ranges = expression::ranges(&regex, self.text);
            while let Some(range) = ranges.next().filter(|_| Instant::now() < deadline) {
                if !range.is_empty() && !self.is_excepted(index, folded, &folded.place_of(&range)) {
                    self.keep(index, range)?;
                }
            }
            if Instant::now() >= deadline {
                return Err(too_slow(term));
            }
        }
        Ok(())
    }

    fn is_excepted(&self, term: usize, folded: &Folded, place: &Range<usize>) -> bool {
        self.exceptions[term].iter().any(|exception| exception.surrounds(folded, place))
    }

    fn keep(&mut self, term: usize, range: Range<usize>) -> Result<(), String> {
        self.found.push(Match { term, range });
        if self.found.len() <= self.most {
            return Ok(());
        }
        let mut counts = vec![0_usize; self.terms.len()];
        self.found.iter().for_each(|found| counts[found.term] += 1);
        let commonest = self.terms.iter().zip(counts).max_by_key(|(_, count)| *count);
        Err(format!(
            "There are more than {}, most often of “{}”. Narrow that term, or switch it off.",
            format::count(self.most, "match", "matches"),
            commonest.map_or("", |(term, _)| &term.text)
        ))
    }
}
