//! Finds the table in a file: its delimiter or sheet, its header, and its format if it has one.

use std::cmp::Reverse;

use super::formats::{SUMMARY_COLUMNS, TOTAL_LABELS};
use super::header::{Header, MAX_COLUMNS};
use super::values::text::{cut, key};
use super::{Column, Problem, ReadError, column, guess};
use crate::files::table::{Record, Table, TableError, text::trim};

/// How many filled rows of titles and export details may come before the header.
const ROWS_TO_SEARCH: usize = 50;
/// Those, and some entries to guess from.
pub const ROWS_TO_SEE: usize = ROWS_TO_SEARCH + 20;
const CHARACTERS_TO_SEE: usize = 200;
/// A header with this many dates in it has a column for each day.
const DATES_OF_A_WEEK: usize = 5;

pub struct Found {
    pub header: Header,
    /// The first filled rows under the header, cut short.
    pub rows: Vec<Record>,
    /// What in the file is not read.
    pub warnings: Vec<Problem>,
}

impl Found {
    fn has_entries(&self) -> bool {
        !self.rows.is_empty() && column::missing(&self.header.mapping, true).is_none()
    }
}

/// Leaves `table` in the view that has the header.
pub fn find(table: &mut dyn Table) -> Result<Found, ReadError> {
    let mut best = None;
    let mut refusal = ReadError::UnknownFormat;
    let mut sheets = Vec::new();
    for view in 0.. {
        if !table.select_view(view)? {
            break;
        }
        let found = top_rows(table).and_then(examine);
        let has_entries = found.as_ref().is_ok_and(Found::has_entries);
        sheets.extend(table.sheet().map(|(name, _)| (view, name.to_owned(), has_entries)));
        match found {
            Ok(found) => {
                let is_known = found.header.format.is_some();
                let is_visible = !table.sheet().is_some_and(|(_, hidden)| hidden);
                let is_complete = column::missing(&found.header.mapping, false).is_none();
                // Among sheets that will do, the first wins. Among delimiters, the one that makes most sense.
                let sense = (table.sheet().is_none() || !has_entries)
                    .then(|| (found.header.mapping.iter().flatten().count(), found.header.names.len()));
                let score = (has_entries, is_visible, is_known, is_complete, sense);
                if best.as_ref().is_none_or(|(other, _, _)| score > *other) {
                    best = Some((score, view, found));
                }
                if is_known && table.sheet().is_none() {
                    break;
                }
            }
            Err(error @ ReadError::Table(TableError::Io(_) | TableError::Empty)) => return Err(error),
            Err(error @ ReadError::SummaryReport) => refusal = error,
            // With the wrong delimiter, a sound file can look broken.
            Err(_) => {}
        }
    }
    let is_summary = matches!(refusal, ReadError::SummaryReport);
    let (_, view, mut found) =
        best.filter(|(_, _, found)| !is_summary || found.has_entries()).ok_or(refusal)?;
    table.select_view(view)?;
    if let Some((chosen, _)) = table.sheet() {
        for (_, name, has_entries) in sheets.iter().filter(|(other, _, _)| *other != view) {
            let message = if *has_entries {
                format!(
                    "Only the sheet “{chosen}” was read. The sheet “{name}” also holds entries, and \
                     they were left out. Save it as a file of its own to import them."
                )
            } else {
                format!("The sheet “{chosen}” was read, and the sheet “{name}” was left out.")
            };
            found.warnings.push(Problem::on_line(1, message));
        }
    }
    Ok(found)
}

fn top_rows(table: &mut dyn Table) -> Result<Vec<Record>, ReadError> {
    let mut rows = Vec::new();
    let mut record = Record::default();
    while rows.len() < ROWS_TO_SEE {
        match table.next_record(&mut record) {
            Ok(true) if record.filled().next().is_none() => {}
            Ok(true) => {
                let cells =
                    record.cells.iter().take(MAX_COLUMNS).map(|cell| cut(trim(cell), CHARACTERS_TO_SEE));
                let unseen = record.cells.len().saturating_sub(MAX_COLUMNS);
                rows.push(Record { line: record.line, cells: cells.collect(), unseen, ..Record::default() });
            }
            Ok(false) if rows.is_empty() => return Err(TableError::Empty.into()),
            Err(error) if rows.is_empty() || matches!(error, TableError::Io(_)) => return Err(error.into()),
            // The pass over the whole file meets a later error again, and reports it.
            Ok(false) | Err(_) => break,
        }
    }
    Ok(rows)
}

