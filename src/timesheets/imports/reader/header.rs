//! A table's header, and through it each column's cell in the rows below.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::formats::{Format, TOTAL_LABELS};
use super::values::text::{cut, key};
use super::vocabulary::VOCABULARIES;
use super::{Column, Mapping, Problem, ReadError, column, guess, unused};
use crate::files::table::{
    Record,
    text::{excerpt, trim},
};

pub const MAX_COLUMNS: usize = 200;
const NAME_CHARACTERS: usize = 200;
/// A date, a length and a person.
const FEWEST_NAMES: usize = 3;
/// These change no hours, so a known format takes them under any common name.
const DETAILS: &[Column] =
    &[Column::Client, Column::Project, Column::Task, Column::Description, Column::Tags];

static TOTAL_KEYS: LazyLock<Vec<String>> =
    LazyLock::new(|| TOTAL_LABELS.iter().map(|label| key(label)).collect());

#[derive(Clone)]
pub struct Header {
    pub line: u64,
    pub format: Option<&'static Format>,
    pub names: Vec<String>,
    pub keys: Vec<String>,
    pub mapping: Mapping,
    /// How many cells it has, with those past `MAX_COLUMNS`.
    pub width: usize,
}

#[derive(Clone, Copy)]
pub enum RowKind {
    Entry,
    /// Nothing but a template's placeholders.
    Unused,
    /// No hours. It is unused if the sheet has many like it, and otherwise an entry that lacks them.
    Idle {
        fingerprint: u64,
    },
    /// Nothing but a sum or a unit under the duration, or a label such as "Total".
    Total,
    /// An empty row, a code fence from a paste, or the header again where two exports were joined.
    Filler,
}

impl Header {
    pub fn unknown(record: &Record) -> Self {
        let names: Vec<String> =
            record.cells.iter().take(MAX_COLUMNS).map(|cell| cut(trim(cell), NAME_CHARACTERS)).collect();
        let keys = names.iter().map(|name| key(name)).collect();
        let width = record.cells.len() + record.unseen;
        Self { line: record.line, format: None, mapping: vec![None; names.len()], names, keys, width }
    }

    /// The row as the header of a known format.
    pub fn recognize(record: &Record) -> Option<Self> {
        let mut header = Self::unknown(record);
        if header.keys.iter().filter(|key| guess::is_known(key)).count() < FEWEST_NAMES {
            return None;
        }
        let places: HashMap<&str, usize> =
            header.keys.iter().enumerate().rev().map(|(index, key)| (key.as_str(), index)).collect();
        let (format, mut mapping) = VOCABULARIES
            .iter()
            .map(|vocabulary| (vocabulary.format, vocabulary.mapping(&places, header.keys.len())))
            .filter(|(format, mapping)| {
                let has = |column: &Column| mapping.contains(&Some(*column));
                has(&Column::Date)
                    && [Column::LENGTHS, Column::PEOPLE].iter().all(|group| group.iter().any(has))
                    && format.needs.iter().all(has)
            })
            .min_by_key(|(_, mapping)| Reverse(mapping.iter().flatten().count()))?;
        for (index, guessed) in guess::by_names(&header.keys).into_iter().enumerate() {
            if let Some(column) = guessed.filter(|column| DETAILS.contains(column)) {
                guess::assign(&mut mapping, index, column);
            }
        }
        header.format = Some(format);
        header.mapping = mapping;
        Some(header)
    }

    pub fn is_header(record: &Record) -> bool {
        // Matching names is slow, and this spares nearly every entry from it.
        !record.filled().any(|cell| cell.starts_with(char::is_numeric))
            && record.filled().count() >= FEWEST_NAMES
            && column::missing(&guess::by_names(&Self::unknown(record).keys), true).is_none()
    }

    /// The columns that mean something, each with its place.
    pub fn columns(&self) -> impl Iterator<Item = (Column, usize)> + Clone {
        self.mapping.iter().enumerate().filter_map(|(index, column)| Some(((*column)?, index)))
    }

