//! Why a whole file is refused, in words for the person who uploaded it.

use chrono::NaiveDate;

use super::{Column, DateOrder};
use crate::files::table::TableError;

const WHAT_TO_EXPORT: &str = "Export the detailed report from your time tracker as CSV or xlsx.";

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(
        "The dates in this file can be read in two ways: “{text}” on line {line} is {} with the day first, \
         or {} with the month first. Choose which is meant.",
        .day_first.format("%-d %B %Y"), .month_first.format("%-d %B %Y")
    )]
    AmbiguousDates { line: u64, text: String, day_first: NaiveDate, month_first: NaiveDate },
    #[error(
        "This file mixes date orders: “{day_first}” on line {day_first_line} has the day first, and \
         “{month_first}” on line {month_first_line} has the month first. \
         Correct the dates or export it again."
    )]
    MixedDates { day_first_line: u64, day_first: String, month_first_line: u64, month_first: String },
    #[error(
        "The dates in this file can't be read {}: “{text}” on line {line} is only a date the other way \
         round. Choose the other order.", .chosen.in_words()
    )]
    WrongDateOrder { chosen: DateOrder, line: u64, text: String },
    #[error(
        "Dates such as “{text}” on line {line} could have the year first or last. Save the file with \
         four-digit years, or choose day first if the year is last."
    )]
    YearFirstOrLast { line: u64, text: String },
    #[error(
        "Dates such as “{text}” on line {line} seem to have the year first. \
         Save the file with four-digit years."
    )]
    UnclearYear { line: u64, text: String },
    #[error("The file has a header but no time entries. Check the report's dates and export it again.")]
    NoRows,
    #[error("This is a summary report, which has totals and no single entries. {WHAT_TO_EXPORT}")]
    SummaryReport,
    #[error("No header or table of time entries was found at the top of this file. {WHAT_TO_EXPORT}")]
    UnknownFormat,
    #[error("The header on line {line} has no column for {what}. {WHAT_TO_EXPORT}")]
    MissingColumn { line: u64, what: &'static str },
    #[error("The header on line {line} has two columns named “{name}”. Remove or rename one of them.")]
    DuplicateColumn { line: u64, name: String },
    #[error("A second table with other columns starts on line {line}. Put each table in a file of its own.")]
    SecondTable { line: u64 },
    #[error("No column is chosen for {what}. Choose one.")]
    MappingLacks { what: &'static str },
    #[error("“{}” is chosen for more than one column. Choose it only once.", .column.label())]
    MappedTwice { column: Column },
    #[error("The choice of columns is for {mapped} columns, and this file has {columns}. Choose them again.")]
    MappingMismatch { mapped: usize, columns: usize },
    #[error("{}", with_advice(.0))]
    Table(TableError),
}

// Not `#[from]`: the message already holds the cause, and an error chain would print it twice.
impl From<TableError> for ReadError {
    fn from(error: TableError) -> Self {
        Self::Table(error)
    }
}

fn with_advice(error: &TableError) -> String {
    let advice = match error {
        TableError::Empty | TableError::Unsupported { .. } => WHAT_TO_EXPORT,
        TableError::TooLarge | TableError::TooManyRows => "Export a shorter period.",
        TableError::WorkbookTooLarge { .. } => "Export a shorter period, or save the sheet as CSV.",
        _ => return error.to_string(),
    };
    format!("{error} {advice}")
}
