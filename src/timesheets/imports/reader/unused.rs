//! The rows of a template that nobody filled in.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::header::Header;
use super::values::duration::DAY_ZERO;
use super::values::text::{key, yes_or_no};
use super::{Column, guess};
use crate::files::table::{Record, text::trim};
use crate::input::ascii_digits;

/// How a drop-down list or a hint starts, as keys.
const PROMPTS: &[&str] = &[
    "choose",
    "select",
    "pick",
    "enter",
    "please",
    "bitte",
    "auswahlen",
    "wahlen",
    "seleccione",
    "seleccionar",
    "selecione",
    "elija",
    "choisir",
    "choisissez",
    "selectionner",
    "kies",
    "seleziona",
    "اختر",
];
/// As keys.
const BLANK_FORMS: &[&str] =
    &["na", "hhmm", "hmm", "hhmmss", "ddmmyyyy", "mmddyyyy", "yyyymmdd", "ddmmyy", "mmddyy", "ttmmjjjj"];
const TIMES: &[Column] = &[Column::StartTime, Column::EndTime, Column::EndDate];
/// A longer cell in a column that is not read may be a whole row with the wrong separator.
const STRAY_CHARACTERS: usize = 20;

/// Such as "(choose a name)". Without the brackets, it could be somebody's name.
pub fn is_prompt(cell: &str) -> bool {
    is_bracketed(cell) && starts_like_a_prompt(cell)
}

fn is_bracketed(cell: &str) -> bool {
    cell.starts_with(['(', '[', '<', '{', '-']) && cell.ends_with([')', ']', '>', '}', '-'])
}

fn starts_like_a_prompt(cell: &str) -> bool {
    cell.split_whitespace()
        .map(key)
        .find(|word| !word.is_empty())
        .is_some_and(|word| PROMPTS.contains(&&*word))
}

fn is_blank(cell: &str) -> bool {
    let key = key(&ascii_digits(cell));
    key.bytes().all(|byte| byte == b'0') || BLANK_FORMS.contains(&&*key) || DAY_ZERO.contains(&cell)
}

fn holds_a_number(cell: &str) -> bool {
    ascii_digits(cell).contains(|c| matches!(c, '1'..='9')) && !DAY_ZERO.contains(&cell)
}

fn is_placeholder(column: Column, cell: &str) -> bool {
    is_blank(cell)
        || is_bracketed(cell)
        || starts_like_a_prompt(cell)
        || (column == Column::Billable && yes_or_no(cell).is_some())
}

/// A row with no hours in it.
pub struct IdleRow {
    /// Whether it holds nothing but placeholders, and perhaps a date that was filled in ahead.
    pub is_plainly_unused: bool,
    /// The same for rows that differ only in their dates. Many such rows are unused, whatever they say.
    pub fingerprint: u64,
}

/// `None` if the row has hours, or seems to lack them by mistake.
pub fn idle_row(header: &Header, record: &Record) -> Option<IdleRow> {
    let mut times = Column::LENGTHS.iter().chain(TIMES).filter_map(|column| header.cell(record, *column));
    if times.any(holds_a_number) {
        return None;
    }
    let date = header.cell(record, Column::Date).filter(|date| holds_a_number(date));
    if date.is_some_and(|date| !guess::is_date(date) || !record.errors.is_empty()) {
        return None;
    }
    let mut is_plainly_unused = true;
    let mut hasher = DefaultHasher::new();
    for (index, cell) in
        record.cells.iter().map(|cell| trim(cell)).enumerate().filter(|(_, cell)| !cell.is_empty())
    {
        match header.mapping.get(index).copied().flatten() {
            None if holds_a_number(cell)
                && (cell.chars().count() > STRAY_CHARACTERS || guess::is_date(cell)) =>
            {
                return None;
            }
            None => {}
            Some(Column::Date) if date.is_some() => {}
            Some(column) if is_placeholder(column, cell) || (date.is_none() && cell.starts_with('#')) => {}
            // A template may have its owner's name beside every day, but a tracker writes no empty days.
            Some(column)
                if date.is_some() && (header.format.is_some() || !Column::PEOPLE.contains(&column)) =>
            {
                return None;
            }
            Some(_) => {
                is_plainly_unused = false;
                (index, cell).hash(&mut hasher);
            }
        }
    }
    Some(IdleRow { is_plainly_unused, fingerprint: hasher.finish() })
}
