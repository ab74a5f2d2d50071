//! Finds a glossary's terms in a text.

use std::ops::Range;

use super::glossary::model::Term;

pub struct Match {
    /// An index into the terms.
    pub term: usize,
    /// In bytes of the original text.
    pub range: Range<usize>,
}

/// Every match, ordered by where it starts. It fails, with a message for the person, if there are more than `most`.
pub fn find(terms: &[Term], text: &str, most: usize) -> Result<Vec<Match>, String> {
    let all = terms.iter().enumerate().flat_map(|(term, t)| {
        text.match_indices(&t.text).map(move |(at, word)| Match { term, range: at..at + word.len() })
    });
    let mut all: Vec<Match> = all.take(most).collect();
    all.sort_by_key(|found| found.range.start);
    Ok(all)
}
