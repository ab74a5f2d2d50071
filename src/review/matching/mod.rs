//! Finds a glossary's terms in a text.
//!
//! The text and the terms are folded. One automaton finds where a `phrase` may start, and the phrase checks
//! the rest. An `expression` runs on the text as it is written. The server does this in a `child` process.

pub mod child;
mod expression;
mod phrase;
#[cfg(test)]
mod tests;

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use aho_corasick::AhoCorasick;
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
    let folded = &Folded::new(text);
    let mut search = Search {
        terms,
        text,
        folded,
        exceptions: terms.iter().map(exceptions).collect(),
        found: Vec::new(),
        most,
    };
    search.phrases()?;
    search.expressions(on_expression)?;
    search.found.sort_unstable_by_key(|found| (found.range.start, found.range.end, found.term));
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
    folded: &'a Folded<'a>,
    /// For each term.
    exceptions: Vec<Vec<Phrase>>,
    found: Vec<Match>,
    most: usize,
}

impl Search<'_> {
    fn phrases(&mut self) -> Result<(), String> {
        let plain = self.terms.iter().enumerate().filter(|(_, term)| term.kind != Kind::Regex);
        let phrases: Vec<_> =
            plain.filter_map(|(index, term)| Some((index, Phrase::new(&term.text)?))).collect();
        let automaton = AhoCorasick::new(phrases.iter().map(|(_, phrase)| phrase.opening()))
            .map_err(|error| format!("The glossary is too large to search: {error}."))?;
        for hit in automaton.find_overlapping_iter(&self.folded.text) {
            let (term, phrase) = &phrases[hit.pattern()];
            if let Some(place) = phrase.opening_at(self.folded, hit.start())
                && !self.is_excepted(*term, &place)
            {
                self.keep(*term, self.folded.original(place))?;
            }
        }
        Ok(())
    }

    fn expressions(&mut self, on_expression: impl Fn(usize)) -> Result<(), String> {
        // One search is linear, but a pattern such as `.*x|y` reads to the end again after each match.
        let deadline = Instant::now() + allowance(SECONDS_FOR_ALL, self.text);
        for (index, term) in self.terms.iter().enumerate().filter(|(_, term)| term.kind == Kind::Regex) {
            on_expression(index);
            let regex = expression::compile(&term.text).map_err(|why| format!("“{}”: {why}", term.text))?;
            let mut ranges = expression::ranges(&regex, self.text);
            while let Some(range) = ranges.next().filter(|_| Instant::now() < deadline) {
                if !range.is_empty() && !self.is_excepted(index, &self.folded.place_of(&range)) {
                    self.keep(index, range)?;
                }
            }
            if Instant::now() >= deadline {
                return Err(too_slow(term));
            }
        }
        Ok(())
    }

    fn is_excepted(&self, term: usize, place: &Range<usize>) -> bool {
        self.exceptions[term].iter().any(|exception| exception.surrounds(self.folded, place))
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
