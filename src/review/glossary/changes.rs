//! Works out which term each row of an import adds or updates.

use std::collections::HashMap;

use uuid::Uuid;

use super::{
    existing::{Existing, differ_only_in_case},
    model::{Kind, Term},
    table::{Row, refuse_lines},
    twins::{self, Key},
};
use crate::{error::Result, format, review::matching::looks_like_an_expression};

pub struct Change {
    /// The term that it updates.
    pub id: Option<Uuid>,
    pub row: Row,
    /// How its rows spell the term, where that is not the spelling that is stored.
    pub other_spellings: Vec<String>,
}

/// One change for each term. Rows that are twins are merged, unless the glossary has them as two terms.
pub fn of_import(mut rows: Vec<Row>, mut existing: Existing) -> Result<Vec<Change>> {
    for row in &mut rows {
        let typed = row.text_without_kind.take();
        let is_expression =
            |typed: &String| existing.find(Kind::Regex, typed).is_some() || looks_like_an_expression(typed);
        if let Some(pattern) = typed.filter(is_expression) {
            row.term.kind = Kind::Regex;
            row.term.text = pattern;
        }
    }
    refuse_lines(repeats(&rows))?;

    // Twins that are stored each keep the row that is spelled as they are.
    let target = |row: &Row| {
        let Term { kind, text, .. } = &row.term;
        (existing.find(*kind, text).map(|stored| stored.id), Key::of(*kind, text))
    };
    let groups = twins::group(rows, target);

    let mut changes = Vec::new();
    let mut problems = Vec::new();
    for rows in groups {
        let spellings = rows.iter().map(|row| row.term.text.clone()).collect();
        match one_row(rows) {
            Ok(row) => changes.extend(row.map(|row| change(row, spellings, &mut existing))),
            Err(problem) => problems.push(problem),
        }
    }
    refuse_lines(problems).map(|()| changes)
}

fn repeats(rows: &[Row]) -> Vec<String> {
    let mut firsts = HashMap::new();
    let mut problems = Vec::new();
    for row in rows {
        let is_expression = row.term.kind == Kind::Regex;
        let text = if is_expression { row.term.text.clone() } else { row.term.text.to_lowercase() };
        let first = *firsts.entry((is_expression, text)).or_insert(&row.place);
        if *first != row.place {
            problems.push(row.place.problem(&format!("This term is on {first} too.")));
        }
    }
    problems
}

fn one_row(twins: Vec<Row>) -> Result<Option<Row>, String> {
    let term = twins::merged(twins.iter().map(|row| &row.term));
    if let ([first, .., last], Some(why)) = (twins.as_slice(), twins::overflow(&term)) {
        return Err(last.place.problem(&format!("This is another spelling of {}. {why}", first.place)));
    }
    let row = twins.into_iter().reduce(|row, twin| Row {
        is_active: row.is_active.max(twin.is_active),
        has_note: row.has_note || twin.has_note,
        has_exceptions: row.has_exceptions || twin.has_exceptions,
        ..row
    });
    Ok(row.map(|row| Row { term, ..row }))
}

/// A file may change the case of a term, but not its accents, nor the case of a category.
fn change(mut row: Row, mut spellings: Vec<String>, existing: &mut Existing) -> Change {
    let term = &mut row.term;
    let mut category = existing.category(&term.category);
    let stored = existing.find(term.kind, &term.text);
    if let Some(stored) = stored {
        if !differ_only_in_case(&stored.text, &term.text) {
            term.text.clone_from(&stored.text);
        }
        if differ_only_in_case(&stored.category, &category) {
            category.clone_from(&stored.category);
        }
    }
    term.category = category;
    spellings.retain(|spelling| *spelling != term.text);
    Change { id: stored.map(|stored| stored.id), row, other_spellings: spellings }
}

/// Names the rows that went into a term of another spelling, if any did. It goes into a cookie, so it is short.
pub fn note_on_spellings(changes: &[Change]) -> Option<String> {
    const MAX_NAMED: usize = 3;
    let pairs = changes
        .iter()
        .flat_map(|change| change.other_spellings.iter().map(|spelling| (spelling, &change.row.term.text)));
    let name = |(spelling, term): (&String, &String)| format!("“{spelling:.20}” as “{term:.20}”");
    let mut named: Vec<String> = pairs.clone().take(MAX_NAMED).map(name).collect();
    if let more @ 1.. = pairs.count() - named.len() {
        named.push(format!("{more} more"));
    }
    (!named.is_empty()).then(|| format!("Taken as the same term: {}.", format::listed(&named)))
}
