//! Twins are words or phrases that fold alike, such as "cafe" and "café". No new ones are let in, but an
//! earlier release stored them. They count as the one term that merging them gives.

use std::{
    collections::{HashMap, HashSet},
    hash::Hash,
};

use super::model::{EXCEPTIONS, Kind, MAX_EXCEPTIONS, NOTE, SavedTerm, Term};
use crate::{folding::fold, format};

/// What twins have in common. A regular expression is taken as it is typed: `\d` is not `\D`.
#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Words(String),
    Expression(String),
}

impl Key {
    pub fn of(kind: Kind, text: &str) -> Self {
        match kind {
            Kind::Word | Kind::Phrase => Self::Words(fold(text).trim().to_owned()),
            Kind::Regex => Self::Expression(text.to_owned()),
        }
    }
}

/// The stored spellings of one term.
pub struct Twins {
    /// The oldest that is switched on, or else the oldest. An analysis files its findings under that one too.
    pub kept: SavedTerm,
    pub others: Vec<SavedTerm>,
}

impl Twins {
    pub fn among(mut terms: Vec<SavedTerm>) -> Vec<Self> {
        terms.sort_by_key(|saved| (!saved.is_active, saved.id));
        let groups = group(terms, |saved| Key::of(saved.term.kind, &saved.term.text));
        let several = groups.into_iter().filter(|group| group.len() > 1);
        several.map(|mut others| Self { kept: others.remove(0), others }).collect()
    }

    fn all(&self) -> impl Iterator<Item = &SavedTerm> {
        [&self.kept].into_iter().chain(&self.others)
    }

    pub fn merged(&self) -> Term {
        merged(self.all().map(|saved| &saved.term))
    }

    /// Rises when any of them is changed.
    pub fn version(&self) -> i32 {
        self.all().map(|saved| saved.version).sum()
    }
}

/// Puts together those with one key, and keeps their order.
pub fn group<T, K: Eq + Hash>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let mut places = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let place = *places.entry(key(&item)).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(item);
    }
    groups
}

/// The first one's spelling, the gravest one's severity and category, and every note and exception.
pub fn merged<'a>(twins: impl IntoIterator<Item = &'a Term>) -> Term {
    let twins: Vec<&Term> = twins.into_iter().collect();
    let gravest = twins.iter().rev().max_by_key(|twin| twin.severity);
    let Some((first, gravest)) = twins.first().zip(gravest) else { return Term::default() };
    let notes = distinct(twins.iter().filter_map(|twin| twin.note.as_ref()));
    Term {
        kind: first.kind,
        text: first.text.clone(),
        category: gravest.category.clone(),
        severity: gravest.severity,
        note: (!notes.is_empty()).then(|| notes.join("\n")),
        exceptions: distinct(twins.iter().flat_map(|twin| &twin.exceptions)),
    }
}

fn distinct<'a>(texts: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = HashSet::new();
    texts.filter(|text| seen.insert(*text)).cloned().collect()
}

/// Why a merged term can't be stored, if it can't. Nothing is cut to make it fit.
pub fn overflow(merged: &Term) -> Option<String> {
    let note = merged.note.as_ref().map_or(0, |note| note.chars().count());
    let exceptions = merged.exceptions.join("\n").chars().count();
    let sizes = [
        (note, NOTE.max_length, "characters of notes"),
        (merged.exceptions.len(), MAX_EXCEPTIONS, "exceptions"),
        (exceptions, EXCEPTIONS.max_length, "characters of exceptions"),
    ];
    let (size, limit, what) = sizes.into_iter().find(|(size, limit, _)| size > limit)?;
    let [size, limit] = [size, limit].map(|count| format::number(count as i64));
    Some(format!("Together they have {size} {what}, and a term can have {limit}. Remove some first."))
}
