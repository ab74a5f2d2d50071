//! Finds the header, and through it each field's cell in the rows below.

use std::cmp::Reverse;

use super::formats::{FORMATS, Field, Format, REQUIRED, SUMMARY_COLUMNS, TOTAL_LABELS};
use super::table::{Record, Table};
use super::values::text::{key, trim};
use super::{Problem, ReadError};

/// How many filled rows of titles and export details may come before the header.
const ROWS_TO_SEARCH: usize = 50;
/// With fewer known names than this, a row is not taken for a header that lacks something.
const NAMES_OF_A_NEAR_MATCH: usize = 3;

pub struct Header {
    pub line: u64,
    pub format: &'static Format,
    pub names: Vec<String>,
    keys: Vec<String>,
    columns: Vec<(Field, usize)>,
}

pub enum RowKind {
    Entry,
    /// Nothing but a sum or a unit under the duration, or a label such as "Total".
    Total,
    /// An empty row, a code fence from a paste, or the header again where two exports were joined.
    Filler,
}

impl Header {
    /// Leaves `table` in the view that has the header.
    pub fn find(table: &mut impl Table) -> Result<Self, ReadError> {
        let mut record = Record::default();
        let mut diagnosis = None;
        let mut is_empty = false;
        while table.next_view()? {
            let mut rows_left = ROWS_TO_SEARCH;
            while rows_left > 0 {
                match table.next_record(&mut record) {
                    Ok(true) if record.filled().next().is_none() => continue,
                    Ok(true) => rows_left = rows_left.saturating_sub(1),
                    Ok(false) => {
                        is_empty |= rows_left == ROWS_TO_SEARCH;
                        break;
                    }
                    Err(ReadError::Io(error)) => return Err(error.into()),
                    // With the wrong delimiter, a sound file can look broken.
                    Err(_) => break,
                }
                match Self::best_match(&record) {
                    Some(header) if header.missing().is_none() => return header.without_duplicates(),
                    Some(header) => diagnosis = diagnosis.or_else(|| header.diagnose()),
                    None => {}
                }
            }
            if is_empty {
                return Err(ReadError::Empty);
            }
        }
        Err(diagnosis.unwrap_or(ReadError::UnknownFormat))
    }

    pub fn is_header(record: &Record) -> bool {
        // Matching names is slow, and this spares nearly every entry from it.
        !record.filled().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
            && record.filled().count() >= NAMES_OF_A_NEAR_MATCH
            && Self::best_match(record).is_some_and(|header| header.missing().is_none())
    }

    fn best_match(record: &Record) -> Option<Self> {
        FORMATS
            .iter()
            .map(|format| Self::read_as(format, record))
            .min_by_key(|header| (header.missing().is_some(), Reverse(header.columns.len())))
    }

    fn read_as(format: &'static Format, record: &Record) -> Self {
        let keys: Vec<String> = record.cells.iter().map(|cell| key(cell)).collect();
        let position = |name: &&str| {
            let wanted = key(name);
            keys.iter().position(|found| *found == wanted)
        };
        let columns = format
            .columns
            .iter()
            .filter_map(|(field, names)| Some((*field, names.iter().find_map(position)?)))
            .collect();
        let names = record.cells.iter().map(|cell| trim(cell).to_owned()).collect();
        Self { line: record.line, format, names, keys, columns }
    }

    fn missing(&self) -> Option<&'static str> {
        let has_any = |fields: &[Field]| fields.iter().any(|field| self.has(*field));
        REQUIRED.iter().find(|(fields, _)| !has_any(fields)).map(|(_, what)| *what)
    }

    /// Says why a row that looks like a header won't do.
    fn diagnose(&self) -> Option<ReadError> {
        let has_no_dates = !self.has(Field::StartTime) && !self.keys.iter().any(|name| name.contains("dat"));
        let is_summary = SUMMARY_COLUMNS.iter().any(|name| self.keys.contains(&key(name)))
            || (self.has(Field::Duration) && self.columns.len() > 1 && has_no_dates);
        if is_summary {
            return Some(ReadError::SummaryReport);
        }
        let what = self.missing()?;
        (self.columns.len() >= NAMES_OF_A_NEAR_MATCH)
            .then_some(ReadError::MissingColumn { line: self.line, what })
    }

    fn without_duplicates(self) -> Result<Self, ReadError> {
        for (_, index) in &self.columns {
            let Some(name) = self.names.get(*index) else { continue };
            if self.names.iter().filter(|other| other.to_lowercase() == name.to_lowercase()).count() > 1 {
                return Err(ReadError::DuplicateColumn { line: self.line, name: name.clone() });
            }
        }
        Ok(self)
    }

    fn index(&self, field: Field) -> Option<usize> {
        self.columns.iter().find(|(candidate, _)| *candidate == field).map(|(_, index)| *index)
    }

    pub fn has(&self, field: Field) -> bool {
        self.index(field).is_some()
    }

    /// The field's trimmed cell, unless it is empty or absent.
    pub fn cell<'r>(&self, record: &'r Record, field: Field) -> Option<&'r str> {
        let cell = trim(record.cells.get(self.index(field)?)?);
        (!cell.is_empty() && Some(cell) != self.format.placeholder).then_some(cell)
    }

    pub fn problem(&self, record: &Record, field: Field, message: String) -> Problem {
        let column = self.index(field).and_then(|index| self.names.get(index)).cloned();
        Problem { line: record.line, column, message }
    }

    pub fn classify(&self, record: &Record) -> RowKind {
        if self.cell(record, Field::Date).is_some_and(|date| date.contains(|c: char| c.is_ascii_digit())) {
            RowKind::Entry
        } else if record.filled().all(is_code_fence) || self.is_repeated_by(record) {
            RowKind::Filler
        } else if self.is_total(record) {
            RowKind::Total
        } else {
            RowKind::Entry
        }
    }

    fn is_repeated_by(&self, record: &Record) -> bool {
        self.columns.iter().all(|(_, index)| {
            record.cells.get(*index).map(|cell| key(cell)).as_ref() == self.keys.get(*index)
        })
    }

    /// A row that names anyone or anything is an entry that lacks its date, and must not be dropped.
    fn is_total(&self, record: &Record) -> bool {
        let is_label = |cell: &str| {
            let found = key(cell);
            TOTAL_LABELS.iter().any(|label| key(label) == found)
        };
        let mut cells =
            self.columns.iter().filter_map(|(field, _)| Some((*field, self.cell(record, *field)?)));
        let is_sum = |field| matches!(field, Field::Duration | Field::DecimalHours);
        (record.filled().any(is_label) || cells.clone().any(|(field, _)| is_sum(field)))
            && cells.all(|(field, cell)| is_sum(field) || is_label(cell))
    }
}

fn is_code_fence(cell: &str) -> bool {
    cell == "```"
}