    /// Of two columns with one name, only a person can say which is meant.
    pub fn require_distinct_names(&self) -> Result<(), ReadError> {
        // Redmine in Finnish has one word for an issue and for its tracker. The issue comes first.
        let is_redmine = self.format.is_some_and(|format| format.name == "Redmine");
        let columns = self.columns().filter(|(column, _)| !is_redmine || *column != Column::Tags);
        for name in columns.filter_map(|(_, index)| self.names.get(index)) {
            if self.names.iter().filter(|other| other.to_lowercase() == name.to_lowercase()).count() > 1 {
                return Err(ReadError::DuplicateColumn { line: self.line, name: excerpt(name) });
            }
        }
        Ok(())
    }

    pub fn index(&self, field: Column) -> Option<usize> {
        self.mapping.iter().position(|column| *column == Some(field))
    }

    /// Where the column with this key is, unless it has no name.
    pub fn place_of(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|own| own == key).filter(|_| !key.is_empty())
    }

    /// How many columns say when or what the work was.
    pub fn details(&self) -> usize {
        DETAILS.iter().chain(&[Column::StartTime]).filter(|column| self.has(**column)).count()
    }

    pub fn says_less_than(&self, other: &Self) -> bool {
        self.details() < other.details()
    }

    pub fn place_of_breaks(&self) -> Option<usize> {
        const WORDS: &[&str] = &["break", "lunch", "pause", "pausa", "descanso"];
        self.keys.iter().position(|key| WORDS.iter().any(|word| key.contains(word)))
    }

    pub fn guards_text(&self) -> bool {
        self.format.is_some_and(|format| format.guards_text)
    }

    pub fn has(&self, field: Column) -> bool {
        self.index(field).is_some()
    }

    /// The field's trimmed cell, unless it is empty or absent.
    pub fn cell<'r>(&self, record: &'r Record, field: Column) -> Option<&'r str> {
        let cell = trim(record.cells.get(self.index(field)?)?);
        (!cell.is_empty() && Some(cell) != self.format.and_then(|format| format.placeholder)).then_some(cell)
    }

    pub fn problem(&self, record: &Record, field: Column, message: String) -> Problem {
        let column = self.index(field).and_then(|index| self.names.get(index)).map(|name| excerpt(name));
        Problem { line: record.line, column, message }
    }

    pub fn classify(&self, record: &Record) -> RowKind {
        let is_dated = self.cell(record, Column::Date).is_some_and(|date| date.contains(char::is_numeric));
        if !is_dated && (record.filled().all(is_code_fence) || self.is_repeated_by(record)) {
            return RowKind::Filler;
        }
        let is_total = !is_dated && self.is_total(record);
        // Units come right under the header, and can look like placeholders.
        let may_be_units = is_total && record.line == self.line.saturating_add(1);
        match unused::idle_row(self, record) {
            Some(idle) if idle.is_plainly_unused && !may_be_units => RowKind::Unused,
            _ if is_total => RowKind::Total,
            Some(idle) => RowKind::Idle { fingerprint: idle.fingerprint },
            None => RowKind::Entry,
        }
    }

    fn is_repeated_by(&self, record: &Record) -> bool {
        self.columns()
            .all(|(_, index)| record.cells.get(index).map(|cell| key(cell)).as_ref() == self.keys.get(index))
    }

    /// A row that names anyone or anything is an entry that lacks its date, and must not be dropped.
    fn is_total(&self, record: &Record) -> bool {
        let is_label = |cell: &str| TOTAL_KEYS.contains(&key(cell));
        let mut cells = self.columns().filter_map(|(field, _)| Some((field, self.cell(record, field)?)));
        let is_sum = |field| Column::LENGTHS.contains(&field);
        (record.filled().any(is_label) || cells.clone().any(|(field, _)| is_sum(field)))
            && cells.all(|(field, cell)| is_sum(field) || is_label(cell))
    }
}

/// Such as "Total for Monday".
pub fn mentions_a_total(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| TOTAL_KEYS.contains(&key(word)))
}

fn is_code_fence(cell: &str) -> bool {
    cell == "```"
}
