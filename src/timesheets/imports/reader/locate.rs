//! Finds the table in a file: its delimiter or sheet, its header, and its format if it has one.

use std::cmp::Reverse;

use super::formats::{SUMMARY_COLUMNS, TOTAL_LABELS};
use super::header::{Header, MAX_COLUMNS};
use super::sheets::is_named_like_a_summary;
use super::values::text::{cut, key};
use super::{Column, Problem, ReadError, column, guess};
use crate::files::table::{Record, Table, TableError, text::trim};
use crate::input::ascii_digits;

/// How many filled rows of titles and export details may come before the header.
const ROWS_TO_SEARCH: usize = 50;
/// Those, and some entries to guess from.
pub const ROWS_TO_SEE: usize = ROWS_TO_SEARCH + 20;
const CHARACTERS_TO_SEE: usize = 200;
/// A header with this many dates in it has a column for each day.
const DATES_OF_A_WEEK: usize = 5;

const ALL_HIDDEN: TableError = TableError::NeedsSaving {
    what: "a workbook with all its entries on hidden sheets",
    advice: "Unhide the sheets to import, and save it again.",
};

/// A table in one view of the file.
pub struct Found {
    pub view: usize,
    pub sheet: Option<String>,
    pub header: Header,
    /// What in the view is not read.
    pub warnings: Vec<Problem>,
    has_entries: bool,
}

impl Found {
    pub fn name(&self) -> &str {
        self.sheet.as_deref().unwrap_or_default()
    }

    /// Among sheets that will do, the fullest wins. Among delimiters, the one that makes most sense.
    fn score(&self) -> impl Ord + use<> {
        let header = &self.header;
        let is_complete = column::missing(&header.mapping, false).is_none();
        let width = (self.sheet.is_none() || !self.has_entries).then_some(header.names.len());
        let is_detailed = !is_named_like_a_summary(self.name());
        (self.has_entries, header.format.is_some(), is_complete, is_detailed, header.columns().count(), width)
    }
}

pub struct Located {
    pub main: Found,
    /// The first filled rows under its header, cut short.
    pub rows: Vec<Record>,
    /// The other visible sheets that have a table.
    pub others: Vec<Found>,
    /// Why the remaining sheets are left out.
    pub notes: Vec<Problem>,
}

pub fn left_out(sheet: &str, reason: &str) -> Problem {
    Problem::on_line(1, format!("The sheet “{sheet}” was left out. {reason}"))
}

pub fn find(table: &mut dyn Table) -> Result<Located, ReadError> {
    let mut best: Option<(Found, Vec<Record>)> = None;
    let mut others = Vec::new();
    let mut notes = Vec::new();
    let mut has_summary = false;
    let mut has_hidden_entries = false;
    for view in 0.. {
        if !table.select_view(view)? {
            break;
        }
        let sheet = table.sheet().map(|(name, _)| name.to_owned());
        let is_hidden = table.sheet().is_some_and(|(_, hidden)| hidden);
        let reason = match top_rows(table).and_then(|rows| examine(view, sheet.clone(), rows)) {
            Err(error @ ReadError::Table(TableError::Io(_) | TableError::Empty)) => return Err(error),
            examined if is_hidden => {
                has_hidden_entries |= examined.is_ok_and(|(found, _)| found.has_entries);
                "It is hidden."
            }
            Ok((found, rows)) => {
                let is_known_text = found.header.format.is_some() && sheet.is_none();
                let other = if best.as_ref().is_none_or(|(other, _)| found.score() > other.score()) {
                    best.replace((found, rows)).map(|(other, _)| other)
                } else {
                    Some(found)
                };
                others.extend(other.filter(|other| other.sheet.is_some()));
                if is_known_text {
                    break;
                }
                continue;
            }
            Err(ReadError::SummaryReport) => {
                has_summary = true;
                "It looks like a summary."
            }
            // With the wrong delimiter, a sound file can look broken.
            Err(_) => "No table of entries was found at its top.",
        };
        notes.extend(sheet.map(|sheet| left_out(&sheet, reason)));
    }
    match best {
        Some((main, rows)) if main.has_entries || !(has_summary || has_hidden_entries) => {
            Ok(Located { main, rows, others, notes })
        }
        _ if has_hidden_entries => Err(ALL_HIDDEN.into()),
        _ if has_summary => Err(ReadError::SummaryReport),
        _ => Err(ReadError::UnknownFormat),
    }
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

/// The table, and the rows under its header.
fn examine(
    view: usize,
    sheet: Option<String>,
    mut rows: Vec<Record>,
) -> Result<(Found, Vec<Record>), ReadError> {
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
    let has_entries = !below.is_empty() && column::missing(&header.mapping, true).is_none();
    Ok((Found { view, sheet, header, warnings, has_entries }, below))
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
        && !rows.iter().any(|row| {
            dates_in(row) > 0 || row.filled().any(|cell| ascii_digits(cell).parse::<u32>().is_ok())
        })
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