fn dates_in(row: &Record) -> usize {
    row.filled().filter(|cell| guess::is_date(cell)).count()
}

fn known_names_in(row: &Record) -> usize {
    guess::by_names(&row.cells.iter().map(|cell| key(cell)).collect::<Vec<_>>()).iter().flatten().count()
}

fn examine(mut rows: Vec<Record>) -> Result<Found, ReadError> {
    let top = || rows.iter().take(ROWS_TO_SEARCH).enumerate();
    // A header further down than the first entry belongs to a second table.
    let first_entry = top().find(|(_, row)| looks_like_an_entry(row)).map_or(usize::MAX, |(index, _)| index);
    let known = top().find_map(|(index, row)| Some((index, Header::recognize(row)?)));
    let named = top()
        .filter(|(index, row)| {
            dates_in(row) == 0
                && known.as_ref().is_none_or(|(at, _)| *index < first_entry && first_entry < *at)
        })
        .map(|(index, row)| (known_names_in(row), index))
        .filter(|(names, _)| *names >= if known.is_some() { 3 } else { 2 })
        .min_by_key(|(names, index)| (*index > first_entry, Reverse(*names)))
        .map(|(_, index)| index);
    let (start, mut header) = match (named, known) {
        (None, Some((index, header))) => (index + 1, header),
        (named, _) => unknown_header(&rows, named)?,
    };
    if is_summary(&header, rows.get(start..).unwrap_or_default()) {
        return Err(ReadError::SummaryReport);
    }
    let below = rows.split_off(start);
    let skipped = rows.iter().filter(|row| row.line < header.line && looks_like_an_entry(row));
    let mut warnings: Vec<_> = skipped
        .map(|row| Problem::on_line(row.line, "This row is above the header, and was left out."))
        .collect();
    if header.width > MAX_COLUMNS {
        warnings
            .push(Problem::on_line(header.line, format!("Only the first {MAX_COLUMNS} columns were read.")));
    }
    if header.format.is_none() {
        header.mapping = guess::by_names_and_values(&header.keys, &below);
    }
    Ok(Found { header, rows: below, warnings })
}

/// A title may hold a date too, but seldom a length or a time beside it.
fn looks_like_an_entry(row: &Record) -> bool {
    row.filled().count() >= 3
        && dates_in(row) > 0
        && row.filled().any(|cell| super::values::duration::parse(cell).is_some())
}

/// The header, and where in `rows` the entries start.
fn unknown_header(rows: &[Record], named: Option<usize>) -> Result<(usize, Header), ReadError> {
    let widest = rows.iter().map(|row| row.filled().count()).max().unwrap_or(0);
    let first_full = rows.iter().position(|row| row.filled().count() * 2 > widest.max(2));
    let (index, row) = named
        .or(first_full)
        .and_then(|index| Some((index, rows.get(index)?)))
        .ok_or(ReadError::UnknownFormat)?;
    if dates_in(row) >= DATES_OF_A_WEEK && known_names_in(row) > 0 {
        return Err(ReadError::SummaryReport);
    }
    if named.is_none()
        && !rows.iter().any(|row| dates_in(row) > 0 || row.filled().any(|cell| cell.parse::<u32>().is_ok()))
    {
        return Err(ReadError::UnknownFormat);
    }
    if dates_in(row) == 0 {
        return Ok((index + 1, Header::unknown(row)));
    }
    // No header at all: taking this row for one would lose an entry.
    let start = rows.iter().position(looks_like_an_entry).map_or(index, |first| first.min(index));
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let cells = (1..=width).map(|number| format!("Column {number}")).collect();
    let line = rows.get(start).map_or(0, |row| row.line.saturating_sub(1));
    Ok((start, Header::unknown(&Record { line, cells, ..Record::default() })))
}

fn is_summary(header: &Header, rows: &[Record]) -> bool {
    let count = |names: &[&str]| names.iter().filter(|name| header.keys.contains(&key(name))).count();
    let mapping = guess::by_names(&header.keys);
    let has = |column: &Column| mapping.contains(&Some(*column));
    let has_dates = has(&Column::Date)
        || has(&Column::StartTime)
        || header.keys.iter().any(|name| name.contains("dat"))
        || rows.iter().any(|row| dates_in(row) > 0);
    let has_sums = Column::LENGTHS.iter().any(has) || count(SUMMARY_COLUMNS) + count(TOTAL_LABELS) > 0;
    header.format.is_none() && (count(SUMMARY_COLUMNS) >= 2 || (has_sums && !has_dates))
}
